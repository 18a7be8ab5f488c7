// A file's history is the lineage of its content. Each revision names the (path, blob) that it came
// from in each parent, and the revision before it is the newest earlier one that produced that.
// This follows renames, follows both sides of a merge, and leaves out edits that a merge discarded,
// as git does; but it costs one lookup a revision, however many other commits there are.
import { noOid, type Oid } from '../../git/types.js';
import { looseKey } from '../../links/keys.js';
import type { Questions } from '../Connection.js';
import type { Identity, Kind } from '../identity.js';

/** What a commit did to a path. A rename is a `move` at the old path and a `rename` at the new. */
export type Action = 'create' | 'edit' | 'rename' | 'move' | 'erase';

/** What the catalog knows of a commit. */
export interface CommitRecord {
  readonly hash: Oid;
  readonly position: number;
  readonly author: string;
  /** In seconds since 1970. */
  readonly date: number;
  readonly summary: string;
  readonly minor: 0 | 1;
}

/** One commit's change to one file. */
export interface RevisionRecord extends CommitRecord, Identity {
  readonly path: string;
  /** Empty where the commit removed the path. */
  readonly blob: string;
  readonly action: Action;
  readonly movedTo: string | null;
  readonly sources: string;
}

/** A path with some content, or with none. */
export interface State {
  readonly path: string;
  readonly blob: string;
}

const select = `SELECT commits.*, path, blob, kind, name, action, sources, moved_to AS movedTo
  FROM revisions JOIN commits USING (hash)`;
const newestFirst = 'ORDER BY revisions.position DESC, revisions.hash DESC';

/** The commits in HEAD's history, and what each did to each file. */
export class History {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  /** The commit whose hash starts so, if there is just one. */
  commit(prefix: string): CommitRecord | undefined {
    if (prefix.length === noOid.length) {
      return this.#db.get('SELECT * FROM commits WHERE hash = ?', [prefix]);
    }
    const sql = `SELECT * FROM commits WHERE hash >= :prefix AND hash < :prefix || 'g' LIMIT 2`;
    const found = this.#db.all<CommitRecord>(sql, { prefix });
    return found.length === 1 ? found[0] : undefined;
  }

  /** The last thing that happened under a name. */
  latest(kind: Kind, name: string): RevisionRecord | undefined {
    const sql = `${select} WHERE kind = ? AND name = ? ${newestFirst} LIMIT 1`;
    return this.#db.get(sql, [kind, name.normalize('NFC')]);
  }

  /** The name, as it was spelled, that this one matches among those that were given up. */
  formerName(kind: Kind, name: string): string | undefined {
    return this.#db.get<{ name: string }>(
      `SELECT name FROM revisions WHERE kind = ? AND moved_from = ?
       ORDER BY name != ?, position DESC, hash DESC LIMIT 1`,
      [kind, looseKey(name), name.normalize('NFC')],
    )?.name;
  }

  /** Whether any commit has left a file in a state. */
  has(state: State): boolean {
    return this.#producing(state, Number.MAX_SAFE_INTEGER).length > 0;
  }

  /** The path that a file has now, or had when it was erased. */
  whereabouts({ path, blob }: State): string {
    const sql = `SELECT now_path AS path FROM revisions WHERE revisions.path = ? AND blob = ? ORDER BY position DESC LIMIT 1`;
    return this.#db.get<{ path: string | null }>(sql, [path, blob])?.path ?? path;
  }

  /** The present rule keys of all the files that have ever been under some keys, erased ones too. */
  presentKeysUnder(keys: readonly string[]): string[] {
    const sql = `SELECT json_group_array(DISTINCT coalesce(now_key, rule_key)) FROM revisions
      WHERE EXISTS (SELECT 1 FROM json_each(?) WHERE substr(rule_key, 1, length(value)) = value)`;
    return JSON.parse(this.#db.text(sql, [JSON.stringify(keys)])) as string[];
  }

  /** The revisions that led to a state, newest first. It reads only as far as it is asked. */
  *lineage(state: State): Generator<RevisionRecord> {
    const frontier = this.#producing(state, Number.MAX_SAFE_INTEGER);
    const reached = new Set<string>();
    let lastHash: Oid | undefined;
    for (let revision = frontier.pop(); revision; revision = frontier.pop()) {
      if (revision.hash !== lastHash) yield revision;
      lastHash = revision.hash;
      for (const earlier of this.before(revision)) {
        if (!reached.has(earlier.hash + earlier.path)) frontier.push(earlier);
        reached.add(earlier.hash + earlier.path);
      }
      frontier.sort((a, b) => a.position - b.position || (a.hash < b.hash ? -1 : 1));
    }
  }

  /** The revisions that one was made from: the first parent's first. */
  before(revision: RevisionRecord): RevisionRecord[] {
    const sources = JSON.parse(revision.sources) as [string, string][];
    return sources.flatMap(([path, blob]) => this.#producing({ path, blob }, revision.position));
  }

  #producing({ path, blob }: State, before: number): RevisionRecord[] {
    const revision = this.#db.get<RevisionRecord>(
      `${select} WHERE path = ? AND blob = ? AND revisions.position < ? ${newestFirst} LIMIT 1`,
      [path, blob, before],
    );
    return revision ? [revision] : [];
  }
}
