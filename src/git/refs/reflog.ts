import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inFolder } from '../../support/durable.js';
import { unlessMissing } from '../../support/failures.js';
import type { GitConfig } from '../gitconfig/GitConfig.js';
import { sharingOf } from '../gitconfig/sharing.js';
import { noOid, type Location, type Oid } from '../types.js';

/** Notes a move of HEAD's branch wherever git would. */
export async function logMove(
  location: Location,
  config: GitConfig,
  { branch, from = noOid, to }: { branch: string; from?: Oid | undefined; to: Oid },
): Promise<void> {
  const key = 'core.logallrefupdates';
  const isKept = config.isTrue(key, true) || config.get(key) === 'always';
  const line = `${from} ${to} pwp-wiki <> ${Math.floor(Date.now() / 1000)} +0000\tpwp\n`;
  const adjust = sharingOf(config);
  for (const log of [logOf(location, 'HEAD'), logOf(location, branch)]) {
    if (!isKept && !existsSync(log)) continue;
    await inFolder(log, () => appendFileSync(log, line), adjust);
    adjust?.(log);
  }
}

/** Where a ref's log last saw it. */
export function lastLogged(location: Location, name: string): Oid | undefined {
  const file = logOf(location, name);
  const log = existsSync(file) ? unlessMissing(() => readFileSync(file, 'latin1')) : undefined;
  const last = [...(log ?? '').matchAll(/^\0*[\da-f]{40} ([\da-f]{40}) /gm)].at(-1)?.[1];
  return last === noOid ? undefined : last;
}

function logOf({ gitDir, commonDir }: Location, name: string): string {
  return join(name === 'HEAD' ? gitDir : commonDir, 'logs', name);
}
