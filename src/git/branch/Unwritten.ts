import { readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { writeDurably } from '../../support/durable.js';
import { stampOf } from '../../support/stamp.js';

const schema = z.array(z.tuple([z.string(), z.string()]));

/** The files of HEAD that could not be checked out, each with the reason. */
export class Unwritten {
  readonly #file: string;

  constructor(gitDir: string) {
    this.#file = join(gitDir, 'pwp', 'unwritten.json');
  }

  read(): Map<string, string> {
    if (stampOf(this.#file) === '') return new Map();
    try {
      return new Map(schema.parse(JSON.parse(readFileSync(this.#file, 'utf8'))));
    } catch {
      return new Map();
    }
  }

  async write(reasons: ReadonlyMap<string, string>): Promise<void> {
    if (reasons.size === 0) rmSync(this.#file, { force: true });
    else await writeDurably(this.#file, JSON.stringify([...reasons]));
  }
}
