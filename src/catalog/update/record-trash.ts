import { looseKey } from '../../links/keys.js';
import type { Connection } from '../Connection.js';
import { normalPath, type Identity } from '../identity.js';

/** Works out anew what the trash holds of one name. */
export function recordTrash(db: Connection, { kind, name }: Identity): void {
  if (kind === 'other') return;
  const own = 'kind = :kind AND name = :name';
  db.run(`DELETE FROM trash WHERE ${own}`, { kind, name });
  if (!db.get(`SELECT 1 FROM files WHERE ${own}`, { kind, name })) {
    addIfErased(db, { kind, name }, 'name', name);
  }
  if (kind !== 'page') return;

  // Of `A.pwp` and `A.md` side by side, one can be erased while the name lives on. It goes by its path.
  const sql = `SELECT DISTINCT path FROM revisions WHERE ${own}`;
  const paths = db.all<{ path: string }>(sql, { kind, name }).map(({ path }) => path);
  for (const path of paths.length > 1 ? paths : []) {
    const byPath = { kind, name: normalPath(path) };
    db.run(`DELETE FROM trash WHERE ${own} AND path = :path`, { ...byPath, path });
    const isListed = db.get(`SELECT 1 FROM trash WHERE ${own} AND path = :path`, {
      kind,
      name,
      path,
    });
    const hadTwin = paths.some((twin) => twin !== path && existedAtLastChange(db, twin, path));
    if (hadTwin && !isListed) addIfErased(db, byPath, 'path', path);
  }
}

/** Adds an entry for the revisions of a name or of a path, unless it has moved or is in HEAD. */
function addIfErased(
  db: Connection,
  entry: Identity,
  column: 'name' | 'path',
  value: string,
): void {
  const last = `SELECT * FROM revisions WHERE kind = :kind AND ${column} = :value
    ORDER BY position DESC, hash DESC, path DESC LIMIT 1`;
  db.run(
    `INSERT OR IGNORE INTO trash
     SELECT :kind, :name, :loose, kept.path, kept.blob, kept.hash, last.hash, last.position
     FROM (${last}) AS last JOIN revisions AS kept ON kept.path = last.path AND kept.blob != ''
     WHERE last.action != 'move' AND NOT EXISTS (SELECT 1 FROM files WHERE path = last.path)
     ORDER BY kept.position DESC, kept.hash DESC LIMIT 1`,
    { ...entry, loose: looseKey(entry.name), value },
  );
}

/** Whether `twin` had content just before the last change to `path`. */
function existedAtLastChange(db: Connection, twin: string, path: string): boolean {
  const before = db.get<{ blob: string }>(
    `SELECT blob FROM revisions WHERE path = :twin
     AND position < (SELECT max(position) FROM revisions WHERE path = :path)
     ORDER BY position DESC, hash DESC LIMIT 1`,
    { twin, path },
  );
  return before !== undefined && before.blob !== '';
}
