// Where a link leads depends on what else exists. So each link is kept as it was typed, with its present
// answer, under the key of every name that could change that answer. When a name comes or goes, only
// the links under its key are looked up again.
import { claimKey } from '../../links/claims.js';
import { Resolver } from '../../links/Resolver.js';
import { inSlices } from '../../support/batches.js';
import { answerTo } from '../answer.js';
import type { Connection } from '../Connection.js';
import { ClaimTable } from '../tables/ClaimTable.js';

/** A link, as a `Digest` spells it, on the page at a path. */
interface Placed {
  readonly source: string;
  readonly link: string;
  /** Where it has led so far, if it was recorded before. */
  readonly path?: string | null;
}

/** Collects what one update does to links, and settles their targets when all files are in. */
export class LinkChanges {
  readonly #db: Connection;
  /** Joined by line ends, as a first start holds those of every page. */
  readonly #linksOf = new Map<string, string>();
  readonly #keys = new Set<string>();

  constructor(db: Connection) {
    this.#db = db;
  }

  /** Replaces a page's links. */
  set(source: string, links: readonly string[]): void {
    this.#linksOf.set(source, links.join('\n'));
  }

  /** Notes that names with these leaf keys have come or gone. */
  affect(keys: Iterable<string>): void {
    for (const key of keys) this.#keys.add(key);
  }

  async settle(): Promise<void> {
    const resolver = new Resolver(new ClaimTable(this.#db));
    const record = (placed: Placed | undefined): void => placed && this.#record(placed, resolver);
    await inSlices(this.#affected(), record);
    await inSlices(this.#added(), record);
  }

  /** Like the next, it yields nothing now and then, so that a long search can be interrupted. */
  *#affected(): Generator<Placed | undefined> {
    if (!this.#db.get('SELECT 1 FROM links LIMIT 1')) return;
    for (const key of this.#keys) {
      yield undefined;
      yield* this.#db.all<Placed>('SELECT source, link, path FROM links WHERE key = ?', [key]);
    }
  }

  /** The links that pages have gained. Those that they have lost are removed on the way. */
  *#added(): Generator<Placed | undefined> {
    for (const [source, joined] of this.#linksOf) {
      const added = new Set(joined === '' ? [] : joined.split('\n'));
      const sql = 'SELECT DISTINCT link FROM links WHERE source = ?';
      for (const { link } of this.#db.all<{ link: string }>(sql, [source])) {
        if (!added.delete(link)) this.#forget({ source, link });
        yield undefined;
      }
      yield undefined;
      for (const link of added) yield { source, link };
    }
  }

  #record(placed: Placed, resolver: Resolver): void {
    const { source, link } = placed;
    const keys = new Set<string>();
    const { path, wanted, wantedKey } = answerTo(source, link, resolver, keys);
    // A new `index` in one folder changes nothing for the links to all the others.
    if (path !== null && path === placed.path && keys.size === 1) return;

    if (placed.path !== undefined) this.#forget(placed);
    // A link beyond the root asks for nothing, and still needs its row.
    for (const key of keys.size > 0 ? keys : [claimKey('')]) {
      this.#db.run('INSERT INTO links VALUES (?, ?, ?, ?, ?, ?)', [
        source,
        link,
        key,
        path,
        wanted,
        wantedKey,
      ]);
    }
  }

  #forget({ source, link }: Placed): void {
    this.#db.run('DELETE FROM links WHERE source = ? AND link = ?', [source, link]);
  }
}
