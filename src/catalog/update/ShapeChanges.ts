import { isFile, type Change, type Oid } from '../../git/types.js';
import type { Digest } from '../../jobs/digest.js';
import { caseKey } from '../../links/keys.js';
import { folderOf, leafOf } from '../../links/paths.js';
import { textOf } from '../../text/text-file.js';
import { normalPath } from '../identity.js';
import type { Work } from './work.js';

/** What a page's row says of its place in the tree. */
export interface Placed {
  readonly title: string | null;
  readonly rank: number | null;
}

const maxOrderBytes = 1024 * 1024;

/** Records the order that a repository gives its pages, and notices when the page tree changes. */
export class ShapeChanges {
  readonly #work: Work;
  #hasChanged = false;

  constructor(work: Work) {
    this.#work = work;
  }

  /** Takes a page as it was and as it is, if it was or is. */
  setPage(
    path: string,
    old: Placed | undefined,
    now: Pick<Digest, 'title' | 'rank' | 'chapters'> | undefined,
  ): void {
    this.#hasChanged ||=
      !old || !now || old.title !== (now.title ?? null) || old.rank !== (now.rank ?? null);
    if (leafOf(path).startsWith('SUMMARY.')) this.#setOrder(path, now?.chapters ?? [], true);
  }

  /** Takes any file, and reads it if it is Azure DevOps's list of a folder's pages. */
  async readOrderFile({ path, after }: Pick<Change, 'path' | 'after'>): Promise<void> {
    if (leafOf(path) !== '.order') return;
    const { repository, reading } = this.#work;
    const content = isFile(after)
      ? await repository.contents.open({ path, blob: after.oid })
      : undefined;
    const isReadable = content && !content.refusal && content.size <= maxOrderBytes;
    const text = isReadable ? textOf(await content.read(), reading.legacyEncoding) : '';
    this.#setOrder(path, text.match(/\S(?:.*\S)?/g) ?? [], false);
  }

  settle(commit: Oid): void {
    if (!this.#hasChanged) return;
    this.#work.db.run('DELETE FROM shape');
    this.#work.db.run('INSERT INTO shape VALUES (?)', [commit]);
  }

  #setOrder(path: string, entries: readonly unknown[], isSummary: boolean): void {
    const folder = caseKey(folderOf(normalPath(path)));
    const row = [path, folder, Number(isSummary), JSON.stringify(entries)];
    this.#work.db.run('INSERT OR REPLACE INTO orders VALUES (?, ?, ?, ?)', row);
    this.#hasChanged = true;
  }
}
