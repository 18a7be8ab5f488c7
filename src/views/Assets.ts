import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { extname, join } from 'node:path';
import type { Settings } from '../config/settings.js';
import { Refusal } from '../Refusal.js';

/** A file that pages load. */
export interface Asset {
  readonly name: string;
  readonly content: Buffer;
  /** Differs whenever the content does. */
  readonly version: string;
}

const interactive = /\.js$|^editor\.(?:css|licences\.txt)$/;

/** The files that only some pages need, by a sign in their HTML that no author can type. */
const extras = Object.entries({
  '<div class="tabset"': ['content.js'],
  '<figure class="diagram"': ['content.js', 'diagram.html', 'diagram.licences.txt'],
  '<math ': ['maths.woff2', 'maths.licence.txt'],
});
const searchNames = ['search.js', 'search.licences.txt'];
const extraNames = new Set([...searchNames, ...extras.flatMap(([, names]) => names)]);

/** The files that the page frame loads, read once. */
export class Assets {
  /** The names of the logo and the style sheet that the settings add. */
  readonly logo: string | undefined;
  readonly stylesheet: string | undefined;
  readonly #files = new Map<string, string>();
  readonly #read = new Map<string, Asset>();

  /** Where two folders hold the same name, the first counts. */
  constructor(folders: readonly string[], settings: Settings) {
    for (const folder of folders.filter((each) => existsSync(each)).reverse()) {
      for (const name of readdirSync(folder).filter((each) => !each.startsWith('.'))) {
        const file = join(folder, name);
        if (statSync(file, { throwIfNoEntry: false })?.isFile()) this.#files.set(name, file);
      }
    }
    this.logo = this.#addSetting('logo', settings.logo);
    this.stylesheet = this.#addSetting('stylesheet', settings.stylesheet);
    // The extras are large, and most wikis never ask for them.
    for (const name of this.#files.keys()) if (!extraNames.has(name)) this.get(name);
  }

  /** What every exported site has: its search, and all but the other scripts, the editor's files and the extras. */
  get forExport(): Asset[] {
    const names = [...this.#files.keys()].filter(
      (name) => !interactive.test(name) && !extraNames.has(name),
    );
    return [...names, ...searchNames].sort().flatMap((name) => this.get(name) ?? []);
  }

  /** The extras that some HTML needs. */
  neededBy(html: string): Asset[] {
    const names = extras.flatMap(([sign, needed]) => (html.includes(sign) ? needed : []));
    return names.flatMap((name) => this.get(name) ?? []);
  }

  get(name: string): Asset | undefined {
    const file = this.#files.get(name);
    if (file !== undefined && !this.#read.has(name)) {
      const content = readFileSync(file);
      const version = createHash('sha1').update(content).digest('hex').slice(0, 10);
      this.#read.set(name, { name, content, version });
    }
    return this.#read.get(name);
  }

  #addSetting(setting: string, file: string | undefined): string | undefined {
    if (file === undefined) return undefined;
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
      throw new Refusal('bad_settings', `The setting ${setting} names ${file}, which is no file.`);
    }
    const name = setting + extname(file);
    this.#files.set(name, file);
    return name;
  }
}
