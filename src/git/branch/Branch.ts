// Moving the branch changes three things: the index, the ref and the files. All of it happens under
// git's own two locks, so to any git command it is one step. The index goes before the ref, because
// `git commit` reads HEAD first and the index second: it must never see a new HEAD with an old
// index, which it would commit as the undoing of the save. The ref's rename is the moment of truth.
// After a crash before it the index is put back; after one behind it the files are brought along.
import { appendFileSync, existsSync } from 'node:fs';
import { join, relative } from 'node:path';
import { renameDurably } from '../../support/durable.js';
import { asRefusal } from '../../support/failures.js';
import type { Log } from '../../support/log.js';
import type { Git } from '../Git.js';
import type { Head, HeadReader } from '../HeadReader.js';
import type { ObjectReader } from '../objects/ObjectReader.js';
import type { Trees } from '../objects/Trees.js';
import { isFile, noOid, type Change, type Location, type Oid } from '../types.js';
import { Attributes } from './Attributes.js';
import { Checkout } from './Checkout.js';
import { refuseHazards } from './hazards.js';
import { Index } from './Index.js';
import { Journal, type Intent } from './Journal.js';
import type { WorkTree } from './WorkTree.js';
import { writableBranch } from './writable.js';

/** The parts of a repository that a branch works with. */
export interface BranchParts {
  readonly location: Location;
  readonly git: Git;
  readonly heads: HeadReader;
  readonly reader: ObjectReader;
  readonly trees: Trees;
  readonly workTree: WorkTree;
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
  readonly #attributes: Attributes;

  constructor(parts: BranchParts) {
    this.#parts = parts;
    this.#journal = new Journal(parts.location.gitDir);
    this.#attributes = new Attributes(parts.git, parts.location);
  }

  /** Moves the branch to a commit. Gives `false`, and changes nothing, if HEAD is no longer `from`. */
  async advance(from: Head, to: Oid): Promise<boolean> {
    const { trees, heads, reader, workTree, location, log } = this.#parts;
    const branch = writableBranch(location, from);
    const ref = join(location.commonDir, branch);
    const locks = ['index.lock', relative(location.gitDir, `${ref}.lock`)];
    const intent: Intent = { branch, from: from.commit, to, locks };
    const changes = await trees.changes(from.commit, to);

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

      step = 'staging';
      const writeFiles = await checkout.stage(changes);
      await renameDurably(`${ref}.lock`, ref);
      step = 'moved';
      this.#appendReflog(intent);
      await writeFiles();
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
    const checkout = new Checkout({ ...this.#parts, attributes: this.#attributes, index, scratch });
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
    await checkout.writeFiles(replaceable).catch((err: unknown) => {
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
    const written = await this.#parts.workTree.read(path);
    if (!written) return false;
    return (await this.#parts.reader.read(after.oid)).subarray(0, written.length).equals(written);
  }

  #release(intent: Intent): void {
    this.#journal.unlock(intent);
    this.#journal.clear();
  }

  /** Git warns of gaps in a reflog, so where one is kept, our moves go into it too. */
  #appendReflog({ branch, from = noOid, to }: Intent): void {
    const { gitDir, commonDir } = this.#parts.location;
    const line = `${from} ${to} pwp-wiki <> ${Math.floor(Date.now() / 1000)} +0000\tpwp\n`;
    const logs = [join(gitDir, 'logs', 'HEAD'), join(commonDir, 'logs', branch)];
    for (const log of logs) if (existsSync(log)) appendFileSync(log, line);
  }
}
