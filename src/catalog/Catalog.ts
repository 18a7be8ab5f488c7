import { existsSync, mkdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { sharingOf } from '../git/gitconfig/sharing.js';
import type { Repository } from '../git/Repository.js';
import type { Oid } from '../git/types.js';
import { Refusal } from '../Refusal.js';
import type { Sight } from '../rights/Rights.js';
import { Queue } from '../support/Queue.js';
import { Checkpointer } from './Checkpointer.js';
import type { Connection } from './Connection.js';
import { connectTo, deleteDatabase, openDatabase, reflectedCommit } from './schema.js';
import { Lens } from './sight/Lens.js';
import { markAsOpen } from './soundness.js';
import { Tables } from './tables/Tables.js';
import { update } from './update/update.js';
import type { Progress, Reading } from './update/work.js';

interface Connections {
  readonly writer: Connection;
  /** Apart from the writer, so that it never sees half an update. */
  readonly reader: Connection;
  /** For readers who may not see all. It is opened when the first of them comes. */
  lens?: Lens;
  readonly tables: Tables;
  readonly checkpointer: Checkpointer;
}

/** The index of pages, revisions and trash. All of it is derived from git, and can be thrown away. */
export class Catalog {
  readonly #repository: Repository;
  readonly #file: string;
  readonly #unmark: () => void;
  readonly #updates = new Queue();
  #open: Connections;
  #reading: Reading;
  /** The connections to a file that someone deleted. Requests that began before may still read them. */
  #retired: Connections | undefined;
  /** Stays false if a new file cannot be made, so that the next request tries again. */
  #isConnected = true;
  /** That of the repository's surroundings at the last update. */
  #generation = 0;
  /** Of the talk branch, at the last update. */
  #talkStamp = '';
  #reflected: Oid | undefined;
  #isClosing = false;

  /** Opens the catalog of a repository. It catches up when it is first asked. */
  static async open(repository: Repository, reading: Reading): Promise<Catalog> {
    const file = join(repository.stateDir, 'catalog.sqlite');
    return new Catalog(repository, file, reading, await connect(repository, file));
  }

  private constructor(repository: Repository, file: string, reading: Reading, open: Connections) {
    this.#repository = repository;
    this.#file = file;
    this.#reading = reading;
    this.#unmark = markAsOpen(file);
    this.#open = open;
  }

  /** Takes on new settings. The next reader waits for whatever they change. */
  readBy(reading: Reading): void {
    this.#reading = reading;
    this.#generation = 0;
  }

  /** The tables, caught up with HEAD. */
  async current(progress?: Progress): Promise<Tables> {
    return this.asOf([(await this.#repository.head()).commit], progress);
  }

  /** The tables if they reflect one of these commits, and otherwise caught up with HEAD. */
  async asOf(commits: readonly (Oid | undefined)[], progress?: Progress): Promise<Tables> {
    if (!this.#reflectsOneOf(commits)) await this.#catchUp(progress);
    return this.#open.tables;
  }

  /** The commit that this process last brought the tables to. Asking costs nothing. */
  get reflected(): Oid | undefined {
    return this.#reflected;
  }

  /** The tables as they stand, which may be behind HEAD. */
  get latest(): Tables {
    return this.#open.tables;
  }

  /** Runs a task on tables that stay as they are now, whatever is committed meanwhile. */
  async frozen<T>(sight: Sight | undefined, task: (tables: Tables) => Promise<T>): Promise<T> {
    await this.current();
    const db = connectTo(this.#file);
    const tables = new Tables(sight ? new Lens(db).questionsFor(sight) : db);
    // A transaction sees the moment of its first read.
    await db.script('BEGIN; SELECT * FROM state');
    try {
      return await task(tables);
    } finally {
      await db.script('ROLLBACK');
      db.close();
    }
  }

  /** A long update is given up. */
  async close(): Promise<void> {
    this.#isClosing = true;
    await this.#updates.drained();
    this.#disconnect();
    closeReaders(this.#retired);
    this.#unmark();
  }

  get #isDamaged(): boolean {
    const { reader, writer, lens } = this.#open;
    const isMet = reader.isDamaged || writer.isDamaged || lens?.connection.isDamaged === true;
    return !this.#isConnected || isMet || !existsSync(this.#file);
  }

  #reflectsOneOf(commits: readonly (Oid | undefined)[]): boolean {
    const { surroundings, talk } = this.#repository;
    if (this.#generation !== surroundings.generation || this.#talkStamp !== talk.stamp) {
      return false;
    }
    try {
      return !this.#isDamaged && commits.includes(this.#open.tables.commit);
    } catch (error) {
      // Asking may be what brings the damage to light.
      if (this.#isDamaged) return false;
      throw error;
    }
  }

  #catchUp(follow?: Progress): Promise<void> {
    const progress: Progress = (what, count) => {
      if (this.#isClosing) throw new Refusal('busy', 'The wiki is stopping.');
      follow?.(what, count);
    };
    const attempt = async (): Promise<void> => {
      if (this.#isDamaged) {
        this.#disconnect();
        await deleteDatabase(this.#file);
        this.#open = await connect(this.#repository, this.#file);
        this.#isConnected = true;
      }
      const [repository, reading] = [this.#repository, this.#reading];
      const [{ generation }, { stamp }] = [repository.surroundings, repository.talk];
      await update({ db: this.#open.writer, repository, reading, progress });
      if (reading === this.#reading) this.#generation = generation;
      this.#talkStamp = stamp;
      // The writer may have worked from its memory, and so not have met damage that the reader will.
      this.#reflected = reflectedCommit(this.#open.reader);
    };
    const caughtUp = this.#updates.run(() =>
      attempt().catch((error: unknown) => {
        if (this.#isDamaged) return attempt();
        throw error;
      }),
    );
    void this.#updates.run(async () => {
      if (this.#isConnected) await this.#open.checkpointer.afterUpdate();
    });
    return caughtUp;
  }

  #disconnect(): void {
    if (!this.#isConnected) return;
    this.#isConnected = false;
    const { checkpointer, writer } = this.#open;
    checkpointer.close();
    writer.close();
    closeReaders(this.#retired);
    this.#retired = this.#open;
    // Windows cannot delete a file that is open.
    if (existsSync(this.#file)) closeReaders(this.#open);
  }
}

async function connect({ config }: Repository, file: string): Promise<Connections> {
  mkdirSync(dirname(file), { recursive: true });
  const writer = await openDatabase(file, sharingOf(config.latest));
  const reader = connectTo(file);
  const tables = new Tables(reader, () => (open.lens ??= new Lens(connectTo(file))));
  const open: Connections = { writer, reader, tables, checkpointer: new Checkpointer(file) };
  return open;
}

function closeReaders(connections: Connections | undefined): void {
  connections?.reader.close();
  connections?.lens?.connection.close();
}
