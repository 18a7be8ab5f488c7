import { rm } from 'node:fs/promises';
import type { Oid } from '../git/types.js';
import type { Adjust } from '../support/durable.js';
import { logBytes } from './Checkpointer.js';
import { Connection, type Questions } from './Connection.js';
import { isSound } from './soundness.js';
import { talkIndexes, talkTables } from './talk/schema.js';

/** Raise this whenever the tables, or what goes into them, change. Old catalogs are then rebuilt. */
const version = 12;

const tables = {
  // The commit that all this reflects, and what else it was read by: see git/Surroundings.ts.
  state: `(head TEXT NOT NULL, basis TEXT NOT NULL, mailmap TEXT NOT NULL)`,

  // A commit's position is its date, raised where needed to be above its parents'. It orders
  // history, and depends on the commit alone, not on when the catalog learned of it. `named` is a JSON
  // list of the rule keys of the names in a summary that the wiki wrote.
  commits: `(
    hash TEXT PRIMARY KEY, position INTEGER NOT NULL,
    author TEXT NOT NULL, date INTEGER NOT NULL, summary TEXT NOT NULL, minor INTEGER NOT NULL, named TEXT, email TEXT NOT NULL
  ) WITHOUT ROWID`,

  // One row for each path that a commit changed. `blob` is '' where the path is gone, and
  // `sources` is a JSON list of the [path, blob] that it was in each parent. Where a rename
  // left the path, `moved_from` is the loose key of the old name and `moved_to` is the new name.
  // `now_path` and `now_key` say where the file has gone since, if it has been renamed, and
  // `later_keys` is a JSON list of all its keys since.
  revisions: `(
    path TEXT NOT NULL, blob TEXT NOT NULL, position INTEGER NOT NULL, hash TEXT NOT NULL,
    kind TEXT NOT NULL, name TEXT NOT NULL, action TEXT NOT NULL, sources TEXT NOT NULL,
    moved_from TEXT, moved_to TEXT,
    rule_key TEXT NOT NULL, now_path TEXT, now_key TEXT, later_keys TEXT,
    PRIMARY KEY (path, blob, position, hash)
  ) WITHOUT ROWID`,

  // What HEAD holds. `revision` and `date` are those of the last commit that changed the file. It is
  // awaited while its words are in LFS content that is not here. Only a page that is in the tree has a `folder_key`.
  files: `(
    id INTEGER PRIMARY KEY, path TEXT NOT NULL UNIQUE, kind TEXT NOT NULL, name TEXT NOT NULL,
    case_key TEXT NOT NULL, loose_key TEXT NOT NULL, path_key TEXT NOT NULL,
    precedence TEXT NOT NULL, title TEXT, rank REAL, folder_key TEXT,
    mode TEXT NOT NULL, blob TEXT NOT NULL, size INTEGER NOT NULL, filter TEXT,
    is_garbled INTEGER NOT NULL, is_awaited INTEGER NOT NULL,
    revision TEXT NOT NULL, date INTEGER NOT NULL
  )`,

  // The names that each file answers to: see links/claims.ts.
  claims: `(key TEXT NOT NULL, by TEXT NOT NULL, id INTEGER NOT NULL, PRIMARY KEY (key, by, id)) WITHOUT ROWID`,

  // The order that `.order` files and `SUMMARY.md` pages give. `folder` is a case key, and `entries` is JSON.
  orders: `(
    path TEXT PRIMARY KEY, folder TEXT NOT NULL, is_summary INTEGER NOT NULL, entries TEXT NOT NULL
  )`,

  // The commit since which no page's name, title or order has changed.
  shape: `(since TEXT NOT NULL)`,

  // Each page's tags, and the tags above those.
  tags: `(
    key TEXT NOT NULL, id INTEGER NOT NULL, name TEXT NOT NULL, is_typed INTEGER NOT NULL,
    PRIMARY KEY (key, id)
  ) WITHOUT ROWID`,

  // What history holds and HEAD does not. `revision` is the last commit in which it had content.
  trash: `(
    kind TEXT NOT NULL, name TEXT NOT NULL, loose_key TEXT NOT NULL,
    path TEXT NOT NULL, blob TEXT NOT NULL, revision TEXT NOT NULL,
    erased_in TEXT NOT NULL, position INTEGER NOT NULL,
    PRIMARY KEY (kind, name)
  ) WITHOUT ROWID`,

  // Each page's links as they were typed, and where they lead: see LinkChanges.ts.
  links: `(
    source TEXT NOT NULL, link TEXT NOT NULL, key TEXT NOT NULL,
    path TEXT, wanted TEXT, wanted_key TEXT,
    PRIMARY KEY (source, link, key)
  ) WITHOUT ROWID`,

  // Each page's first report marker of each name. `fields` is JSON, or NULL if it is not closed.
  markers: `(
    key TEXT NOT NULL, case_key TEXT NOT NULL, path TEXT NOT NULL, name TEXT NOT NULL, fields TEXT,
    PRIMARY KEY (key, case_key, path)
  ) WITHOUT ROWID`,

  // The words that a reader sees in each file, for snippets, and its anchors as JSON. `search` indexes
  // the words under the same id.
  texts: `(id INTEGER PRIMARY KEY, anchors TEXT NOT NULL, words TEXT NOT NULL)`,

  // For other forms of a word, and corrections. Nothing leaves it before a rebuild.
  vocabulary: `(word TEXT PRIMARY KEY) WITHOUT ROWID`,

  ...talkTables,
};

