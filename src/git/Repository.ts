import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { Refusal } from '../Refusal.js';
import type { Log } from '../support/log.js';
import { perTurn } from '../support/per-turn.js';
import { Queue } from '../support/Queue.js';
import { Branch } from './branch/Branch.js';
import { Unwritten } from './branch/Unwritten.js';
import { WorkTree } from './branch/WorkTree.js';
import { writableBranch } from './branch/writable.js';
import { Attributes } from './content/Attributes.js';
import { ContentReader } from './content/ContentReader.js';
import { ContentWriter } from './content/ContentWriter.js';
import { Converter } from './content/Converter.js';
import { Folder } from './Folder.js';
import { Git } from './Git.js';
import { ConfigReader } from './gitconfig/ConfigReader.js';
import { restraintsOn } from './gitconfig/programs.js';
import { sharingOf } from './gitconfig/sharing.js';
import { LfsStore } from './lfs/LfsStore.js';
import { locateRepository } from './locate.js';
import { ObjectReader } from './objects/ObjectReader.js';
import { ObjectWriter } from './objects/ObjectWriter.js';
import { Trees } from './objects/Trees.js';
import { ProcessLock } from './ProcessLock.js';
import { HeadReader, type Head } from './refs/HeadReader.js';
import { TalkRefs } from './refs/TalkRefs.js';
import { createRepository, isVacant, requireRecentGit } from './setup.js';
import { prepareStateDir, type StateDir } from './state-dir.js';
import { Surroundings } from './Surroundings.js';
import { renewHistoryHook } from './transport/by-path.js';
import type { Change, Location } from './types.js';

/** Moves the branch by compare-and-swap. Only a task in the write queue is handed this. */
export type Advance = Branch['advance'];

/** How a repository is opened. */
export interface OpenOptions {
  readonly log: Log;
  /** Lets it open where nothing can be written. */
  readonly onlyReads: boolean;
  /** Files and folders that no commit may replace, should they lie in the working tree. */
  readonly guarded: readonly string[];
}

interface Found extends OpenOptions {
  readonly location: Location;
  readonly config: ConfigReader;
  readonly state: StateDir;
  readonly isNew: boolean;
}

/** A git repository with a working tree. */
export class Repository {
  readonly location: Location;
  /** Whether opening it created it. */
  readonly isNew: boolean;
  readonly isReadOnly: boolean;
  /** A folder of the wiki's own, which is inside `.git` unless that is read-only. */
  readonly stateDir: string;
  readonly config: ConfigReader;
  readonly git: Git;
  readonly reader: ObjectReader;
  readonly writer: ObjectWriter;
  readonly trees: Trees;
  readonly folder: Folder;
  readonly attributes: Attributes;
  readonly lfs: LfsStore;
  readonly contents: ContentReader;
  readonly store: ContentWriter;
  readonly unwritten: Unwritten;
  readonly surroundings: Surroundings;
  readonly talk: TalkRefs;
  /** HEAD as a reader needs it: no older than its request. */
  readonly headForReading = perTurn(() => this.surroundings.refresh().then(() => this.head()));
  readonly #heads: HeadReader;
  readonly #branch: Branch;
  readonly #queue = new Queue();
  readonly #lock: ProcessLock;

