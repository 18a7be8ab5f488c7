// Where a link leads depends on what exists: exact names first, then loose ones, and in Markdown
// several readings in turn. So each distinct link is kept once in `targets` with its present answer,
// under the key of every name that could change that answer. When a name comes or goes, only the
// links under its key are looked up again.
import type { Reading } from '../../jobs/jobs.js';
import { inSlices } from '../../support/batches.js';
import type { Connection } from '../Connection.js';
import { identify, looseKey, normalPath, withoutEnding } from '../identity.js';
import { Files } from '../tables/Files.js';

/** A link as a `Digest` spells it. */
type StoredLink = string;

type Parsed = [isTentative: boolean, readings: [Reading['kind'], string][]];

/** Collects what one update does to links, and settles their targets when all files are in. */
export class LinkChanges {
  readonly #db: Connection;
  readonly #unsettled = new Set<StoredLink>();

  constructor(db: Connection) {
    this.#db = db;
  }

  /** Replaces a page's links. */
  set(source: string, links: readonly StoredLink[]): void {
    const added = new Set(links);
    const old = this.#db.all<{ link: string }>('SELECT link FROM links WHERE source = ?', [source]);
    for (const { link } of old) {
      if (added.delete(link)) continue;
      this.#db.run('DELETE FROM links WHERE source = ? AND link = ?', [source, link]);
      this.#unsettled.add(link);
    }
    for (const link of added) {
      this.#db.run('INSERT INTO links VALUES (?, ?)', [source, link]);
      this.#unsettled.add(link);
    }
  }

  /** Notes that a file has come or gone. */
  affect(path: string): void {
    const sql = 'SELECT link FROM targets WHERE key = ?';
    const affected = this.#db.all<{ link: string }>(sql, [keyOf(normalPath(path))]);
    for (const { link } of affected) this.#unsettled.add(link);
  }

  async settle(): Promise<void> {
    const files = new Files(this.#db);
    await inSlices(this.#unsettled, (link) => {
      this.#db.run('DELETE FROM targets WHERE link = ?', [link]);
      if (!this.#db.get('SELECT 1 FROM links WHERE link = ? LIMIT 1', [link])) return;
      const [isTentative, pairs] = JSON.parse(link) as Parsed;
      const readings = pairs.map(([kind, target]) => ({ kind, target }));
      const path = files.meantBy(readings)?.file.path;
      const wanted = path === undefined && !isTentative ? wantedBy(readings[0]) : undefined;
      for (const key of new Set(readings.map(({ target }) => keyOf(target)))) {
        const answer = [
          path ?? null,
          wanted ?? null,
          wanted === undefined ? null : looseKey(wanted),
        ];
        this.#db.run('INSERT INTO targets VALUES (?, ?, ?, ?, ?)', [link, key, ...answer]);
      }
    });
  }
}

/** The page or upload that a broken link asks for. */
function wantedBy(reading: Reading | undefined): string | undefined {
  if (!reading) return undefined;
  const isWanted = reading.kind === 'page' || identify(reading.target)?.kind === 'upload';
  return isWanted ? reading.target.normalize('NFC') : undefined;
}

/** Equal for a file and for every name or path that could mean it. */
function keyOf(nameOrPath: string): string {
  let key = looseKey(nameOrPath);
  while (withoutEnding(key) !== key) key = withoutEnding(key);
  return key;
}
