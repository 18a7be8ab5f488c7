import { join } from 'node:path';
import { withScratch } from '../../support/scratch.js';
import { nulTerminated, pathsIn } from '../paths.js';
import type { Repository } from '../Repository.js';
import type { Oid } from '../types.js';

/** The attribute `filter` that a commit's own attributes files give to each of some paths. */
export function filtersIn(
  { git, stateDir }: Repository,
  commit: Oid,
  paths: readonly string[],
): Promise<string[]> {
  return withScratch(stateDir, async (scratch) => {
    const options = {
      env: { GIT_INDEX_FILE: join(scratch, 'index') },
      config: { 'core.splitIndex': 'false' },
    };
    await git.run(['read-tree', commit], options);
    const args = ['check-attr', '--cached', '-z', '--stdin', 'filter'];
    const fields = pathsIn(await git.run(args, { ...options, input: nulTerminated(paths) }));
    return fields.filter((_, at) => at % 3 === 2);
  });
}