  /** Opens the repository of a folder, creating it if the folder is vacant, and mends any crash. */
  static async open(folder: string, options: OpenOptions): Promise<Repository> {
    await requireRecentGit();
    const isNew = (await isVacant(folder)) && (await createRepository(folder));
    const location = await locateRepository(folder);
    const config = new ConfigReader(location);
    const adjust = sharingOf(await config.read());
    const state = await prepareStateDir(location, { ...options, adjust });
    const repository = new Repository({ ...options, location, config, state, isNew });
    await repository.surroundings.refresh();
    if (state.isTemporary) return repository;
    // The wiki can be read all the same, and each write tries this again.
    await repository.#tidyUp().catch((err: unknown) => {
      options.log.error({ err }, 'Cannot tidy up after an interrupted write.');
    });
    return repository;
  }

  private constructor({ location, config, state, isNew, guarded, log }: Found) {
    const git = new Git(location, () => restraintsOn(config.latest));
    const reader = new ObjectReader(git);
    const writer = new ObjectWriter(git, config, reader, location.commonDir);
    const trees = new Trees(reader, writer);
    const heads = new HeadReader(location, git, (oid) => reader.isCommit(oid));
    const objects = { location, stateDir: state.path, config, git, reader, writer, trees, heads };

    const attributes = new Attributes(objects);
    const converter = new Converter({ ...objects, attributes });
    const workTree = new WorkTree(location, converter);
    const lfs = new LfsStore(location, config);
    const parts = { ...objects, attributes, converter, workTree, lfs };

    this.location = location;
    this.isNew = isNew;
    this.isReadOnly = state.isTemporary;
    this.stateDir = state.path;
    this.config = config;
    this.git = git;
    this.reader = reader;
    this.writer = writer;
    this.trees = trees;
    this.attributes = attributes;
    this.lfs = lfs;
    this.folder = new Folder(parts);
    this.contents = new ContentReader(parts);
    this.store = new ContentWriter({ ...parts, contents: this.contents });
    this.unwritten = new Unwritten(location.gitDir);
    this.surroundings = new Surroundings(parts);
    this.talk = new TalkRefs(location, git);
    this.#heads = heads;
    this.#branch = new Branch({ ...parts, unwritten: this.unwritten, guarded, log });
    this.#lock = this.lock('writer');
  }

  head(): Promise<Head> {
    return this.#heads.read();
  }

  /** The branch that a write would move. Refuses, with the reason, if none could. */
  async writableBranch(): Promise<string> {
    return writableBranch(this.location, await this.head());
  }

  /** Refuses changes that the branch would never take, ahead of time. */
  refuseTrespass(changes: readonly Change[]): void {
    this.#branch.refuseTrespass(changes);
  }

  /** Points HEAD at another branch, as long as there is no commit yet. */
  async adopt(branch: string): Promise<void> {
    await this.exclusively(async () => {
      if ((await this.head()).commit === undefined) {
        await this.git.run(['symbolic-ref', 'HEAD', branch]);
      }
    });
  }

  /** A lock that all the wikis in this working tree share, in whatever process. */
  lock(name: string): ProcessLock {
    const file = join(this.isReadOnly ? this.stateDir : join(this.location.gitDir, 'pwp'), name);
    return new ProcessLock(file, sharingOf(this.config.latest));
  }

  /** The write queue: runs a task while no other write runs, in this process or in any other. */
  async exclusively<T>(task: (advance: Advance) => Promise<T>): Promise<T> {
    if (this.isReadOnly) throw new Refusal('forbidden', 'The repository is on a read-only disk.');
    return this.#queue.run(() =>
      this.#lock.hold(async () => {
        await this.surroundings.refresh();
        await this.#branch.recover();
        return task((...move) => this.#branch.advance(...move));
      }),
    );
  }

  /** Resolves once no write is running or waiting. */
  drained(): Promise<void> {
    return this.#queue.drained();
  }

  /** Waits for the writes under way, and lets go of the repository. */
  async close(): Promise<void> {
    await this.drained();
    await Promise.all([this.reader.close(), this.attributes.close()]);
    this.#lock.close();
    if (this.isReadOnly) await rm(this.stateDir, { recursive: true, force: true });
  }

  #tidyUp(): Promise<void> {
    return this.exclusively(async (advance) => {
      await renewHistoryHook(this.location.commonDir);
      if (this.unwritten.read().size === 0) return;
      // Any move of the branch tries those files again.
      const head = await this.head();
      if (head.commit !== undefined) await advance(head, head.commit);
    });
  }
}
