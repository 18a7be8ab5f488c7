import { identify, nameAt, normalPath } from '../../catalog/identity.js';
import { declaredIn } from '../../catalog/update/declared-moves.js';
import type { Change, TreeEdit } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import { movedPath } from '../../links/paths.js';
import type { Crossing } from '../rules/crossing.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import type { Note } from './note.js';
import type { FileMove } from './Relinker.js';
import { relocate } from './relocate.js';

/**
 * What the revert of a rename or move needs besides its changes: the trailers by which history follows
 * it, edits to the links that were made since, and what goes from where to where.
 */
export async function movingBack(
  wiki: Wiki,
  write: Write,
  message: string,
  undoing: readonly Change[],
): Promise<{ note: Note; edits: TreeEdit[]; crossing?: Crossing | undefined }> {
  const { isRename, folder: moved } = declaredIn(message.replace(/^.*/, ''));
  const folder = moved && { from: moved.to, to: moved.from };
  const arrivals = new Map(
    undoing.filter(({ before }) => !before).map(({ path }) => [normalPath(path), path]),
  );
  const departures = undoing.filter(({ after }) => !after);
  // Among several, nothing says which became which.
  const isOnePair = isRename && arrivals.size === 1 && departures.length === 1;
  if (!folder && !isOnePair) return { note: {}, edits: [] };

  const arrivalFor = (path: string): string | undefined => {
    if (!folder) return [...arrivals.values()][0];
    return arrivals.get(movedPath(path, folder) ?? '');
  };
  const moves = departures.flatMap(({ path: old }): FileMove[] => {
    const [file, path] = [write.tables.files.at(old), arrivalFor(normalPath(old))];
    const identity = path === undefined ? undefined : identify(path);
    return file && path && identity ? [{ file, to: { ...identity, path, date: file.date } }] : [];
  });
  const settled = new Set(undoing.map(({ path }) => path));
  const edits = await relocate(wiki, write, { moves, ...(folder && { folder }), redirects: true });
  const renamed = moves[0] ? { renamedFrom: fullNameOf(moves[0].file) } : {};
  const files = moves.map(({ file, to }) => ({ from: nameAt(file.path), to: nameAt(to.path) }));
  const whole = folder ?? files[0];
  return {
    crossing: whole && { ...whole, files },
    note: folder ? { moved: folder } : renamed,
    edits: edits.filter(({ path }) => !settled.has(path)),
  };
}
