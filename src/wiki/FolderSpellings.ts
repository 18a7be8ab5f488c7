import { foldersOf } from '../git/paths.js';
import { caseKey } from '../links/keys.js';

/** How some new names spell their folders. Each is held against the wiki by itself, and against the others here. */
export class FolderSpellings {
  readonly #byCase = new Map<string, string>();

  /** Adds the folders of a name; or gives two that differ only in case, and adds none. */
  add(name: string): [known: string, other: string] | undefined {
    const folders = foldersOf(name);
    for (const folder of folders) {
      const known = this.#byCase.get(caseKey(folder)) ?? folder;
      if (known !== folder) return [known, folder];
    }
    for (const folder of folders) this.#byCase.set(caseKey(folder), folder);
    return undefined;
  }
}
