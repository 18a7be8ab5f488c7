import type { LoggedChange, LoggedCommit, Version } from '../../git/history/log.js';
import { isFile } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import { caseKey, looseKey } from '../../links/keys.js';
import { ruleKey } from '../../rights/keys.js';
import { inSlices } from '../../support/batches.js';
import type { Connection } from '../Connection.js';
import { identify, type Identity } from '../identity.js';
import type { Action } from '../tables/History.js';
import { withDeclaredMoves } from './declared-moves.js';
import { keysNamedIn, recordWhereabouts } from './record-whereabouts.js';

/** One path's part in a commit. */
export interface RevisionRow extends Identity {
  readonly path: string;
  readonly blob: string;
  readonly action: Action;
  readonly sources: readonly (readonly [path: string, blob: string])[];
  readonly movedTo?: string;
}

/** Dates outside 1970 to 9999 come from broken clocks, and could not be shown. */
const lastSecond = 253_402_300_799;

/** Adds a commit, whose parents must be there already, and gives the revisions that it makes. */
export async function recordCommit(db: Connection, commit: LoggedCommit): Promise<RevisionRow[]> {
  // In the log of a sub-folder, a parent may be a commit that changed nothing there.
  const positionOf = (hash: string): number =>
    db.one<{ position: number }>(
      `SELECT coalesce((SELECT position FROM commits WHERE hash = ?),
       (SELECT max(position) FROM commits), 0) AS position`,
      [hash],
    ).position;
  const position = Math.max(
    sane(commit.committed) * 1000,
    ...commit.parents.map((parent) => positionOf(parent) + 1),
  );
  const minor = /^Minor-Edit:\s*true\s*$/im.test(commit.body) ? 1 : 0;
  db.run('INSERT OR REPLACE INTO commits VALUES (?, ?, ?, ?, ?, ?, ?, ?)', [
    ...[commit.hash, position],
    ...[commit.author, sane(commit.authored), commit.subject, minor, keysNamedIn(commit.subject)],
    caseKey(commit.email),
  ]);

  const changes = withDeclaredMoves(commit);
  // One file may take the path that another has just left.
  const taken = new Set(changes.flatMap(({ path, entry }) => (entry ? path : [])));
  const rows = (await inSlices(changes, revisionsOf))
    .flat()
    .filter(({ path, action }) => action !== 'move' || !taken.has(path));
  await inSlices(rows, ({ path, blob, kind, name, action, sources, movedTo }) => {
    db.run(
      'INSERT OR REPLACE INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, NULL, NULL, NULL)',
      [
        ...[path, blob, position, commit.hash],
        ...[kind, name, action, JSON.stringify(sources)],
        ...(movedTo === undefined ? [null, null] : [looseKey(name), movedTo]),
        ruleKey(fullNameOf({ kind, name })),
      ],
    );
  });
  recordWhereabouts(db, commit.hash, changes);
  return rows;
}

function revisionsOf(change: LoggedChange): RevisionRow[] {
  const { path } = change;
  const identity = identify(path);
  const blob = blobOf(change);
  const sources = change.sources.map((source) => [source.path, blobOf(source)] as const);

  const departures = sources.flatMap(([oldPath, oldBlob]): RevisionRow[] => {
    const old = identify(oldPath);
    if (!old || oldPath === path || oldBlob === '') return [];
    const left = { ...old, path: oldPath, blob: '', sources: [[oldPath, oldBlob]] } as const;
    // A page that is renamed into something other than a page is gone from the wiki.
    return identity?.kind === old.kind && blob !== ''
      ? [{ ...left, action: 'move', movedTo: identity.name }]
      : [{ ...left, action: 'erase' }];
  });

  const existed = sources.some(([, oldBlob]) => oldBlob !== '');
  if (!identity || (blob === '' && !existed)) return departures;
  const wasRenamed = departures.some(({ action }) => action === 'move');
  const action = blob === '' ? 'erase' : wasRenamed ? 'rename' : existed ? 'edit' : 'create';
  return [...departures, { ...identity, path, blob, action, sources }];
}

/** To the wiki, a symlink, a submodule or a dot file is the same as nothing. */
function blobOf({ path, entry }: Version): string {
  return isFile(entry) && identify(path) ? entry.oid : '';
}

function sane(seconds: number): number {
  return Math.min(Math.max(seconds || 0, 0), lastSecond);
}
