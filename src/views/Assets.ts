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

/** The files that the page frame loads, read once. */
export class Assets {
  /** The names of the logo and the style sheet that the settings add. */
  readonly logo: string | undefined;
  readonly stylesheet: string | undefined;
  readonly #files = new Map<string, Asset>();

  /** Where two folders hold the same name, the first counts. */
  constructor(folders: readonly string[], settings: Settings) {
    for (const folder of folders.filter((each) => existsSync(each)).reverse()) {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (entry.isFile() && !entry.name.startsWith('.')) {
          this.#add(entry.name, join(folder, entry.name));
        }
      }
    }
    this.logo = this.#addSetting('logo', settings.logo);
    this.stylesheet = this.#addSetting('stylesheet', settings.stylesheet);
  }

  /** All but the scripts and the editor's files, which an exported site does without. */
  get forExport(): Asset[] {
    const files = [...this.#files.values()].filter(({ name }) => !interactive.test(name));
    return files.sort((a, b) => (a.name < b.name ? -1 : 1));
  }

  get(name: string): Asset | undefined {
    return this.#files.get(name);
  }

  #addSetting(setting: string, file: string | undefined): string | undefined {
    if (file === undefined) return undefined;
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
      throw new Refusal('bad_settings', `The setting ${setting} names ${file}, which is no file.`);
    }
    const name = setting + extname(file);
    this.#add(name, file);
    return name;
  }

  #add(name: string, file: string): void {
    const content = readFileSync(file);
    const version = createHash('sha1').update(content).digest('hex').slice(0, 10);
    this.#files.set(name, { name, content, version });
  }
}
