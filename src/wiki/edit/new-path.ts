import { normalPath, type Identity } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { foldersOf } from '../../git/paths.js';
import { fullNameOf } from '../../links/claims.js';
import { Refusal } from '../../Refusal.js';
import { checkNewName } from './new-name.js';

/** A page or upload that is about to get a name. */
export interface Newcomer extends Identity {
  /** Of a page's file. */
  readonly ending?: string | undefined;
  /** The path that it gives up, if it is being renamed. */
  readonly leaving?: string | undefined;
}

/** The path for a new page or upload. Refuses a name that is unfit or taken. */
export function newPath(tables: Tables, newcomer: Newcomer): string {
  const { kind, ending = '.pwp', leaving } = newcomer;
  const identity = { kind, name: newcomer.name.normalize('NFC') };
  checkNewName(identity);
  checkVacant(tables, identity, leaving);
  const stem = inExistingFolders(tables, fullNameOf(identity), leaving);
  const path = kind === 'page' ? stem + ending : stem;
  const files = [...foldersOf(path), path].flatMap((each) => tables.files.pathTwins(each));
  const obstacle =
    files.find((each) => each !== leaving) ?? tables.files.folderTwins(path, leaving)[0];
  if (obstacle === undefined) return path;
  const what = files.includes(obstacle) ? 'file' : 'folder';
  throw new Refusal(
    'exists',
    `"${normalPath(obstacle)}" is a ${what} in the repository. Choose another name.`,
  );
}

/** Refuses a name that is taken, or that Windows and macOS could not tell from one that is. */
export function checkVacant(tables: Tables, { kind, name }: Identity, leaving?: string): void {
  const twin = tables.files.caseTwins(kind, name).find(({ path }) => path !== leaving);
  if (!twin) return;
  const message =
    twin.name === name
      ? `The ${kind} "${name}" exists already.`
      : `The name "${name}" differs only in case from the ${kind} "${twin.name}", and Windows and macOS could not hold both.`;
  throw new Refusal('exists', message);
}

/** Refuses the path that a page or upload is to take under the name that it has, or had. */
export function checkRoom(tables: Tables, path: string, leaving?: string): void {
  const twin = tables.files.pathTwins(path).find((each) => each !== leaving);
  if (twin !== undefined) throw new Refusal('exists', `"${normalPath(twin)}" is in the way.`);
  if (hasFolderTrouble(tables, path, new Set())) {
    const message = `A file or folder of a like name is in the way of "${normalPath(path)}". Rename that first.`;
    throw new Refusal('exists', message);
  }
}

/** Whether a file stands where a path needs a folder, or the reverse, or a folder that differs only in case. */
export function hasFolderTrouble(
  { files }: Tables,
  path: string,
  leaving: ReadonlySet<string>,
): boolean {
  const stays = (place: string): boolean =>
    ![...leaving].some((each) => `${each}/`.startsWith(`${place}/`));
  const obstaclesTo = (folder: string): string[] => {
    const twins = files.folderTwins(folder);
    return twins.includes(folder) ? [] : [...twins, ...files.pathTwins(folder)];
  };
  return [...foldersOf(path).flatMap(obstaclesTo), ...files.folderTwins(path)].some(stays);
}

/** Spells a path's folders as the repository does, which may be in another Unicode form. */
function inExistingFolders(tables: Tables, path: string, leaving: string | undefined): string {
  for (const folder of foldersOf(path).reverse()) {
    const twins = tables.files.folderTwins(folder, leaving);
    const same = twins.find((twin) => normalPath(twin) === folder);
    if (same !== undefined) return same + path.slice(folder.length);
    if (twins[0] === undefined) continue;
    throw new Refusal(
      'bad_name',
      `The folder "${folder}" differs only in case from "${normalPath(twins[0])}", and Windows and macOS could not hold both.`,
    );
  }
  return path;
}
