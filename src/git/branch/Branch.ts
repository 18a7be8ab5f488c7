// Moving the branch changes three things: the index, the ref and the files. All of it happens under
// git's own two locks, so to any git command it is one step. The index goes before the ref, because
// `git commit` reads HEAD first and the index second: it must never see a new HEAD with an old
// index, which it would commit as the undoing of the save. The ref's rename is the moment of truth.
// After a crash before it the index is put back; after one behind it the files are brought along.
import { join, relative } from 'node:path';
import { renameDurably } from '../../support/durable.js';
import { asRefusal } from '../../support/failures.js';
import type { Log } from '../../support/log.js';
import type { Converter } from '../content/Converter.js';
import type { Git } from '../Git.js';
import type { ConfigReader } from '../gitconfig/ConfigReader.js';
import { sharingOf } from '../gitconfig/sharing.js';
import { ifGitFailed } from '../GitError.js';
import { pointerIn } from '../lfs/pointer.js';
import type { Head, HeadReader } from '../refs/HeadReader.js';
import { logMove } from '../refs/reflog.js';
import { isFile, type Change, type Oid } from '../types.js';
import { Checkout, type CheckoutParts } from './Checkout.js';
import { refuseHazards } from './hazards.js';
import { Index } from './Index.js';
import { Journal, type Intent } from './Journal.js';
import { refuseTrespass } from './trespass.js';
import { writableBranch } from './writable.js';

/** The parts of a repository that a branch works with. */
export interface BranchParts extends Omit<CheckoutParts, 'index' | 'scratch'> {
  readonly git: Git;
  readonly config: ConfigReader;
  readonly heads: HeadReader;
  readonly converter: Converter;
  /** The files and folders that say what the server runs. */
  readonly guarded: readonly string[];
  readonly log: Log;
}

/** What may be used only under git's locks. */
interface Locked {
  readonly index: Index;
  readonly checkout: Checkout;
}

/** The branch that HEAD names, with the index and files that follow it. One writer at a time. */
export class Branch {
  readonly #parts: BranchParts;
  readonly #journal: Journal;

  constructor(parts: BranchParts) {
    this.#parts = parts;
    this.#journal = new Journal(parts.location.gitDir, () => sharingOf(parts.config.latest));
  }

  /**
   * Moves the branch to a commit. Gives `false`, and changes nothing, if HEAD is no longer `from`.
   *
   * @param lastWord Runs once nothing here stands in the way. If it fails, nothing changes.
   */
  async advance(from: Head, to: Oid, lastWord?: () => Promise<void>): Promise<boolean> {
    const { trees, heads, reader, workTree, location, config, log } = this.#parts;
    const branch = writableBranch(location, from);
    const ref = join(location.commonDir, branch);
    const locks = ['index.lock', relative(location.gitDir, `${ref}.lock`)];
    const intent: Intent = { branch, from: from.commit, to, locks };
    const changes = await trees.changes(from.commit, to);
    this.refuseTrespass(changes);

    let step: 'checking' | 'staging' | 'moved' = 'checking';
    try {
      await this.#journal.note(intent);
      const { index, checkout } = await this.#lock(intent);
      const head = await heads.read();
      if (head.commit !== from.commit || writableBranch(location, head) !== branch) {
        this.#release(intent);
        return false;
      }
      await index.ensure(from.commit);
      await refuseHazards({ reader, index, workTree }, changes);
      await lastWord?.();

      step = 'staging';
      const writeFiles = await checkout.stage(changes);
      await renameDurably(`${ref}.lock`, ref);
      step = 'moved';
      if (to !== from.commit) await logMove(location, config.latest, intent);
      await writeFiles();
      await checkout.finish(to);
      this.#release(intent);
    } catch (error) {
      try {
        if (step === 'checking') this.#release(intent);
        else await this.recover();
      } catch (err) {
        log.error({ err }, 'The working tree is out of step. The next write will mend it first.');
      }
      if (step !== 'moved') throw error;
    }
    return true;
  }

  refuseTrespass(changes: readonly Change[]): void {
    refuseTrespass(this.#parts, changes);
  }

  /** Finishes or undoes a move that was cut short. Whatever someone has changed since stays. */
  async recover(): Promise<void> {
    const intent = this.#journal.unfinished();
    if (intent) {
      this.#journal.unlock(intent);
      try {
        await this.#settle(intent, await this.#lock(intent));
      } finally {
        this.#journal.unlock(intent);
      }
      this.#parts.log.warn({ commit: intent.to }, 'Tidied up after an interrupted write.');
    }
    this.#journal.clear();
  }

  async #lock(intent: Intent): Promise<Locked> {
    await this.#journal.lock(intent);
    const scratch = this.#journal.folder;
    const index = new Index(this.#parts.git, this.#parts.location.gitDir, scratch);
    const checkout = new Checkout({ ...this.#parts, index, scratch });
    return { index, checkout };
  }

  async #settle({ from, to }: Intent, { index, checkout }: Locked): Promise<void> {
    const { trees, heads, reader, workTree } = this.#parts;
    // Gc prunes the commit only if the branch never came to hold it.
    if (!(await reader.isCommit(to))) return;
    const changes = await trees.changes(from, to);
    const { commit: now } = await heads.read();
    const stillAsIn = async (commit: Oid | undefined): Promise<Change[]> => {
      const since = new Set((await trees.changes(commit, now)).map(({ path }) => path));
      return changes.filter(({ path }) => !since.has(path));
    };
    const staged = await index.staged(changes.map(({ path }) => path));
    const isStaged = ({ path, after }: Change): boolean => staged.get(path)?.oid === after?.oid;

    const abandoned = (await stillAsIn(from)).filter(isStaged);
    await index.stage(abandoned.map(({ path, before }) => ({ path, entry: before })));

    const landed = (await stillAsIn(to)).filter(isStaged);
    const obstacles = await workTree.obstacles(landed);
    const replaceable: Change[] = [];
    for (const change of landed) {
      if (!obstacles.has(change) || (await this.#isOurOwnWork(change))) replaceable.push(change);
    }
    // A file that cannot be written must not stop every later write. It now looks changed to git.
    const writing = checkout.writeFiles(replaceable).then(() => checkout.finish(now));
    await writing.catch((err: unknown) => {
      if (asRefusal(err)?.code === 'disk_full') throw err;
      this.#parts.log.error(
        { err },
        "A file in the wiki's folder is out of date. Run git status there.",
      );
    });
  }

  /** Whether the file holds as much of the new content as was written before the crash. */
  async #isOurOwnWork({ path, after }: Change): Promise<boolean> {
    if (!isFile(after)) return false;
    const { converter, lfs, reader, workTree } = this.#parts;
    const pointer = await pointerIn(reader, after.oid);
    const forms = [reader.stream(after.oid), converter.outward(path, after.oid)];
    for (const form of forms) {
      if (await workTree.holdsStartOf(path, form).catch(ifGitFailed)) return true;
    }
    return (
      pointer !== undefined && lfs.has(pointer) && workTree.holdsStartOf(path, lfs.stream(pointer))
    );
  }

  #release(intent: Intent): void {
    this.#journal.unlock(intent);
    this.#journal.clear();
  }
}
