import type { Settings } from '../../config/settings.js';
import type { FileCommit } from '../../git/objects/fast-import.js';
import { theWiki } from '../../git/objects/ObjectWriter.js';
import { maxPageBytes } from '../../wiki/page-bytes.js';
import { stepsOf } from '../committing/commits.js';
import type { Dialect } from '../decoding/page.js';
import type { Item } from '../reading/Items.js';
import { Remarks } from '../reporting/Remarks.js';
import type { Destination } from './destination.js';
import { nameKey } from './Occupants.js';
import type { Renaming } from './Renaming.js';
import { timeline } from './timeline.js';

/** How much an import brings. */
export interface Counts {
  readonly pages: number;
  readonly uploads: number;
  /** Pages and uploads that end in the trash. */
  readonly erased: number;
  /** Those of all three, the present ones included. */
  readonly revisions: number;
}

/** What of an installation goes into a wiki as it is at one commit. */
export class Plan {
  readonly remarks = new Remarks();
  /** The paths that the commits write. */
  readonly paths: readonly string[];
  readonly #items: readonly Item[];
  readonly #renaming: Renaming;
  readonly #destination: Destination;
  #revisions = 0;

  constructor(items: readonly Item[], renaming: Renaming, destination: Destination) {
    this.#renaming = renaming;
    this.#destination = destination;
    this.#items = items.filter((item) => this.#admits(item));
    this.paths = this.#items.map((item) => renaming.pathOf(item));
  }

  /** Complete once the commits have been read. */
  get counts(): Counts {
    const present = this.#items.filter((item) => item.current);
    const pages = present.filter((item) => item.kind === 'page').length;
    const erased = this.#items.length - present.length;
    return { pages, uploads: present.length - pages, erased, revisions: this.#revisions };
  }

  /** The commits, oldest first. `onStep` hears how far it has got, and may throw to stop it. */
  async *commits(
    settings: Settings,
    dialect: Dialect,
    onStep: (done: number, total: number) => void,
  ): AsyncGenerator<FileCommit> {
    yield* this.#clearStarters();
    const events = timeline(this.#items);
    let done = 0;
    for await (const { item, file, commit, doubts } of stepsOf(events, this.#renaming, dialect)) {
      onStep(++done, events.length);
      const isLast = file && file === (item.current ?? item.erased);
      if (isLast) for (const doubt of doubts) this.remarks.note(file.label, doubt);
      if (file && !commit) this.remarks.skip(file.label, 'the same as the revision before it');
      if (file && commit?.content) {
        this.#revisions++;
        const limit = exceededLimit(settings, item, commit.content.size);
        if (limit) this.remarks.note(file.label, limit);
      }
      if (commit) yield commit;
    }
  }

  #admits(item: Item): boolean {
    const { imported, occupants } = this.#destination;
    const name = this.#renaming.nameOf(item);
    const reason = imported.has(name)
      ? 'imported before'
      : occupants.obstacleTo(this.#renaming.pathOf(item));
    if (reason) this.remarks.skip(name, reason);
    else if (!item.current && !item.erased) {
      this.remarks.note(name, 'in the trash, since only earlier revisions were left');
    }
    return reason === undefined;
  }

  /** A starter page is simply overwritten, unless its name is spelled in another case. */
  *#clearStarters(): Generator<FileCommit> {
    for (const wanted of this.paths) {
      const path = this.#destination.starters.get(nameKey(wanted));
      if (path === undefined) continue;
      this.remarks.note(wanted, 'takes the place of a starter page');
      if (path === wanted) continue;
      const [date, message] = [Math.floor(Date.now() / 1000), `Make way for ${wanted}\n`];
      yield { author: theWiki, date, message, path, content: undefined };
    }
  }
}

/** The limits guard against strangers. To leave out the owner's files would lose them. */
function exceededLimit(settings: Settings, { kind }: Item, size: number): string | undefined {
  if (kind === 'page') {
    return size > maxPageBytes(settings)
      ? 'over limits.pageKiB; raise that to read or edit it on the web'
      : undefined;
  }
  return size > settings.limits.uploadMiB * 2 ** 20 ? 'over limits.uploadMiB' : undefined;
}
