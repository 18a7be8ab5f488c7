// What rights need to know of history, besides each revision's own path.

import type { LoggedChange } from '../../git/history/log.js';
import type { Oid } from '../../git/types.js';
import { ruleKey } from '../../rights/keys.js';
import type { Connection } from '../Connection.js';
import { nameAt, uploadName } from '../identity.js';

/** The wiki's own summaries that can name something which the commit's reader may not see. */
const naming =
  /^(?:Revert ")*(?:(?:Rename|Copy|Move) (.+ to .+?)|Switch (.+) to .+|Upload (.+?))"*$/;

/** Notes on all the revisions of the files that a commit has renamed where those are now. */
export function recordWhereabouts(
  db: Connection,
  hash: Oid,
  changes: readonly LoggedChange[],
): void {
  const moves = changes.flatMap(({ path, entry, sources }) =>
    sources
      .filter((source) => entry && source.entry && source.path !== path)
      .map((source) => [source.path, path, ruleKey(nameAt(path))]),
  );
  if (moves.length === 0) return;
  // All at once, since one file may take the path that another leaves.
  const update = (condition: string): void =>
    db.run(
      `UPDATE revisions SET now_path = move.value ->> 1, now_key = move.value ->> 2,
        later_keys = json_insert(coalesce(later_keys, '[]'), '$[#]', move.value ->> 2)
      FROM json_each(:moves) AS move WHERE ${condition} AND (hash != :hash OR blob = '')`,
      { moves: JSON.stringify(moves), hash },
    );
  update('now_path = move.value ->> 0');
  update('revisions.path = move.value ->> 0 AND now_path IS NULL');
}

/** The rule keys of the names in such a summary, as JSON. */
export function keysNamedIn(summary: string): string | null {
  const [, moved, switched, uploaded] = naming.exec(summary.slice(0, 1000)) ?? [];
  const isCount = /^\d+ files$/.test(uploaded ?? '');
  const names = [
    // A name may hold "to" itself, so each one counts as the place where the second begins.
    ...Array.from((moved ?? '').matchAll(/ to /g), ({ input, index }) => [
      input.slice(0, index),
      input.slice(index + ' to '.length),
    ]).flat(),
    ...(switched === undefined ? [] : [switched]),
    ...(uploaded === undefined || isCount ? [] : uploaded.split(', ').map(uploadName)),
  ];
  return names.length > 0 ? JSON.stringify(names.map(ruleKey)) : null;
}
