import { nameAt } from '../catalog/identity.js';
import type { Tables } from '../catalog/tables/Tables.js';
import type { Head } from '../git/refs/HeadReader.js';
import type { Advance, Repository } from '../git/Repository.js';
import { modes, type Entry, type Oid, type TreeEdit } from '../git/types.js';
import type { Rights } from '../rights/Rights.js';
import { commitNote, type Note } from './edit/note.js';

/** The branch moved while a write was being prepared. */
export class LostRace extends Error {}

/** What a task in the write queue is given. */
export interface Turn {
  readonly repository: Repository;
  readonly head: Head;
  readonly tables: Tables;
  readonly advance: Advance;
}

/** One turn in the write queue: it sees HEAD, and may move the branch on from there once. */
export class Write {
  readonly head: Head;
  readonly tables: Tables;
  readonly #turn: Turn;
  readonly #rights: Rights;

  constructor(turn: Turn, rights: Rights) {
    this.head = turn.head;
    this.tables = turn.tables.within(rights.sight);
    this.#turn = turn;
    this.#rights = rights;
  }

  /** The tables from which text may be made for a page, without telling its readers what they cannot see. */
  tablesFor(page: string): Tables {
    return this.tables.within(this.#rights.sightSharedAt(page));
  }

  /** Stores a file's content, and gives the edit that puts it at a path. */
  async file(path: string, content: Buffer, mode: string = modes.file): Promise<TreeEdit> {
    return { path, entry: { mode, oid: await this.#turn.repository.store.content(path, content) } };
  }

  /** The edit that puts a committed file at a path. Git's rules for that path may change its blob. */
  async carry(file: Entry & { readonly path: string }, path: string): Promise<TreeEdit> {
    const oid = await this.#turn.repository.store.carried(
      { path: file.path, blob: file.oid },
      path,
    );
    return { path, entry: { mode: file.mode, oid } };
  }

  /** Commits edits to HEAD's tree. `action` is the subject, unless the note has a summary. */
  async commit(edits: readonly TreeEdit[], note: Note, action: string): Promise<Oid> {
    for (const { path } of edits) this.#rights.demand('write', nameAt(path));
    const { repository, head } = this.#turn;
    const parents = head.commit === undefined ? [] : [head.commit];
    const commit = await repository.folder.commit(parents, edits, commitNote(note, action));
    await this.moveTo(commit);
    return commit;
  }

  /** Moves the branch, with the working tree, to a commit that exists already. No rule is asked. */
  async moveTo(commit: Oid): Promise<void> {
    if (!(await this.#turn.advance(this.head, commit))) throw new LostRace();
  }
}
