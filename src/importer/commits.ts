import { createHash } from 'node:crypto';
import type { Content, FileCommit } from '../git/objects/fast-import.js';
import type { Person } from '../git/types.js';
import type { Item } from './Items.js';
import { typedText } from './old-text.js';
import type { Renaming } from './Renaming.js';
import type { SourceFile } from './SourceFile.js';
import type { Event } from './timeline.js';

/** PWP does not record who wrote what. */
export const unknownAuthor: Person = { name: 'Unknown PWP author', email: 'import@pwp.invalid' };

/** An event, and its commit unless it changed nothing. */
export interface Step extends Event {
  readonly commit: FileCommit | undefined;
}

/**
 * Reads the events' files one by one. A commit touches one path, so that git never takes the
 * erasure of one page and the creation of another for a rename.
 */
export async function* stepsOf(events: readonly Event[], renaming: Renaming): AsyncGenerator<Step> {
  const digests = new Map<Item, string | undefined>();
  for (const event of events) {
    const { item, file, date } = event;
    const content = file && item.kind === 'page' ? await pageContent(file, renaming) : file;
    const [before, after] = [digests.get(item), content && (await digestOf(content))];
    digests.set(item, after);

    const action = after === undefined ? 'Erase' : before === undefined ? 'Create' : 'Edit';
    const message = `${action} ${renaming.nameOf(item)}\n`;
    const commit = { author: unknownAuthor, date, message, path: renaming.pathOf(item), content };
    yield { ...event, commit: before === after ? undefined : commit };
  }
}

/** The full name that the subject of an imported commit speaks of. */
export function nameInSubject(subject: string): string {
  return subject.slice(subject.indexOf(' ') + 1);
}

async function pageContent(file: SourceFile, renaming: Renaming): Promise<Content> {
  const bytes = Buffer.from(renaming.relink(typedText(await file.read())));
  return { size: bytes.length, chunks: () => [bytes] };
}

async function digestOf(content: Content): Promise<string> {
  const hash = createHash('sha256');
  for await (const chunk of content.chunks()) hash.update(chunk);
  return hash.digest('base64');
}
