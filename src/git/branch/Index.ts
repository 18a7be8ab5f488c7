import { randomBytes } from 'node:crypto';
import { chmodSync, existsSync, readFileSync, statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../../Refusal.js';
import { inSlices } from '../../support/batches.js';
import { renameDurably, writeSynced } from '../../support/durable.js';
import { unlessMissing } from '../../support/failures.js';
import type { Git } from '../Git.js';
import { GitError } from '../GitError.js';
import { nulTerminated, pathFromBytes } from '../paths.js';
import { noOid, type Entry, type Oid, type TreeEdit } from '../types.js';
import { IndexFile, type StagedFile } from './IndexFile.js';
import { linkOrCopy } from './Journal.js';

/**
 * Git's index, for as long as a write holds `index.lock`. Since that lock is taken, git is given a
 * copy to work on, which then takes the index's place.
 */
export class Index {
  readonly #git: Git;
  readonly #file: string;
  readonly #scratch: string;
  #parsed: IndexFile | undefined;

  constructor(git: Git, gitDir: string, scratch: string) {
    this.#git = git;
    this.#file = join(gitDir, 'index');
    this.#scratch = scratch;
  }

  /** Makes the index anew from a commit, if someone has deleted it. */
  async ensure(commit: Oid | undefined): Promise<void> {
    if (commit !== undefined && !existsSync(this.#file)) await this.#change(['read-tree', commit]);
  }

  /**
   * What is staged at, above and under these paths, and perhaps elsewhere. An unmerged path has
   * several entries, so it is given a hash that equals none.
   */
  async staged(paths: readonly string[]): Promise<Map<string, Entry>> {
    const file = this.#parse();
    if (file) return new Map((await inSlices(paths, (path) => file.around(path))).flat());
    const output = await this.#git.run(['ls-files', '--stage', '-z']).catch(ifIndexIsDamaged);
    const rows = output.toString('latin1').matchAll(/(\d+) (\w+) (\d)\t([^\0]*)\0/g);
    return new Map(
      Array.from(rows, ([, mode = '', oid = noOid, stage, path = '']) => [
        pathFromBytes(Buffer.from(path, 'latin1')),
        { mode, oid: stage === '0' ? oid : noOid },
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

  /** Stages ordinary files. Gives `false` if only git could. */
  async stageFiles(files: readonly StagedFile[]): Promise<boolean> {
    const pieces = this.#parse()?.with(files);
    if (!pieces) return false;
    const copy = this.#freshName();
    await writeSynced(copy, pieces);
    // Git trusts an entry's dates only if they are before the index's own. Keeping the old date keeps
    // it wary of just the files that it was wary of, and of these.
    const { atime, mtime, mode } = statSync(this.#file);
    utimesSync(copy, atime, Math.floor(mtime.getTime() / 1000));
    chmodSync(copy, mode);
    await this.#replaceBy(copy);
    return true;
  }

  /** Writes the files at these paths from their entries, through any filters that git has for them. */
  async checkOut(paths: readonly string[]): Promise<void> {
    if (paths.length === 0) return;
    await this.#change(
      ['checkout-index', '--force', '--index', '-z', '--stdin'],
      nulTerminated(paths),
    );
  }

  /** Has git take the files at these paths for unchanged, until they are staged again. */
  async overlook(paths: readonly string[]): Promise<void> {
    if (paths.length === 0) return;
    await this.#change(['update-index', '--skip-worktree', '-z', '--stdin'], nulTerminated(paths));
  }

  #parse(): IndexFile | undefined {
    return (this.#parsed ??= unlessMissing(() => IndexFile.parse(readFileSync(this.#file))));
  }

  #replaceBy(copy: string): Promise<void> {
    this.#parsed = undefined;
    return renameDurably(copy, this.#file);
  }

  /** No name is used twice, since a git that outlived a crash may still be writing to it. */
  #freshName(): string {
    return join(this.#scratch, `index-${randomBytes(6).toString('hex')}`);
  }

  async #change(args: readonly string[], input?: Buffer): Promise<void> {
    const copy = this.#freshName();
    unlessMissing(() => linkOrCopy(this.#file, copy));
    await this.#git.run(args, { input, env: { GIT_INDEX_FILE: copy } });
    await this.#replaceBy(copy);
  }
}

/** For `.catch()`, after a command that only reads the index. */
export function ifIndexIsDamaged(error: unknown): never {
  if (!(error instanceof GitError)) throw error;
  const message = `Git cannot read its index (${error.message}). Remove the file that git rev-parse --git-path index names, and run git reset.`;
  throw new Refusal('bad_repository', message);
}
