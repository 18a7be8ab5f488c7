// A folder moves with its page, all that is beneath it, and the uploads beneath `files/` and its name.
import { identify, identityOf, nameAt, normalPath } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { isAttributesFile } from '../../git/content/Attributes.js';
import { foldersOf } from '../../git/paths.js';
import { isFile, modes, type Entry, type Oid, type TreeEdit } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import { endingOf, uploadFolder } from '../../links/endings.js';
import { caseKey } from '../../links/keys.js';
import { movedName, withoutSlashes } from '../../links/paths.js';
import { Refusal } from '../../Refusal.js';
import { inBatches, inSlices } from '../../support/batches.js';
import { withRules, type Confirmable } from '../rules/crossing.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import { checkNewName } from './new-name.js';
import type { Note } from './note.js';
import type { FileMove } from './Relinker.js';
import { relocate } from './relocate.js';

/** A folder, and the name that it is to have. */
export interface FolderMove extends Note, Confirmable {
  readonly from: string;
  readonly to: string;
  readonly keepLinks?: boolean | undefined;
}

/** Something in the repository, and where it goes. */
interface Passage extends Entry {
  readonly path: string;
  readonly newPath: string;
}

/** Moves a folder in one commit. It may join one that exists, as long as no two files meet. */
export function moveFolder(
  wiki: Wiki,
  request: FolderMove,
): Promise<{ name: string; revision: Oid }> {
  const [from = '', to = ''] = [request.from, request.to].map((name) =>
    withoutSlashes(name.normalize('NFC')),
  );
  checkNames(from, to);
  return wiki.write(async (write) => {
    const passages = await passagesOf(wiki, write, from, to);
    for (const { newPath } of passages) wiki.rights.demand('write', nameAt(newPath));
    await checkPassages(wiki, write, passages);

    const moves: FileMove[] = [];
    const unseen: TreeEdit[] = [];
    await inBatches(passages, async ({ path, newPath, ...entry }) => {
      const [file, identity] = [
        isFile(entry) ? write.tables.files.at(path) : undefined,
        identify(newPath),
      ];
      if (file && identity) {
        moves.push({ file, to: { ...identity, path: newPath, date: file.date } });
      } else {
        const isLink = entry.mode === modes.symlink;
        const arrival = isLink
          ? { path: newPath, entry }
          : await write.carry({ ...entry, path }, newPath);
        unseen.push({ path, entry: undefined }, arrival);
      }
    });
    const relocation = { moves, folder: { from, to }, redirects: !request.keepLinks };
    const edits = [...unseen, ...(await relocate(wiki, write, relocation))];
    const note = { ...request, moved: { from, to } };
    const files = passages.map(({ path, newPath }) => ({
      from: nameAt(path),
      to: nameAt(newPath),
    }));
    const revision = await withRules(
      wiki,
      write,
      { from, to, files, confirm: request.confirm },
      () => write.commit(edits, note, `Move ${from} to ${to}`),
    );
    return { name: to, revision };
  });
}

function checkNames(from: string, to: string): void {
  if (from === '' || `${from}/` === uploadFolder) {
    throw new Refusal('bad_name', 'Name the folder that is to move.');
  }
  const { kind } = identityOf(from);
  if (kind === 'upload' && identityOf(to).kind !== kind) {
    throw new Refusal('bad_name', `A folder of uploads must stay under ${uploadFolder}.`);
  }
  checkNewName({ kind, name: kind === 'upload' ? identityOf(to).name : to });
  // The rules for a folder are those for a whole file name.
  checkNewName({ kind: 'upload', name: to });
  if (`${caseKey(to)}/` === uploadFolder) {
    throw new Refusal('bad_name', `The folder ${uploadFolder} is kept for uploads.`);
  }
  if (to === from) throw new Refusal('exists', `"${from}" has that name already.`);
  if (caseKey(to).startsWith(`${caseKey(from)}/`)) {
    throw new Refusal('bad_name', `"${from}" cannot move into itself.`);
  }
}

async function passagesOf(
  wiki: Wiki,
  { head, tables }: Write,
  from: string,
  to: string,
): Promise<Passage[]> {
  const { files } = tables;
  const own = files.caseTwins('page', from).filter(({ path }) => identify(path)?.name === from);
  const found = own.map(({ path, mode, blob }) => ({ path, mode, oid: blob }));
  // Git may spell the folder in another Unicode form.
  const folders = [from, uploadFolder + from].flatMap((name) =>
    files.folderTwins(name).filter((twin) => normalPath(twin) === name),
  );
  for (const folder of folders) {
    found.push(...(await readableUnder(wiki, head.commit, folder)));
  }
  if (found.length === 0) throw new Refusal('not_found', `There is no folder or page "${from}".`);

  const awkward = found.find(
    ({ path, mode }) => mode === modes.submodule || isAttributesFile(path),
  );
  if (awkward) {
    const message = `"${normalPath(awkward.path)}" decides how git stores the files round it, so "${from}" must be moved with git.`;
    throw new Refusal('filtered', message);
  }
  return found.map((each) => {
    const folder = folders.find((name) => each.path.startsWith(`${name}/`));
    const rest = folder === undefined ? endingOf(each.path) : each.path.slice(folder.length);
    const start = folder === undefined ? to : (movedName(normalPath(folder), { from, to }) ?? to);
    return { ...each, newPath: start + rest };
  });
}

/** Refuses what Windows or macOS could not hold beside all that stays. */
async function checkPassages(
  wiki: Wiki,
  { tables, head }: Write,
  passages: readonly Passage[],
): Promise<void> {
  const leaving = new Set(passages.map(({ path }) => path));
  const refuse = (path: string | undefined): void => {
    if (path === undefined) return;
    throw new Refusal('exists', `"${normalPath(path)}" is in the way, so nothing was moved.`);
  };
  const stays = (path: string): boolean => !leaving.has(path);
  await inSlices(passages, ({ newPath }) => refuse(namesakesOf(tables, newPath).find(stays)));
  // The catalog knows nothing of dot files and symlinks.
  await inBatches(passages, async ({ newPath }) => {
    const entry = await wiki.repository.folder.entryAt(head.commit ?? '', newPath);
    refuse(entry && stays(newPath) ? newPath : undefined);
  });
  for (const folder of new Set(passages.flatMap(({ newPath }) => foldersOf(newPath)))) {
    refuse(tables.files.pathTwins(folder).find(stays));
    for (const twin of tables.files.folderTwins(folder).filter((each) => each !== folder)) {
      const inside = await readableUnder(wiki, head.commit, twin);
      refuse(inside.some(({ path }) => stays(path)) ? `${twin}/` : undefined);
    }
  }
}

/** What is hidden from the user stays where it is. */
async function readableUnder(
  { repository, rights }: Wiki,
  commit: Oid | undefined,
  folder: string,
): Promise<(Entry & { path: string })[]> {
  const entries = await repository.folder.entriesUnder(commit, folder);
  return entries.filter(({ path }) => rights.may('read', nameAt(path)));
}

function namesakesOf({ files }: Tables, path: string): string[] {
  const identity = identify(path);
  const pages = identity?.kind === 'page' ? files.caseTwins('page', fullNameOf(identity)) : [];
  return [...pages.map((page) => page.path), ...files.pathTwins(path)];
}
