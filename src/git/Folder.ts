import { Refusal } from '../Refusal.js';
import { inSharedSlice } from '../support/batches.js';
import type { Git } from './Git.js';
import type { ConfigReader } from './gitconfig/ConfigReader.js';
import { authorsUpTo, commitsBetween, type LoggedCommit, type Scope } from './history/log.js';
import { OwnCommits } from './history/OwnCommits.js';
import type { NewObject } from './objects/NewObject.js';
import type { ObjectReader } from './objects/ObjectReader.js';
import type { CommitNote, ObjectWriter } from './objects/ObjectWriter.js';
import type { Trees } from './objects/Trees.js';
import type { Change, Entry, Location, Oid, TreeEdit } from './types.js';

interface Parts {
  readonly location: Location;
  readonly git: Git;
  readonly config: ConfigReader;
  readonly reader: ObjectReader;
  readonly trees: Trees;
  readonly writer: ObjectWriter;
}

/** What one commit changes, and says. */
export interface Step {
  readonly edits: readonly TreeEdit[];
  readonly note: CommitNote;
  /** Those of its blobs that are not stored yet. */
  readonly blobs?: readonly NewObject[];
}

/** The wiki's folder in each commit, which is usually all of it. Every path here starts there. */
export class Folder {
  /** From the top of the repository: `''`, or a path that ends in a slash. */
  readonly path: string;
  readonly own = new OwnCommits();
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.path = parts.location.folder;
    this.#parts = parts;
  }

  /** Whether the repository holds nothing else. */
  get isWhole(): boolean {
    return this.path === '';
  }

  entryAt(commit: Oid, path: string): Promise<Entry | undefined> {
    return this.#parts.trees.entryAt(commit, this.path + path);
  }

  changes(from: Oid | undefined, to: Oid | undefined): Promise<Change[]> {
    return this.#parts.trees.changes(from, to, this.path);
  }

  /** A commit's message, and how it differs from its first parent. */
  async changeOf(commit: Oid): Promise<{ message: string; changes: Change[] }> {
    const [head = '', ...paragraphs] = (await this.#parts.reader.read(commit))
      .toString()
      .split('\n\n');
    const parent = /^parent (\w+)$/m.exec(head)?.[1];
    if (parent !== undefined && !(await this.#parts.reader.isCommit(parent))) {
      throw new Refusal(
        'conflict',
        'This clone is shallow, and lacks what came before that commit.',
      );
    }
    return { message: paragraphs.join('\n\n'), changes: await this.changes(parent, commit) };
  }

  /** Two stand-ins, whose merge is `head` without some changes of a commit. */
  async sidesToUndo(commit: Oid, changes: readonly Change[], head: Oid): Promise<[Oid, Oid]> {
    const { trees, writer } = this.#parts;
    const tree = await trees.rootOf(commit);
    const base = await writer.standIn(tree, []);
    const edits = changes.map(({ path, before }) => ({ path: this.path + path, entry: before }));
    return [
      await writer.standIn(await trees.rootOf(head), [base]),
      await writer.standIn(await trees.edit(tree, edits), [base]),
    ];
  }

  /** How a tree of the whole repository differs from a commit. */
  async changesToTree(from: Oid, tree: Oid): Promise<Change[]> {
    return this.changes(from, await this.#parts.writer.standIn(tree, []));
  }

  /** All but the folders, anywhere under a folder. */
  async entriesUnder(
    commit: Oid | undefined,
    folder: string,
  ): Promise<(Entry & { path: string })[]> {
    const all = await this.#parts.trees.changes(undefined, commit, `${this.path}${folder}/`);
    return all.flatMap(({ path, after }) => (after ? { ...after, path: `${folder}/${path}` } : []));
  }

  /** A file that was moved in is new, and one that was moved out is removed. */
  commitsBetween(from: Oid | undefined, to: Oid): AsyncGenerator<LoggedCommit> {
    return commitsBetween(this.#scope, from, to);
  }

  authorsUpTo(commit: Oid): AsyncGenerator<[Oid, author: string]> {
    return authorsUpTo(this.#scope, commit);
  }

  /** Writes a commit that is its parent with some edits. No ref moves. */
  async commit(parent: Oid | undefined, step: Step): Promise<Oid> {
    return (await this.commits(parent, [step])).join();
  }

  /** Writes such commits, each on the one before, with one wait for the disk. */
  async commits(first: Oid | undefined, steps: readonly Step[]): Promise<Oid[]> {
    const { trees, writer } = this.#parts;
    const editor = trees.editor(await trees.rootOf(first));
    const hashes: Oid[] = [];
    let unstored: NewObject[] = [];
    for (const { edits, note, blobs = [] } of steps) {
      const [parent = first, time] = [hashes.at(-1), new Date()];
      const parents = parent === undefined ? [] : [parent];
      const fromTop = edits.map((edit) => ({ ...edit, path: this.path + edit.path }));
      const { tree, objects, changes } = await inSharedSlice(() => editor.apply(fromTop));
      unstored = unstored.concat(blobs, objects);
      if (writer.signs) {
        // Git signs only what it can read.
        await writer.store(unstored.splice(0));
        hashes.push(await writer.commit(tree, parents, note));
        continue;
      }
      const commit = writer.unsignedCommit(tree, parents, note, time);
      unstored.push(commit);
      hashes.push(commit.oid);
      const inside = changes.map((each) => ({ ...each, path: each.path.slice(this.path.length) }));
      this.own.remember({ hash: commit.oid, parents, note, time, changes: inside });
    }
    await writer.store(unstored);
    trees.keep(editor);
    return hashes;
  }

  get #scope(): Scope {
    return { git: this.#parts.git, config: this.#parts.config.latest, folder: this.path };
  }
}
