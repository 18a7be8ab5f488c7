import { normalPath } from '../../catalog/identity.js';
import type { Attempt } from '../../links/attempts.js';
import type { Claimant } from '../../links/claims.js';
import { uploadFolder } from '../../links/endings.js';
import type { MarkupSettings, Rendered, Source } from '../../markup/index.js';
import type { Addresses } from '../Addresses.js';
import { SiteView, type Contents, type Hrefs } from './SiteView.js';

const recentMilliseconds = 3 * 24 * 60 * 60 * 1000;

/** Renders pages with the addresses of the running wiki. */
export class LiveSite implements Hrefs {
  /** When the first "recently changed" mark that it handed out runs out. */
  expires = Infinity;
  readonly #addresses: Addresses;
  readonly #view: SiteView;
  readonly #now = Date.now();

  constructor(addresses: Addresses, contents?: Contents) {
    this.#addresses = addresses;
    this.#view = new SiteView(this, contents);
  }

  render(source: Source, settings: MarkupSettings): Promise<Rendered> {
    return this.#view.render(source, settings);
  }

  /** The HTML of a text that stands within another screen, and so has no table of contents. */
  async inset(source: Source, settings: MarkupSettings): Promise<string> {
    return (await this.render(source, { ...settings, toc: false })).html;
  }

  file({ kind, name, path }: Claimant): string {
    if (kind === 'other') return this.#addresses.to('raw', normalPath(path));
    return this.#addresses.to(kind === 'page' ? 'wiki' : 'files', name);
  }

  list(folder: string): string {
    return this.#addresses.to('pages', '', { folder });
  }

  tag(name: string): string {
    return this.#addresses.to('tags', name);
  }

  missing({ kind, name }: Attempt): string {
    if (kind === 'page') return this.#addresses.to('edit', name);
    return this.#addresses.to(name.startsWith(uploadFolder) ? '' : 'raw', name);
  }

  isRecent(date: number): boolean {
    const until = date * 1000 + recentMilliseconds;
    if (until > this.#now) this.expires = Math.min(this.expires, until);
    return until > this.#now;
  }
}
