import type { Content, FileCommit } from '../../git/objects/fast-import.js';
import type { Person } from '../../git/types.js';
import { digestOf } from '../../support/chunks.js';
import { looksGarbled } from '../../text/encoding.js';
import { typedText } from '../decoding/old-text.js';
import type { Renaming } from '../planning/Renaming.js';
import type { Event } from '../planning/timeline.js';
import type { Item } from '../reading/Items.js';

/** PWP does not record who wrote what. */
export const unknownAuthor: Person = { name: 'Unknown PWP author', email: 'import@pwp.invalid' };

/** An event, and its commit unless it changed nothing. */
export interface Step extends Event {
  readonly commit: FileCommit | undefined;
  readonly isGarbled: boolean;
}

/**
 * Reads the events' files one by one. A commit touches one path, so that git never takes the
 * erasure of one page and the creation of another for a rename.
 */
export async function* stepsOf(events: readonly Event[], renaming: Renaming): AsyncGenerator<Step> {
  const digests = new Map<Item, string | undefined>();
  for (const event of events) {
    const { item, file, date } = event;
    const page = item.kind === 'page' ? await file?.read() : undefined;
    const content = page ? pageContent(page, renaming) : file;
    const [before, after] = [digests.get(item), content && (await digestOf(content.chunks()))];
    digests.set(item, after);

    const action = after === undefined ? 'Erase' : before === undefined ? 'Create' : 'Edit';
    const message = `${action} ${renaming.nameOf(item)}\n`;
    const commit = { author: unknownAuthor, date, message, path: renaming.pathOf(item), content };
    const isGarbled = page !== undefined && looksGarbled(page, renaming.legacyEncoding);
    yield { ...event, isGarbled, commit: before === after ? undefined : commit };
  }
}

/** The full name that the subject of an imported commit speaks of. */
export function nameInSubject(subject: string): string {
  return subject.slice(subject.indexOf(' ') + 1);
}

function pageContent(stored: Buffer, renaming: Renaming): Content {
  const bytes = Buffer.from(renaming.relink(typedText(stored, renaming.legacyEncoding)));
  return { size: bytes.length, chunks: () => [bytes] };
}
