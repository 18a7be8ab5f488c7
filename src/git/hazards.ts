// What is checked before a branch moves, since afterwards it is too late to refuse.
import { Refusal } from '../Refusal.js';
import type { CheckoutParts } from './Checkout.js';
import { pathBytes, readablePath } from './paths.js';
import { modes, type Change } from './types.js';

const limits = { segment: 255, path: 2048, linkTarget: 1023 };

/** Refuses changes that the working tree could not take, or that would destroy uncommitted work. */
export async function refuseHazards(
  parts: Omit<CheckoutParts, 'scratch' | 'location'>,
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
    throw new Refusal(
      'bad_repository',
      `The server may not write in the wiki's folder "${readablePath(locked)}/". Check its owner and permissions.`,
    );
  }

  const staged = await index.staged(changes.map(({ path }) => path));
  const hasStagedWork = ({ path, before }: Change): boolean => staged.get(path) !== before?.oid;
  const [path = changes.find(hasStagedWork)?.path] = (await workTree.obstacles(changes)).values();
  if (path === undefined) return;
  throw new Refusal(
    'uncommitted',
    `"${readablePath(path)}" has uncommitted changes in the wiki's folder on the server. Someone must commit or discard them there first.`,
  );
}

function fitsOnDisk(path: string): boolean {
  const lengths = path.split('/').map((segment) => pathBytes(segment).length);
  return (
    lengths.every((length) => length <= limits.segment) && pathBytes(path).length <= limits.path
  );
}
