import { readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sync } from '../../support/durable.js';
import { ifMissing, unlessMissing } from '../../support/failures.js';
import { perTurn } from '../../support/per-turn.js';
import { stampOf } from '../../support/stamp.js';
import type { Git } from '../Git.js';
import type { Location, Oid } from '../types.js';

/** The branch that holds comments and the state of proposals. */
export const talkBranch = 'refs/heads/pwp-talk';

/** Under this, each proposal has a ref. */
export const proposalRefs = 'refs/proposals';

/** A push to a ref beneath this, with a branch's name, asks for a review. */
export const reviewRefs = 'refs/for';

/** A ref, and what it is to hold. With `from`, it must hold that now: `noOid` for nothing. */
export interface RefMove {
  readonly ref: string;
  readonly to: Oid;
  readonly from?: Oid;
}

/** The refs beside the wiki's branch that only the server moves. No file follows them, so git can do it. */
export class TalkRefs {
  readonly #git: Git;
  readonly #commonDir: string;
  readonly #loose: string;
  readonly #packed: string;
  #known: { readonly stamp: string; readonly tip: Oid | undefined } | undefined;

  /** `tip`, for a reader. */
  readonly tipForReading = perTurn(() => this.tip());

  constructor({ commonDir }: Location, git: Git) {
    this.#git = git;
    this.#commonDir = commonDir;
    this.#loose = join(commonDir, talkBranch);
    this.#packed = join(commonDir, 'packed-refs');
  }

  /** Differs whenever the branch may have moved. */
  get stamp(): string {
    const isLoose = statSync(this.#loose, { throwIfNoEntry: false })?.isFile();
    const content = isLoose ? unlessMissing(() => readFileSync(this.#loose, 'latin1')) : undefined;
    return content ?? `packed ${stampOf(this.#packed)}`;
  }

  /** The branch's last commit, if there is such a branch. */
  async tip(): Promise<Oid | undefined> {
    const { stamp } = this;
    if (/^[\da-f]{40}\n$/.test(stamp)) return stamp.trim();
    if (stamp === 'packed ') return undefined;
    if (this.#known?.stamp !== stamp) {
      this.#known = {
        stamp,
        tip: await this.#git.answer(['rev-parse', '-q', '--verify', talkBranch]),
      };
    }
    return this.#known.tip;
  }

  /** What the ref of each proposal holds, by its full name. */
  async proposals(): Promise<Map<string, Oid>> {
    const rows = await this.#git.text([
      'for-each-ref',
      '--format=%(refname) %(objectname)',
      proposalRefs,
    ]);
    return new Map(
      Array.from(rows.matchAll(/^(\S+) (\w+)$/gm), ([, ref = '', oid = '']) => [ref, oid]),
    );
  }

  /** Moves refs, and returns once that is on the disk. */
  async move(moves: readonly RefMove[]): Promise<void> {
    const input = moves
      .map(({ ref, to, from = '' }) => `${`update ${ref} ${to} ${from}`.trimEnd()}\n`)
      .join('');
    const config = { 'core.fsync': 'reference', 'core.filesRefLockTimeout': '2000' };
    await this.#git.run(['update-ref', '--no-deref', '--stdin'], { input, config });
    // Git syncs a ref's file, but not the folder that names it.
    const folders = new Set(moves.map(({ ref }) => join(this.#commonDir, dirname(ref))));
    await Promise.all([...folders].map((folder) => sync(folder).catch(ifMissing)));
  }
}
