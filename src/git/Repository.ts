import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '../Refusal.js';
import type { Log } from '../support/log.js';
import { perTurn } from '../support/per-turn.js';
import { Queue } from '../support/Queue.js';
import { Branch } from './branch/Branch.js';
import { WorkTree } from './branch/WorkTree.js';
import { writableBranch } from './branch/writable.js';
import { Git } from './Git.js';
import { HeadReader, type Head } from './HeadReader.js';
import { ObjectReader } from './objects/ObjectReader.js';
import { ObjectWriter, type CommitNote } from './objects/ObjectWriter.js';
import { Trees } from './objects/Trees.js';
import { ProcessLock } from './ProcessLock.js';
import { createRepository, isVacant, locateRepository, requireRecentGit } from './setup.js';
import { HttpBackend } from './transport/HttpBackend.js';
import type { Location, Oid, TreeEdit } from './types.js';

/** Moves the branch by compare-and-swap. Only a task in the write queue is handed this. */
export type Advance = (from: Head, to: Oid) => Promise<boolean>;

const maxQueuedWrites = 1000;

/** A git repository with a working tree. */
export class Repository {
  readonly location: Location;
  /** Whether opening it created it. */
  readonly isNew: boolean;
  /** A folder of our own inside `.git`. */
  readonly stateDir: string;
  readonly git: Git;
  readonly reader: ObjectReader;
  readonly writer: ObjectWriter;
  readonly trees: Trees;
  readonly http = new HttpBackend(this);
  /** HEAD as a reader needs it: no older than its request. */
  readonly headForReading = perTurn(() => this.head());
  readonly #heads: HeadReader;
  readonly #workTree: WorkTree;
  readonly #branch: Branch;
  readonly #queue = new Queue();
  readonly #lock: ProcessLock;

  /** Opens the repository in a folder, creating it if the folder is vacant, and mends any crash. */
  static async open(folder: string, log: Log): Promise<Repository> {
    await requireRecentGit();
    const isNew = (await isVacant(folder)) && (await createRepository(folder));
    const location = await locateRepository(folder);
    await mkdir(join(location.gitDir, 'pwp'), { recursive: true });
    const repository = new Repository(location, isNew, log);
    // The wiki can be read all the same, and each write tries this again.
    await repository
      .exclusively(() => Promise.resolve())
      .catch((err: unknown) => log.error({ err }, 'Cannot tidy up after an interrupted write.'));
    return repository;
  }

  private constructor(location: Location, isNew: boolean, log: Log) {
    this.location = location;
    this.isNew = isNew;
    this.stateDir = join(location.gitDir, 'pwp');
    this.git = new Git(location);
    this.reader = new ObjectReader(this.git);
    this.writer = new ObjectWriter(this.git, location.commonDir);
    this.trees = new Trees(this.reader, this.writer);
    this.#heads = new HeadReader(location);
    this.#workTree = new WorkTree(this.git, location.workTree);
    this.#branch = new Branch({
      location,
      git: this.git,
      heads: this.#heads,
      reader: this.reader,
      trees: this.trees,
      workTree: this.#workTree,
      log,
    });
    this.#lock = new ProcessLock(join(this.stateDir, 'writer'));
  }

  head(): Promise<Head> {
    return this.#heads.read();
  }

  /** A committed file's bytes. The working tree's copy is quicker to reach, if its hash is right. */
  async readFile(file: { path: string; blob: Oid; size: number }): Promise<Buffer> {
    return this.#workTree.copyOf(file) ?? (await this.reader.read(file.blob));
  }

  /** The branch that a write would move. Refuses, with the reason, if none could. */
  async writableBranch(): Promise<string> {
    return writableBranch(this.location, await this.head());
  }

  /** Points HEAD at another branch, as long as there is no commit yet. */
  async adopt(branch: string): Promise<void> {
    await this.exclusively(async () => {
      if ((await this.head()).commit === undefined) {
        await this.git.run(['symbolic-ref', 'HEAD', branch]);
      }
    });
  }

  /** Writes a commit that is its parent with these edits. No ref moves. */
  async commit(
    parent: Oid | undefined,
    edits: readonly TreeEdit[],
    note: CommitNote,
  ): Promise<Oid> {
    const tree = await this.trees.edit(parent, edits);
    return this.writer.commit(tree, parent === undefined ? [] : [parent], note);
  }

  /** The write queue: runs a task while no other write runs, in this process or in any other. */
  async exclusively<T>(task: (advance: Advance) => Promise<T>): Promise<T> {
    if (this.#queue.length >= maxQueuedWrites) {
      throw new Refusal('busy', 'Too many changes are waiting to be saved. Try again shortly.');
    }
    return this.#queue.run(() =>
      this.#lock.hold(async () => {
        await this.#branch.recover();
        return task((from, to) => this.#branch.advance(from, to));
      }),
    );
  }

  /** Resolves once no transfer or write is running or waiting. */
  async drained(): Promise<void> {
    await this.http.drained();
    await this.#queue.drained();
  }

  /** Waits for the writes under way, and lets go of the repository. */
  async close(): Promise<void> {
    await this.drained();
    await this.reader.close();
    this.#lock.close();
  }
}
