import type { Content, FileCommit } from '../../git/objects/fast-import.js';
import type { Person } from '../../git/types.js';
import { digestOf } from '../../support/chunks.js';
import { convertPage, type Dialect } from '../decoding/page.js';
import type { Renaming } from '../planning/Renaming.js';
import type { Event } from '../planning/timeline.js';
import type { Item } from '../reading/Items.js';

/** PWP does not record who wrote what. */
export const unknownAuthor: Person = { name: 'Unknown PWP author', email: 'import@pwp.invalid' };

/** An event, and its commit unless it changed nothing. */
export interface Step extends Event {
  readonly commit: FileCommit | undefined;
  /** Why a page may not read as it did. */
  readonly doubts: readonly string[];
}

/**
 * Reads the events' files one by one. A commit touches one path, so that git never takes the
 * erasure of one page and the creation of another for a rename.
 */
export async function* stepsOf(
  events: readonly Event[],
  renaming: Renaming,
  dialect: Dialect,
): AsyncGenerator<Step> {
  const digests = new Map<Item, string | undefined>();
  for (const event of events) {
    const { item, file, date } = event;
    const page = item.kind === 'page' ? await file?.read() : undefined;
    const converted = page && convertPage(page, renaming, dialect);
    const content = converted ? contentOf(converted.text) : file;
    const [before, after] = [digests.get(item), content && (await digestOf(content.chunks()))];
    digests.set(item, after);

    const action = after === undefined ? 'Erase' : before === undefined ? 'Create' : 'Edit';
    const message = `${action} ${renaming.nameOf(item)}\n`;
    const commit = { author: unknownAuthor, date, message, path: renaming.pathOf(item), content };
    yield {
      ...event,
      doubts: converted?.doubts ?? [],
      commit: before === after ? undefined : commit,
    };
  }
}

/** The full name that the subject of an imported commit speaks of. */
export function nameInSubject(subject: string): string {
  return subject.slice(subject.indexOf(' ') + 1);
}

function contentOf(text: string): Content {
  const bytes = Buffer.from(text);
  return { size: bytes.length, chunks: () => [bytes] };
}
