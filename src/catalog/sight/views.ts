// The catalog as someone sees it who may not read all. Each table is shadowed by a view of its name, so
// every query is filtered, whoever wrote it and whenever.

import { ruleKeyOfFile } from '../../rights/keys.js';
import type { Questions } from '../Connection.js';
import type { Table } from '../schema.js';
import { revisionOfComment, revisionOfProposed } from '../talk/schema.js';

/** Whether a rule key is in sight. */
const sees = (key: string): string => `(SELECT substr((SELECT mask FROM sight), zone + 1, 1)
  FROM stretches WHERE low <= ${key} ORDER BY low DESC LIMIT 1) IS '1'`;

const ofFile = (table: Table, own: string, column: string): string =>
  `SELECT * FROM main.${table} AS own WHERE EXISTS (SELECT 1 FROM files WHERE files.${column} = own.${own})`;

/** A rename on a branch that a merge discarded has not taken the file anywhere. */
const isStillThere = `EXISTS (SELECT 1 FROM main.files WHERE path = own.path AND blob = own.blob)`;

const cameFromSight = `EXISTS (SELECT 1 FROM json_each(own.sources) AS source CROSS JOIN main.revisions AS old
  ON old.path = source.value ->> 0 AND old.blob = source.value ->> 1 WHERE ${sees('old.rule_key')})`;

/** Whether all in a JSON list of rule keys are in sight. No list has none. */
const seesAll = (keys: string): string =>
  `iif(${keys} IS NULL, 1, NOT EXISTS (SELECT 1 FROM json_each(${keys}) AS listed WHERE NOT ${sees('listed.value')}))`;

/** A new table must say here what can be seen of it. `undefined` is all. */
const views: Record<Table, string | undefined> = {
  files: `SELECT * FROM main.files WHERE ${sees(ruleKeyOfFile)}`,
  claims: ofFile('claims', 'id', 'id'),
  tags: ofFile('tags', 'id', 'id'),
  texts: ofFile('texts', 'id', 'id'),
  markers: ofFile('markers', 'path', 'path'),
  // Where a link leads is only ever compared with a file in sight. See also strays.ts.
  links: ofFile('links', 'source', 'path'),

  // A revision is seen only where every place is that its file has been in since.
  revisions: `SELECT path, blob, position, hash, kind, name, sources, moved_from, moved_to, rule_key, now_path, now_key,
    iif(action = 'rename' AND NOT ${cameFromSight}, 'create', action) AS action
    FROM main.revisions AS own WHERE ${sees('own.rule_key')}
    AND (${seesAll('own.later_keys')} OR ${isStillThere})`,

  commits: `SELECT hash, position, author, email, date, minor,
    iif(${seesAll('own.named')}, summary, substr(summary, 1, instr(summary, ' ')) || '…') AS summary
    FROM main.commits AS own WHERE EXISTS (SELECT 1 FROM revisions WHERE revisions.hash = own.hash)`,

  trash: `SELECT * FROM main.trash AS own
    WHERE EXISTS (SELECT 1 FROM revisions WHERE hash = own.erased_in AND revisions.path = own.path)`,

  proposals: `SELECT * FROM main.proposals AS own WHERE NOT EXISTS (SELECT 1 FROM main.proposed_paths AS file
    WHERE proposal = own.id AND NOT (${sees('file.rule_key')} AND ${seesAll(revisionOfProposed('file', 'later_keys'))}))`,
  proposed_paths: `SELECT * FROM main.proposed_paths AS own WHERE EXISTS (SELECT 1 FROM proposals WHERE id = own.proposal)`,
  comments: `SELECT * FROM main.comments AS own WHERE iif(own.path IS NULL,
    EXISTS (SELECT 1 FROM proposals WHERE proposals.id = own.proposal),
    ${sees('own.rule_key')} AND ${seesAll(revisionOfComment('own', 'later_keys'))})`,
  events: 'SELECT * FROM main.events WHERE 0',

  // These are asked only about the user themselves.
  mentions: undefined,
  watches: undefined,
  readers: undefined,
  // These only sort, or say what the catalog reflects.
  orders: undefined,
  shape: undefined,
  state: undefined,
  talk: undefined,
  // A word is shown only once the search has found it in sight.
  vocabulary: undefined,
};

/** The statements that narrow a connection. Until `sight` and `stretches` are filled, it sees nothing. */
export const narrowing: readonly string[] = [
  'PRAGMA temp_store = MEMORY',
  'CREATE TEMP TABLE sight (mask TEXT NOT NULL)',
  `INSERT INTO sight VALUES ('')`,
  'CREATE TEMP TABLE stretches (low TEXT PRIMARY KEY, zone INTEGER NOT NULL) WITHOUT ROWID',
  `CREATE TEMP VIEW unseen AS SELECT kind, name, path FROM main.files WHERE NOT ${sees(ruleKeyOfFile)}`,
  ...Object.entries(views).flatMap(([table, query]) =>
    query === undefined ? [] : `CREATE TEMP VIEW ${table} AS ${query}`,
  ),
];

/** The start of a `WHERE` on the word index, which no view can shadow. */
export function matchesInSight({ isNarrowed }: Questions): string {
  return isNarrowed ? 'EXISTS (SELECT 1 FROM files WHERE files.id = search.rowid) AND' : '';
}