/** The name of one. */
export type Table = keyof typeof tables;

/** It is given words between spaces, and splits nothing that is beyond ASCII. */
const search = `CREATE VIRTUAL TABLE search USING fts5 (
  name, headings, body, content = '', contentless_delete = 1,
  tokenize = ascii
)`;

/** Otherwise, once a tenth of the pages have changed, SQLite rewrites the whole index while readers wait. */
const noMergeForDeletes = `INSERT INTO search (search, rank) VALUES ('deletemerge', 0)`;

const indexes = {
  commits_in_order: 'commits (position, hash)',
  commits_by_author: 'commits (email)',
  revisions_by_commit: 'revisions (hash, path, kind, action, rule_key, later_keys)',
  revisions_moved: 'revisions (now_path) WHERE now_path IS NOT NULL',
  revisions_by_name: 'revisions (kind, name, position, hash)',
  former_names: 'revisions (kind, moved_from) WHERE moved_from IS NOT NULL',
  files_in_sight: 'files (path, kind, loose_key)',
  files_by_name: 'files (kind, name, precedence)',
  files_in_order: 'files (kind, case_key, name, path)',
  files_loosely: 'files (kind, loose_key)',
  files_by_path_key: 'files (path_key)',
  files_in_folders: 'files (folder_key) WHERE folder_key IS NOT NULL',
  files_awaited: 'files (path) WHERE is_awaited',
  claims_by_file: 'claims (id)',
  tags_by_page: 'tags (id)',
  links_by_key: 'links (key)',
  links_by_path: 'links (path) WHERE path IS NOT NULL',
  links_wanted: 'links (wanted_key) WHERE wanted_key IS NOT NULL',
  markers_by_page: 'markers (path)',
  trash_in_order: 'trash (position, kind, name)',
  trash_loosely: 'trash (kind, loose_key)',
  ...talkIndexes,
};

const statements = [
  ...Object.entries(tables).map(([name, shape]) => `CREATE TABLE ${name} ${shape}`),
  ...Object.entries(indexes).map(([name, shape]) => `CREATE INDEX ${name} ON ${shape}`),
  search,
];

/** Connects to a catalog's file that is open already. */
export function connectTo(file: string): Connection {
  return new Connection(file, statements);
}

/** Opens the catalog's file, starting it afresh if it is damaged or of another version. */
export async function openDatabase(file: string, adjust?: Adjust): Promise<Connection> {
  const existing = connectTo(file);
  try {
    adjust?.(file);
    if (await prepare(existing, file)) return existing;
  } catch (error) {
    if (!existing.isDamaged) throw error;
  }
  existing.close();
  await deleteDatabase(file);
  const fresh = connectTo(file);
  adjust?.(file);
  await prepare(fresh, file);
  return fresh;
}

/** Removes the catalog's file and SQLite's two beside it. */
export async function deleteDatabase(file: string): Promise<void> {
  for (const suffix of ['-wal', '-shm', '']) await rm(file + suffix, { force: true });
}

/** The commit that the catalog reflects. */
export function reflectedCommit(db: Questions): Oid | undefined {
  return db.get<{ head: Oid }>('SELECT head FROM state')?.head;
}

/** Empties every table. */
export function clearTables(db: Connection): void {
  for (const table of Object.keys(tables)) db.run(`DELETE FROM ${table}`);
  db.run(`INSERT INTO search (search) VALUES ('delete-all')`);
}

/** Creates the tables in an empty file, and tells whether the file is fit for use. */
async function prepare(db: Connection, file: string): Promise<boolean> {
  // A power cut may cost the catalog its last updates, which it then reads from git again.
  await db.script('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
  await db.script(`PRAGMA journal_size_limit = ${logBytes}; PRAGMA wal_autocheckpoint = 0`);
  const isEmpty = (): boolean => !db.get('SELECT 1 FROM sqlite_schema LIMIT 1');
  const isNew = isEmpty();
  if (isNew) {
    const script = [...statements, noMergeForDeletes, `PRAGMA user_version = ${version}`].join(';');
    // Another process may have been quicker.
    await db.transaction(() => (isEmpty() ? db.script(script) : Promise.resolve()));
  }
  if (db.one<{ user_version: number }>('PRAGMA user_version').user_version !== version) {
    return false;
  }
  const filled = isNew ? [] : Object.keys(tables);
  return db.hasSchema() && isSound(db, file, filled);
}
