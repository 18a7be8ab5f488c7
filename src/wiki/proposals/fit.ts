// The wiki moves on while a proposal waits. Each of its files is fitted onto HEAD by itself, across renames
// and by the wiki's own merge, so that a clash can be settled a page at a time.

import { identify } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { ProposedFile } from '../../catalog/talk/events.js';
import { isFile, isSame, type Entry, type Oid, type TreeEdit } from '../../git/types.js';
import { formatOf } from '../../links/endings.js';
import { inBatches } from '../../support/batches.js';
import { hasFolderTrouble } from '../edit/new-path.js';
import { mergedPages } from '../merge-pages.js';
import { ifUnreadable } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';

/** One file of a proposal, as it would now change the wiki. */
export interface Fit {
  readonly file: ProposedFile;
  /** Where the file that it changes is in HEAD, and what that holds. */
  readonly source: string;
  readonly current: Entry | undefined;
  /** Where it is to be. */
  readonly path: string;
  /** The page with both changes, where both sides have changed it. In a clash, it has markers. */
  readonly merged?: Buffer;
  /** Why it does not fit, as the end of a sentence. */
  readonly clash?: string;
}

interface Moment {
  readonly tables: Tables;
  readonly commit: Oid | undefined;
}

/** Fits all the files of a proposal. */
export function fitAll(wiki: Wiki, moment: Moment, files: readonly ProposedFile[]): Promise<Fit[]> {
  const leaving = new Set(files.flatMap(({ path, from, after }) => from ?? (after ? [] : path)));
  return inBatches(files, (file) => fitOne(wiki, moment, file, leaving));
}

/** What a fit without a clash leaves at its path. Merged text is stored only now. */
export async function resultOf(
  write: Write,
  { file, path, merged }: Fit,
): Promise<Entry | undefined> {
  const { after } = file;
  if (merged) return write.stored(path, merged, after?.mode);
  return isFile(after) && path !== file.path
    ? (await write.carry({ ...after, path: file.path }, path)).entry
    : after;
}

/** The same file, as if it had been proposed on HEAD. One that clashes stays as it is. */
export async function rebased(write: Write, fit: Fit): Promise<ProposedFile> {
  const { file, source, path, current, clash } = fit;
  if (clash) return file;
  return {
    path,
    from: source === path ? undefined : source,
    before: current,
    after: await resultOf(write, fit),
  };
}

/** Whether a file changes anything. */
export function isChange({ from, before, after }: ProposedFile): boolean {
  return from !== undefined || !isSame(before, after);
}

/** The edits that some files come to. */
export function editsOf(files: readonly ProposedFile[]): TreeEdit[] {
  return [
    ...files.flatMap(({ from }) => (from === undefined ? [] : { path: from, entry: undefined })),
    ...files.map(({ path, after }) => ({ path, entry: after })),
  ];
}

async function fitOne(
  wiki: Wiki,
  { tables, commit }: Moment,
  file: ProposedFile,
  leaving: ReadonlySet<string>,
): Promise<Fit> {
  const { from, before, after } = file;
  const entryAt = async (path: string): Promise<Entry | undefined> =>
    commit === undefined ? undefined : wiki.repository.folder.entryAt(commit, path);
  const old = from ?? file.path;
  const source = before ? tables.history.whereabouts({ path: old, blob: before.oid }) : old;
  const [current, path] = [await entryAt(source), from === undefined ? source : file.path];
  const fit = { file, source, current, path };
  const clash = (cause: string): Fit => ({ ...fit, clash: cause });

  if (after && (!current || path !== source)) {
    const identity = identify(path);
    const twins = identity
      ? tables.files.caseTwins(identity.kind, identity.name).map((twin) => twin.path)
      : [];
    const taken = [...twins, ...(path !== source && (await entryAt(path)) ? [path] : [])];
    if (taken.some((each) => each !== source && !leaving.has(each))) {
      return clash('its name has been taken since');
    }
    if (hasFolderTrouble(tables, path, leaving)) {
      return clash('a file or folder of a like name is in its way');
    }
  }
  if (isSame(current, after) || (isSame(current, before) && (!after || isAlike(source, old)))) {
    return fit;
  }
  if (!current) return clash('it has been erased since');
  if (!after) return clash('it has been changed since');
  if (!before) return clash('it has been made in the wiki since');

  const merge = [before, after, current].every(isFile)
    ? await mergedPages(wiki, {
        base: { path: old, blob: before.oid },
        yours: { path: file.path, blob: after.oid },
        theirs: { path: source, blob: current.oid },
      }).catch(ifUnreadable)
    : undefined;
  if (!merge) return clash('it has been changed since');
  return {
    ...(merge.clean ? fit : clash('the same lines have been changed since')),
    merged: merge.content,
  };
}

function isAlike(one: string, other: string): boolean {
  return formatOf(one) === formatOf(other);
}
