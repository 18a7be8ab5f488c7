// All that people say round the pages is a list of events, each a file of its own on the talk branch. No
// file is ever changed, so two histories of that branch merge by taking the files of both.

import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { ObjectReader } from '../../git/objects/ObjectReader.js';
import { isFile, type Change } from '../../git/types.js';
import { caseKey } from '../../links/keys.js';

const oid = z.string().regex(/^[\da-f]{40}$/);
const id = z.string().regex(/^[\da-f]{8,16}$/);
const entry = z.object({ mode: z.string().regex(/^1\d{5}$/), oid });
const person = z.object({ name: z.string(), email: z.string() });

/** One file of a proposal. `before` is what its author started from, at `from` if it is renamed. */
const proposedFile = z.object({
  path: z.string(),
  from: z.string().optional(),
  before: entry.optional(),
  after: entry.optional(),
});

/** A passage of a page, with a little of the text on each side. */
const quote = z.object({
  text: z.string(),
  before: z.string(),
  after: z.string(),
  isRepeated: z.boolean(),
});

const proposed = z.object({
  /** The commit on its ref, and the one of the wiki that that builds on. */
  head: oid,
  base: oid.optional(),
  title: z.string(),
  /** Whether a person gave the title. */
  isTitled: z.boolean(),
  description: z.string(),
  /** Of one that was pushed. */
  topic: z.string().optional(),
  /** Whether this very version came by a push. */
  isPushed: z.boolean().optional(),
  author: person,
  coAuthors: z.array(person),
  files: z.array(proposedFile),
  /** The folder that it moves. */
  moved: z.object({ from: z.string(), to: z.string() }).optional(),
});

const happening = z.discriminatedUnion('kind', [
  z.object({
    kind: z.literal('comment'),
    text: z.string(),
    /** What it is on: a page as it was then, or a proposal. */
    page: z.object({ path: z.string(), revision: oid }).optional(),
    proposal: id.optional(),
    /** The first comment of its thread, unless it is that. */
    thread: id.optional(),
    quote: quote.optional(),
  }),
  z.object({ kind: z.literal('edit'), text: z.string() }),
  z.object({ kind: z.literal('remove') }),
  z.object({ kind: z.literal('resolve'), isResolved: z.boolean() }),
  proposed.extend({ kind: z.literal('propose') }),
  z.object({
    kind: z.literal('close'),
    state: z.enum(['accepted', 'declined']),
    revision: oid.optional(),
    /** The version that was accepted. */
    head: oid.optional(),
  }),
  // `position` is that of the newest commit then.
  z.object({ kind: z.literal('watch'), name: z.string(), isOn: z.boolean(), position: z.number() }),
  z.object({ kind: z.literal('read'), position: z.number() }),
  z.object({ kind: z.literal('mail'), isOn: z.boolean() }),
]);

const envelope = z.object({
  id,
  /** In milliseconds since 1970, and later than every event that its server knew. */
  at: z.int().min(0).max(8e15),
  /** The id of the comment or proposal that it is about, or `''` if it is about its user. */
  subject: id.or(z.literal('')),
  /** The name of an account, or `''`. */
  user: z.string(),
  /** What to call them. */
  by: z.string(),
});

/** What an event says. */
export type Happening = z.output<typeof happening>;

/** A happening, with who and when. */
export type TalkEvent = Happening & z.output<typeof envelope>;

/** All that one version of a proposal says. */
export type Proposed = z.output<typeof proposed>;

/** One of its files. */
export type ProposedFile = z.output<typeof proposedFile>;

/** What a comment on a passage keeps of it. */
export type Quote = z.output<typeof quote>;

/** Where an event's file is. Folders by day and minute keep each tree small. */
export function pathOfEvent({ id, at }: TalkEvent): string {
  const time = new Date(at).toISOString();
  return `${time.slice(0, 10)}/${time.slice(11, 16).replace(':', '')}/${id}.json`;
}

/** The event that a change to the branch adds. One of a later release, or a damaged one, is passed over. */
export async function eventAdded(
  reader: ObjectReader,
  { path, after }: Change,
): Promise<TalkEvent | undefined> {
  // The branch also holds the events of wikis in sub-folders.
  if (!isFile(after) || !/^[\d-]{10}\/\d{4}\/\w+\.json$/.test(path)) return undefined;
  const json = (await reader.read(after.oid)).toString();
  try {
    const value: unknown = JSON.parse(json);
    return { ...envelope.parse(value), ...happening.parse(value) };
  } catch {
    return undefined;
  }
}

/** An `@name`, which is no part of an address. */
export const mention =
  /(?<![\p{L}\p{N}_@./-])@([\p{L}\p{N}_](?:[\p{L}\p{M}\p{N}._-]{0,98}[\p{L}\p{M}\p{N}_])?)/gu;

/** The case keys of the first names that a text mentions, outside code. */
export function mentionsIn(text: string): string[] {
  const prose = text.replace(/```[^]*?```|`[^`\n]*`/g, ' ');
  return [...new Set(Array.from(prose.matchAll(mention), ([, name = '']) => caseKey(name)))].slice(
    0,
    20,
  );
}

/** An id that no other server will make. A proposal's is shorter, since people type it. */
export function newId(digits = 16): string {
  return randomBytes(digits / 2).toString('hex');
}
