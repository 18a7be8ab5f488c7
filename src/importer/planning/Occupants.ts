import { identify, normalPath } from '../../catalog/identity.js';
import { foldersOf } from '../../git/paths.js';
import { caseKey } from '../../links/keys.js';

/** Files in a repository, as obstacles to new ones. */
export class Occupants {
  readonly #names = new Set<string>();
  readonly #files = new Set<string>();
  /** Each folder's spelling, by its key. */
  readonly #folders = new Map<string, string>();

  constructor(paths: readonly string[]) {
    for (const path of paths) {
      this.#names.add(nameKey(path));
      this.#files.add(pathKey(path));
      for (const folder of foldersOf(path)) this.#folders.set(pathKey(folder), folder);
    }
  }

  /** Why a page or upload cannot be added at a path, if it cannot. */
  obstacleTo(path: string): string | undefined {
    if (this.#names.has(nameKey(path))) return 'the wiki has that name already';
    const isUnfitFolder = (folder: string): boolean =>
      this.#files.has(pathKey(folder)) || (this.#folders.get(pathKey(folder)) ?? folder) !== folder;
    return this.#folders.has(pathKey(path)) || foldersOf(path).some(isUnfitFolder)
      ? 'something else in the repository is in the way'
      : undefined;
  }
}

/** Equal for paths that hold one page or upload, in whatever markup or case. */
export function nameKey(path: string): string {
  const { kind = 'other', name = path } = identify(path) ?? {};
  return `${kind} ${caseKey(name)}`;
}

function pathKey(path: string): string {
  return caseKey(normalPath(path));
}
