// To revert a commit is to merge its undoing into HEAD, so later changes stay and later renames are followed.
import { identify, nameAt } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { changesWithRenames } from '../../git/history/renames.js';
import { isFile, type Change, type Oid } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import { formatOf, withoutEnding } from '../../links/endings.js';
import { Refusal } from '../../Refusal.js';
import { commitOf, existingCommit, type Commit } from '../revisions.js';
import { crossingOf, withRules, type Confirmable, type Crossing } from '../rules/crossing.js';
import { demandPaths } from '../rules/pushes.js';
import { clashingPaths, join } from '../sync/merge.js';
import type { Wiki } from '../Wiki.js';
import { movingBack } from './moving-back.js';
import { hasFolderTrouble } from './new-path.js';
import type { Note } from './note.js';

/** A commit, with the first of the files that it changed. */
export interface Revertible extends Commit {
  readonly files: readonly { readonly name: string; readonly action: string }[];
  readonly others: number;
}

/** The commit that undid another, or HEAD if nothing was left to undo; and a page that it changed. */
export interface Reverted {
  readonly revision: Oid;
  readonly changed: boolean;
  readonly name: string | undefined;
}

const filesShown = 50;

/** What reverting a commit would touch. */
export async function revertibleOf(wiki: Wiki, hash: string): Promise<Revertible> {
  const tables = await wiki.tables();
  const commit = existingCommit(tables, hash);
  const { changes } = await changeInSight(wiki, tables, commit.hash);
  const files = changes.slice(0, filesShown).map(({ path, before, after }) => ({
    name: nameAt(path),
    action: before && after ? 'edit' : after ? 'create' : 'erase',
  }));
  return { ...commitOf(commit), files, others: changes.length - files.length };
}

/** Undoes all that a commit did in the wiki's folder, in one new commit. */
export function revert(
  wiki: Wiki,
  request: Note & Confirmable & { hash: string },
): Promise<Reverted> {
  return wiki.write(async (write) => {
    const { folder } = wiki.repository;
    const { hash, summary } = existingCommit(write.tables, request.hash);
    const { commit: head = hash } = write.head;
    const { message, changes } = await changeInSight(wiki, write.tables, hash);
    const joined = await join(wiki, ...(await folder.sidesToUndo(hash, changes, head)));
    if (joined.clashes.length > 0) {
      const names = clashingPaths(joined)
        .map((path) => nameAt(path.slice(folder.path.length)))
        .filter((name) => wiki.rights.may('read', name))
        .slice(0, 5)
        .map((name) => `"${name}"`);
      throw new Refusal(
        'conflict',
        `Later changes to ${names.join(', ') || 'other files'} build on this one, so nothing was reverted. Revert those first, or edit by hand.`,
      );
    }
    const undoing = await folder.changesToTree(head, joined.tree);
    if (undoing.some(({ path }) => !wiki.rights.may('read', nameAt(path)))) {
      throw new Refusal('conflict', 'Later changes build on this one, so nothing was reverted.');
    }
    if (undoing.length === 0) return { revision: head, changed: false, name: undefined };
    refuseNamesakes(write.tables, undoing);
    refuseMixedMarkup(write.tables, undoing, hash);
    const paths = undoing.map(({ path }) => path);
    demandPaths(wiki, 'write', paths);

    const back = await movingBack(wiki, write, message, undoing);
    const edits = [...undoing.map(({ path, after }) => ({ path, entry: after })), ...back.edits];
    const note = { ...request, ...back.note, reverts: hash };
    const commit = (): Promise<Oid> => write.commit(edits, note, `Revert "${summary}"`);
    const moved = back.crossing ?? (await crossingIn(wiki, head, joined.tree));
    const crossing = moved && { ...moved, confirm: request.confirm };
    const revision = await (crossing ? withRules(wiki, write, crossing, commit) : commit());
    const pages = undoing.filter(({ path, after }) => after && identify(path)?.kind === 'page');
    const shown =
      pages.find(({ before }) => !before) ?? (pages.length === 1 ? pages[0] : undefined);
    return { revision, changed: true, name: shown && nameAt(shown.path) };
  });
}

/** What goes from where to where, if the commit was made with git and so does not say. */
async function crossingIn(
  { repository: { git, folder }, rights }: Wiki,
  head: Oid,
  tree: Oid,
): Promise<Crossing | undefined> {
  if (rights.rules.areUniform) return undefined;
  const inside = (path: string): string => path.slice(folder.path.length);
  const changes = await changesWithRenames(git, head, tree);
  return crossingOf(
    changes.map(({ from, path }) => ({ from: from && inside(from), path: inside(path) })),
  );
}

/** A commit, without the files that the user cannot see as they were then. */
async function changeInSight(
  { repository, rights }: Wiki,
  { history }: Tables,
  hash: Oid,
): Promise<{ message: string; changes: Change[] }> {
  const { message, changes } = await repository.folder.changeOf(hash);
  const isSeen = ({ path, before, after }: Change): boolean => {
    const entry = after ?? before;
    const isRecorded = isFile(entry) && identify(path);
    return isRecorded ? history.has({ path, blob: entry.oid }) : rights.may('read', nameAt(path));
  };
  return { message, changes: rights.sight ? changes.filter(isSeen) : changes };
}

/** To git, a switch of markup is a rename with some changed lines, across which it would merge. */
function refuseMixedMarkup(
  { files, history }: Tables,
  changes: readonly Change[],
  hash: Oid,
): void {
  const arrivals = new Map(
    changes.filter(({ after }) => after).map(({ path }) => [withoutEnding(path), path]),
  );
  for (const { path, before } of changes) {
    const file = before && files.at(path);
    if (file?.kind !== 'page') continue;
    for (const then of history.lineage(file)) {
      if (then.hash !== hash) continue;
      const formats = [then.path, path, arrivals.get(withoutEnding(path)) ?? path].map(formatOf);
      const isUntouched = then.blob === file.blob && formats[0] === formats[1];
      if (isUntouched || new Set(formats).size === 1) break;
      const message = `"${file.name}" has been in both markups since, so nothing was reverted. Edit it by hand, or switch its markup.`;
      throw new Refusal('conflict', message);
    }
  }
}

/** To git, `Plan.md` is no obstacle for `plan.pwp`. */
function refuseNamesakes(tables: Tables, changes: readonly Change[]): void {
  const refuse = (cause: string): never => {
    throw new Refusal('conflict', `${cause}, so nothing was reverted.`);
  };
  const leaving = new Set(changes.filter(({ after }) => !after).map(({ path }) => path));
  for (const { path, before, after } of changes) {
    const identity = !before && isFile(after) ? identify(path) : undefined;
    const twins = identity ? tables.files.caseTwins(identity.kind, identity.name) : [];
    const twin = twins.find((each) => !leaving.has(each.path));
    if (twin) refuse(`The name "${fullNameOf(twin)}" has been taken since`);
    if (identity && hasFolderTrouble(tables, path, leaving)) {
      refuse(`A file or folder of a like name is in the way of "${nameAt(path)}"`);
    }
  }
}
