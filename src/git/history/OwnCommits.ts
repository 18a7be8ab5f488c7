import { LRUCache } from 'lru-cache';
import { inSignature, type CommitNote } from '../objects/ObjectWriter.js';
import type { Change, Oid } from '../types.js';
import type { LoggedCommit } from './log.js';

/** A commit that has just been written. */
export interface Written {
  readonly hash: Oid;
  readonly parents: Oid[];
  readonly note: CommitNote;
  readonly time: Date;
  readonly changes: readonly Change[];
}

/** What `git log` would say of the wiki's latest commits. Starting git would add a third to the time of a save. */
export class OwnCommits {
  readonly #commits = new LRUCache<Oid, LoggedCommit>({
    max: 100,
    maxSize: 10_000,
    sizeCalculation: ({ changes }) => changes.length,
  });

  remember({ hash, parents, note, time, changes }: Written): void {
    const mayRename = changes.some(({ before }) => !before) && changes.some(({ after }) => !after);
    if (mayRename || changes.length === 0 || parents.length === 0) return;
    const [subject = '', ...paragraphs] = note.message.split('\n\n');
    const { name: author, email } = inSignature(note.author);
    const committed = Math.floor(time.getTime() / 1000);
    this.#commits.set(hash, {
      ...{ hash, parents, author, email, authored: note.date ?? committed, committed },
      subject: subject.trim(),
      body: paragraphs.join('\n\n'),
      changes: changes.map(({ path, before, after }) => ({
        path,
        entry: after,
        sources: [{ path, entry: before }],
      })),
    });
  }

  /** The commits from one to another, oldest first, if all of them are remembered. */
  between(from: Oid | undefined, to: Oid): LoggedCommit[] | undefined {
    const commits: LoggedCommit[] = [];
    for (let hash: Oid | undefined = to; hash !== from; hash = commits[0]?.parents[0]) {
      const commit = this.#commits.get(hash ?? '');
      if (!commit) return undefined;
      commits.unshift(commit);
    }
    return commits;
  }
}
