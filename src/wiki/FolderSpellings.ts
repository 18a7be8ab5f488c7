import { foldersOf } from '../git/paths.js';
import type { TreeEdit } from '../git/types.js';
import { caseKey } from '../links/keys.js';
import { Refusal } from '../Refusal.js';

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

/** Refuses new files that would make two such folders. */
export function checkFolders(edits: readonly TreeEdit[]): void {
  const spellings = new FolderSpellings();
  for (const { path, entry } of edits) {
    const twins = entry && spellings.add(path);
    if (!twins) continue;
    throw new Refusal('bad_name', `The folders "${twins.join('" and "')}" differ only in case.`);
  }
}
