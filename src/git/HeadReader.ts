import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { Errors, resolveRef } from 'isomorphic-git';
import { hasCode } from '../support/failures.js';
import { durableFs } from './objects/durable-fs.js';
import type { Location, Oid } from './types.js';

/** Where HEAD stands. */
export interface Head {
  /** The full name, such as `refs/heads/main`; `undefined` if HEAD is detached. */
  readonly branch: string | undefined;
  /** `undefined` until the first commit. */
  readonly commit: Oid | undefined;
}

interface Glance {
  readonly branch: string | undefined;
  /** Differs whenever HEAD may resolve differently. */
  readonly fingerprint: string;
}

/** Tells where HEAD stands, cheaply enough to be asked on every request. */
export class HeadReader {
  readonly #location: Location;
  #known: { readonly fingerprint: string; readonly head: Head } | undefined;

  constructor(location: Location) {
    this.#location = location;
  }

  async read(): Promise<Head> {
    for (;;) {
      const { branch, fingerprint } = this.#glance();
      if (this.#known?.fingerprint === fingerprint) return this.#known.head;
      const head = { branch, commit: await this.#resolve(branch) };
      // Resolving reads several files, and `git pack-refs` may move the ref between them.
      if (this.#glance().fingerprint !== fingerprint) continue;
      this.#known = { fingerprint, head };
      return head;
    }
  }

  /** Synchronous, since two tiny reads cost less than one trip through Node's thread pool. */
  #glance(): Glance {
    const { gitDir, commonDir } = this.#location;
    const head = readFileSync(join(gitDir, 'HEAD'), 'utf8');
    const branch = /^ref: (.+)/.exec(head)?.[1];
    if (branch === undefined) return { branch, fingerprint: head };
    try {
      return { branch, fingerprint: head + readFileSync(join(commonDir, branch), 'utf8') };
    } catch (error) {
      if (!hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR')) throw error;
      const packed = statSync(join(commonDir, 'packed-refs'), { throwIfNoEntry: false });
      return { branch, fingerprint: [head, packed?.ino, packed?.size, packed?.ctimeMs].join() };
    }
  }

  async #resolve(branch: string | undefined): Promise<Oid | undefined> {
    const { gitDir, commonDir } = this.#location;
    try {
      const where = branch ? { gitdir: commonDir, ref: branch } : { gitdir: gitDir, ref: 'HEAD' };
      return await resolveRef({ fs: durableFs, ...where });
    } catch (error) {
      if (error instanceof Errors.NotFoundError) return undefined;
      throw error;
    }
  }
}
