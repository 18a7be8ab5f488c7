import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { ifMissing } from '../failures.js';
import { renameDurably } from '../durable.js';
import type { Git } from './Git.js';
import { linkOrCopy } from './Journal.js';
import { isPlainPath, nulTerminated, pathFromBytes } from './paths.js';
import type { TreeEdit } from './trees.js';
import { noOid, type Oid } from './types.js';

/** Past this many paths, listing the whole index is quicker than matching each. */
const maxPathspecs = 50;

/**
 * Git's index. Whoever changes it here holds `index.lock` for the whole of a write, so git is given
 * a copy to work on, which then takes the index's place.
 */
export class Index {
  readonly #git: Git;
  readonly #file: string;
  readonly #scratch: string;

  constructor(git: Git, gitDir: string, scratch: string) {
    this.#git = git;
    this.#file = join(gitDir, 'index');
    this.#scratch = scratch;
  }

  /** Makes the index anew from a commit, if someone has deleted it. */
  async ensure(commit: Oid | undefined): Promise<void> {
    if (commit !== undefined && !existsSync(this.#file)) await this.#change(['read-tree', commit]);
  }

  /** The blob staged at each of these paths, and perhaps at others. */
  async staged(paths: readonly string[]): Promise<Map<string, Oid>> {
    const pathspecs = paths.length <= maxPathspecs && paths.every(isPlainPath) ? paths : [];
    const output = await this.#git.run(['ls-files', '--stage', '-z', '--', ...pathspecs]);
    const rows = output.toString('latin1').matchAll(/\d+ (\w+) (\d)\t([^\0]*)\0/g);
    return new Map(
      Array.from(rows, ([, oid = noOid, stage, path = '']) => [
        pathFromBytes(Buffer.from(path, 'latin1')),
        // An unmerged path has several entries, and is equal to none of them.
        stage === '0' ? oid : noOid,
      ]),
    );
  }

  /** Sets or removes entries, and leaves the files alone. */
  async stage(edits: readonly TreeEdit[]): Promise<void> {
    if (edits.length === 0) return;
    const rows = edits.map(
      ({ path, entry }) => `${entry?.mode ?? 0} ${entry?.oid ?? noOid}\t${path}`,
    );
    await this.#change(['update-index', '-z', '--index-info'], nulTerminated(rows));
  }

  /** Writes the files at these paths from their entries, through any filters that git has for them. */
  async checkOut(paths: readonly string[]): Promise<void> {
    if (paths.length === 0) return;
    await this.#change(
      ['checkout-index', '--force', '--index', '-z', '--stdin'],
      nulTerminated(paths),
    );
  }

  async #change(args: readonly string[], input?: Buffer): Promise<void> {
    // The name is never used twice, since a git that outlived a crash may still be writing to it.
    const copy = join(this.#scratch, `index-${randomBytes(6).toString('hex')}`);
    await linkOrCopy(this.#file, copy).catch(ifMissing);
    await this.#git.run(args, { input, env: { GIT_INDEX_FILE: copy } });
    await renameDurably(copy, this.#file);
  }
}
