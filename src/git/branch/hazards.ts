// What is checked before a branch moves, since afterwards it is too late to refuse.
import { Refusal } from '../../Refusal.js';
import { foldersOf, pathBytes, readablePath } from '../paths.js';
import { isSame, modes, type Change, type Entry } from '../types.js';
import type { CheckoutParts } from './Checkout.js';

const limits = { segment: 255, path: 2048, linkTarget: 1023 };

/** Refuses changes that the working tree could not take, or that would destroy uncommitted work. */
export async function refuseHazards(
  parts: Pick<CheckoutParts, 'index' | 'workTree' | 'reader'>,
  changes: readonly Change[],
): Promise<void> {
  const { index, workTree, reader } = parts;
  for (const { path, after } of changes) {
    const isLongLink =
      after?.mode === modes.symlink && (await reader.size(after.oid)) > limits.linkTarget;
    if (isLongLink || (after && !fitsOnDisk(path))) {
      throw new Refusal(
        'bad_name',
        `"${readablePath(path)}" is too long for a ${isLongLink ? 'symlink' : 'file name'}.`,
      );
    }
  }
  const locked = workTree.unwritableFolder(changes.map(({ path }) => path));
  if (locked !== undefined) {
    const which = locked === '.' ? '' : ` "${readablePath(locked)}/"`;
    throw new Refusal(
      'bad_repository',
      `The server may not write in the wiki's folder${which}. Check its owner and permissions.`,
    );
  }

  const staged = await index.staged(changes.map(({ path }) => path));
  const [path = stagedWork(staged, changes)] = (await workTree.obstacles(changes)).values();
  if (path === undefined) return;
  throw new Refusal(
    'uncommitted',
    `"${readablePath(path)}" has uncommitted changes in the wiki's folder on the server. Someone must commit or discard them there first.`,
  );
}

/** A staged path that the changes would overwrite, or displace by a folder or from one. */
function stagedWork(
  staged: ReadonlyMap<string, Entry>,
  changes: readonly Change[],
): string | undefined {
  const differing = changes.find(({ path, before }) => !isSame(staged.get(path), before));
  if (differing) return differing.path;
  const changed = new Set(changes.map(({ path }) => path));
  const files = new Set(changes.flatMap(({ path, after }) => (after ? path : [])));
  const folders = new Set([...files].flatMap(foldersOf));
  return [...staged.keys()].find(
    (path) =>
      !changed.has(path) && (folders.has(path) || foldersOf(path).some((each) => files.has(each))),
  );
}

function fitsOnDisk(path: string): boolean {
  const lengths = path.split('/').map((segment) => pathBytes(segment).length);
  return (
    lengths.every((length) => length <= limits.segment) && pathBytes(path).length <= limits.path
  );
}
