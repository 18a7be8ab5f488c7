import type { Git } from '../Git.js';
import { pathsIn } from '../paths.js';
import { noOid, type Change, type Entry, type Oid } from '../types.js';

/** A change that may have brought its file from another path. `before` is what that held. */
export interface MovingChange extends Change {
  readonly from?: string | undefined;
}

/** How two commits differ, with the renames that git finds. */
export async function changesWithRenames(git: Git, from: Oid, to: Oid): Promise<MovingChange[]> {
  const fields = pathsIn(
    await git.run(['diff-tree', '-r', '-z', '-M', '--raw', '--no-abbrev', from, to]),
  );
  const entry = (mode = '', oid = noOid): Entry | undefined =>
    oid === noOid ? undefined : { mode, oid };
  const changes: MovingChange[] = [];
  for (let at = 0; fields[at]?.startsWith(':'); at++) {
    const [oldMode, mode, oldOid, oid, status] = fields[at]?.slice(1).split(' ') ?? [];
    const source = status?.startsWith('R') ? fields[++at] : undefined;
    changes.push({
      from: source,
      path: fields[++at] ?? '',
      before: entry(oldMode, oldOid),
      after: entry(mode, oid),
    });
  }
  return changes;
}
