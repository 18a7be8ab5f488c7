import { identify, nameAt } from '../catalog/identity.js';
import type { Tables } from '../catalog/tables/Tables.js';
import { newId, pathOfEvent, type Happening } from '../catalog/talk/events.js';
import { NewObject, smallObject } from '../git/objects/NewObject.js';
import { foldersOf } from '../git/paths.js';
import type { Head } from '../git/refs/HeadReader.js';
import { talkBranch, type RefMove } from '../git/refs/TalkRefs.js';
import { modes, noOid, type Entry, type Oid, type Person, type TreeEdit } from '../git/types.js';
import { endingOf } from '../links/endings.js';
import type { Rights } from '../rights/Rights.js';
import { commitNote, type Note } from './edit/note.js';
import type { Turn } from './queue/turn.js';

/** Takes the place of a commit to the wiki's branch, and gives the commit that it made instead. */
export type Diversion = (
  write: Write,
  edits: readonly TreeEdit[],
  note: Note,
  action: string,
) => Promise<Oid>;

/** One turn in the write queue: it sees HEAD, and may move the branch on from there once. */
export class Write {
  readonly head: Head;
  readonly tables: Tables;
  readonly #turn: Turn;
  readonly #rights: Rights;
  readonly #diversion: Diversion | undefined;
  readonly #blobs: NewObject[] = [];

  constructor(turn: Turn, rights: Rights, diversion?: Diversion) {
    this.#diversion = diversion;
    this.head = turn.head;
    this.tables = turn.tables.within(rights.sight);
    this.#turn = turn;
    this.#rights = rights;
  }

  /** The same turn, in which commits go elsewhere. */
  diverted(diversion: Diversion): Write {
    return new Write(this.#turn, this.#rights, diversion);
  }

  /** The tables from which text may be made for a page, without telling its readers what they cannot see. */
  tablesFor(page: string): Tables {
    return this.tables.within(this.#rights.sightSharedAt(page));
  }

  /** The edit that puts some content at a path. It is only for `commit`, which may be what stores the blob. */
  async file(path: string, content: Buffer, mode: string = modes.file): Promise<TreeEdit> {
    const mayWait = !this.#diversion && content.length <= smallObject;
    if (!mayWait || !(await this.#turn.repository.store.isPlainAt(path, content))) {
      return { path, entry: await this.stored(path, content, mode) };
    }
    const blob = new NewObject('blob', content);
    this.#blobs.push(blob);
    return { path, entry: { mode, oid: blob.oid } };
  }

  /** Stores the content for a path now. */
  async stored(path: string, content: Buffer, mode: string = modes.file): Promise<Entry> {
    return { mode, oid: await this.#turn.repository.store.content(path, content) };
  }

  /** The edit that puts a committed file at a path. Git's rules for that path may change its blob. */
  async carry(file: Entry & { readonly path: string }, path: string): Promise<TreeEdit> {
    const oid = await this.#turn.repository.store.carried(
      { path: file.path, blob: file.oid },
      path,
    );
    return { path, entry: { mode: file.mode, oid } };
  }

  /**
   * Commits edits to HEAD's tree. `action` is the subject, unless the note has a summary.
   *
   * @param along Gives refs that are to move with the branch. A remote takes all or none.
   */
  async commit(
    edits: readonly TreeEdit[],
    note: Note,
    action: string,
    along?: (commit: Oid) => Promise<RefMove[]>,
  ): Promise<Oid> {
    for (const edit of edits) this.#demand(edit);
    if (this.#diversion) return this.#diversion(this, edits, note, action);
    const step = { edits, note: commitNote(note, action), blobs: this.#blobs };
    if (!along) return this.#turn.commit(step);
    const commit = await this.#turn.repository.folder.commit(this.head.commit, step);
    await this.#turn.move({ commit, refs: await along(commit) });
    return commit;
  }

  /** Adds an event to the talk branch, after any other refs that it speaks of have moved. */
  async record(
    subject: string,
    happening: Happening,
    by: Person,
    moves: readonly RefMove[] = [],
  ): Promise<void> {
    await this.moveRefs([...moves, ...(await this.recording(subject, happening, by))]);
  }

  /** Writes an event, and gives the move that would add it to the talk branch. */
  async recording(subject: string, happening: Happening, by: Person): Promise<RefMove[]> {
    const { repository, tables } = this.#turn;
    const { talk, writer, folder } = repository;
    const at = Math.max(Date.now(), tables.proposals.lastEventAt + 1);
    const user = this.#rights.user?.name ?? '';
    const event = { id: newId(), at, subject, user, by: by.name, ...happening };
    const blob = await writer.write(
      'blob',
      Buffer.from(`${JSON.stringify(event, undefined, 2)}\n`),
    );
    const edits = [{ path: pathOfEvent(event), entry: { mode: modes.file, oid: blob } }];
    const from = await talk.tip();
    const note = { author: by, message: `${`${happening.kind} ${subject}`.trim()}\n` };
    return [
      { ref: talkBranch, from: from ?? noOid, to: await folder.commit(from, { edits, note }) },
    ];
  }

  moveRefs(refs: readonly RefMove[]): Promise<void> {
    return this.#turn.move({ refs });
  }

  /** Moves the branch, with the working tree, to a commit that exists already. No rule is asked. */
  moveTo(commit: Oid): Promise<void> {
    return this.#turn.move({ commit });
  }

  /** A file where a hidden folder could be, or the reverse, is refused whether or not that is there. */
  #demand({ path, entry }: TreeEdit): void {
    const rights = this.#rights;
    rights.demand('write', nameAt(path));
    if (!entry || !rights.sight) return;
    for (const folder of foldersOf(path).filter((each) => endingOf(each) !== '')) {
      rights.demand('write', nameAt(folder));
    }
    if (identify(path)?.kind === 'upload' && !rights.readsAllBeneath(nameAt(path))) {
      throw rights.refusalOf('write', nameAt(path));
    }
  }
}
