import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

/** A file that pages load. */
export interface Asset {
  readonly name: string;
  readonly content: Buffer;
  /** Differs whenever the content does. */
  readonly version: string;
}

/** The files in `static/`, read once. */
export class Assets {
  readonly #files = new Map<string, Asset>();

  /** Where two folders hold the same name, the first counts. */
  constructor(folders: readonly string[]) {
    for (const folder of folders.filter((each) => existsSync(each)).reverse()) {
      for (const entry of readdirSync(folder, { withFileTypes: true })) {
        if (!entry.isFile() || entry.name.startsWith('.')) continue;
        const content = readFileSync(join(folder, entry.name));
        const version = createHash('sha1').update(content).digest('hex').slice(0, 10);
        this.#files.set(entry.name, { name: entry.name, content, version });
      }
    }
  }

  get(name: string): Asset | undefined {
    return this.#files.get(name);
  }
}
