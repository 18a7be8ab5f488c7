import { normalPath, uploadFolder } from '../../catalog/identity.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { run } from '../../jobs/run.js';
import type { Destination, MarkupSettings, Site, Source } from '../../markup/index.js';
import type { Addresses } from '../Addresses.js';

const recentMilliseconds = 3 * 24 * 60 * 60 * 1000;

/** The wiki as one rendering sees it. Without tables, it is a wiki in which nothing exists. */
export class LiveSite implements Site {
  /** When the first "recently changed" mark that it handed out runs out. */
  expires = Infinity;
  readonly #addresses: Addresses;
  readonly #tables: Tables | undefined;
  readonly #now = Date.now();
  // A long page can repeat one link a hundred thousand times.
  readonly #known = new Map<string, Destination | undefined>();

  constructor(addresses: Addresses, tables?: Tables) {
    this.#addresses = addresses;
    this.#tables = tables;
  }

  /** The HTML of a page's body. */
  render({ name, format, text }: Source, settings: MarkupSettings): Promise<string> {
    const page = { name, format, text, settings };
    const job = (): Promise<string> =>
      run('render', page, ([method, given]) => this[method](given));
    return this.#tables?.together(job) ?? job();
  }

  page(name: string): Destination | undefined {
    return this.#find(`page ${name}`, () => {
      const page = this.#tables?.files.linkedPage(name);
      return (
        page && { href: this.#addresses.to('wiki', page.name), recent: this.#isRecent(page.date) }
      );
    });
  }

  file(path: string): Destination | undefined {
    return this.#find(`file ${path}`, () => {
      const file = this.#tables?.files.at(path);
      return file && { href: this.#hrefOf(file), recent: this.#isRecent(file.date) };
    });
  }

  missingPageHref(name: string): string {
    return this.#addresses.to('edit', name);
  }

  missingFileHref(path: string): string {
    return path.startsWith(uploadFolder)
      ? this.#addresses.to('files', path.slice(uploadFolder.length))
      : this.#addresses.to('raw', path);
  }

  #find(key: string, lookUp: () => Destination | undefined): Destination | undefined {
    if (!this.#known.has(key)) this.#known.set(key, lookUp());
    return this.#known.get(key);
  }

  #hrefOf({ kind, name, path }: FileRecord): string {
    if (kind === 'other') return this.#addresses.to('raw', normalPath(path));
    return this.#addresses.to(kind === 'page' ? 'wiki' : 'files', name);
  }

  #isRecent(date: number): boolean {
    const until = date * 1000 + recentMilliseconds;
    if (until > this.#now) this.expires = Math.min(this.expires, until);
    return until > this.#now;
  }
}
