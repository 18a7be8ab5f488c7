import { randomBytes } from 'node:crypto';
import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { ifMissing } from '../failures.js';
import { renameDurably } from '../durable.js';
import type { Git, RunOptions } from './Git.js';
import { linkOrCopy } from './Journal.js';
import { nulTerminated, pathFromBytes, pathsIn } from './paths.js';
import { emptyTree, noOid, type Oid, type TreeEdit } from './types.js';

/**
 * Git's index. Whoever changes it here holds `index.lock` for the whole of a write, so git is given
 * a copy to work on, which then takes the index's place.
 */
export class Index {
  readonly #git: Git;
  readonly #file: string;
  readonly #scratch: string;
  #staged = { stamp: '', paths: new Set<string>() };

  constructor(git: Git, gitDir: string, scratch: string) {
    this.#git = git;
    this.#file = join(gitDir, 'index');
    this.#scratch = scratch;
  }

  /** Makes the index anew from a commit, if someone has deleted it. */
  async ensure(commit: Oid | undefined): Promise<void> {
    if (commit !== undefined && !existsSync(this.#file)) await this.#change(['read-tree', commit]);
  }

  /** The paths at which someone has staged a change to a commit. Git is asked only if it may have. */
  async differingFrom(commit: Oid | undefined): Promise<ReadonlySet<string>> {
    const stamp = this.#stamp(commit);
    if (this.#staged.stamp !== stamp) {
      const options = ['--cached', '--name-only', '--no-renames', '--ignore-submodules=none', '-z'];
      const output = await this.#git.run(['diff-index', ...options, commit ?? emptyTree, '--']);
      this.#staged = { stamp, paths: new Set(pathsIn(output)) };
    }
    return this.#staged.paths;
  }

  /** Says that the index has followed the branch to a commit, and so differs from it just as before. */
  carryOver(commit: Oid): void {
    this.#staged = { ...this.#staged, stamp: this.#stamp(commit) };
  }

  /** The blob staged at each path. */
  async entries(): Promise<Map<string, Oid>> {
    const output = await this.#git.run(['ls-files', '--stage', '-z']);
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
    await this.#change(['update-index', '-z', '--index-info'], { input: nulTerminated(rows) });
  }

  /** Stages a file, as it is, from a folder that stands in for the working tree. */
  async stageFile(folder: string, path: string): Promise<void> {
    // The old entry goes first, since a flag on it, such as skip-worktree, would make git keep it.
    const args = [
      '--force-remove',
      `./${path}`,
      '--no-force-remove',
      '--add',
      '--replace',
      '--info-only',
      `./${path}`,
    ];
    await this.#change(['update-index', ...args], {
      workTree: folder,
      env: { GIT_ATTR_NOSYSTEM: '1' },
      config: { 'core.autocrlf': 'false', 'core.attributesFile': '/dev/null' },
    });
  }

  /** Writes the files at these paths from their entries, through any filters that git has for them. */
  async checkOut(paths: readonly string[]): Promise<void> {
    if (paths.length === 0) return;
    await this.#change(['checkout-index', '--force', '--index', '-z', '--stdin'], {
      input: nulTerminated(paths),
    });
  }

  #stamp(commit: Oid | undefined): string {
    const stats = statSync(this.#file, { bigint: true, throwIfNoEntry: false });
    return [commit, stats?.ino, stats?.size, stats?.mtimeNs].join();
  }

  async #change(args: readonly string[], options: RunOptions = {}): Promise<void> {
    // The name is never used twice, since a git that outlived a crash may still be writing to it.
    const copy = join(this.#scratch, `index-${randomBytes(6).toString('hex')}`);
    await linkOrCopy(this.#file, copy).catch(ifMissing);
    await this.#git.run(args, { ...options, env: { ...options.env, GIT_INDEX_FILE: copy } });
    await renameDurably(copy, this.#file);
  }
}
