// Keeps a link leading where it led, when a file moves. It does not reason about which text would do
// so: it tries texts in the form that the author used, and asks the resolver of the wiki to come.

import { isPath, type Attempt } from './attempts.js';
import { fullNameOf, isFolderPage, type Claimant } from './claims.js';
import { endingOf } from './endings.js';
import { folderOf, leafOf, pathFrom, segmentsOf } from './paths.js';
import type { Origin, Reference } from './references.js';
import type { Resolution, Resolver } from './Resolver.js';
import { spell } from './spell.js';

/** The wiki and the linking page at one moment. */
export interface Moment {
  readonly resolver: Resolver;
  readonly from: Origin;
}

/** A change to the wiki, as one page sees it. */
export interface Change {
  readonly before: Moment;
  readonly after: Moment;
  /** What a file becomes. Nothing, if links to it are to stay as they are. */
  readonly successorOf: (file: Claimant) => Claimant | undefined;
  /** What a name becomes, if a folder moves that it is or lies in. */
  readonly nameAfter?: (name: string) => string | undefined;
}

/** A link's readings. If none of them finds anything, a tentative link is text or a plain address. */
export interface TypedLink {
  readonly readings: readonly Reference[];
  readonly tentative: boolean;
}

/** The new text for one of a link's readings. */
export interface Respelling {
  readonly kind: 'respelled';
  readonly reading: number;
  readonly text: string;
  /** An earlier reading would now find something, so this one must take its place. */
  readonly goesFirst?: boolean;
}

/** No text that the link can spell leads to the file that it means. Another may get it instead. */
export interface Caught {
  readonly kind: 'caught';
  readonly meant: Claimant;
  readonly by: Claimant | undefined;
}

type Found = Extract<Resolution, { kind: 'file' }>;

/** What must become of a link, if anything. */
export function relink(link: TypedLink, change: Change): Respelling | Caught | undefined {
  const { readings, tentative } = link;
  const { before, after } = change;
  const was = before.resolver.resolve(readings, before.from);
  if (was.kind === 'file') return redirected(readings, was, change);
  if (was.kind === 'screen') return undefined;
  const newList = was.kind === 'list' ? change.nameAfter?.(was.folder) : undefined;
  if (was.kind === 'list' && newList !== undefined) {
    return toList(readings, was.reading, newList, after);
  }
  if (folderOf(before.from.name) === folderOf(after.from.name)) return undefined;
  // Even a broken link should keep its meaning on a move, but a tentative one may be mere text.
  const [reading, attempt] = was.kind === 'list' ? [was.reading, was.attempt] : [0, was.wanted];
  const reference = readings[reading];
  if (!reference || !attempt || (was.kind === 'missing' && tentative)) return undefined;
  if (attempt.start === 'root' || (attempt.start === 'nearby' && was.kind === 'missing')) {
    return undefined;
  }
  const slash = reference.text.endsWith('/') ? '/' : '';
  const path = relative(
    reference,
    folderOf(after.from.name),
    (change.nameAfter?.(attempt.name) ?? attempt.name) + (attempt.ending ?? ''),
  );
  const text = spell(path.replace(/\/$/, '') + slash || './', reference.spelling, attempt.kind);
  return text === undefined || text === reference.text
    ? undefined
    : { kind: 'respelled', reading, text };
}

/** A link to the list of a folder that moves. */
function toList(
  readings: readonly Reference[],
  reading: number,
  folder: string,
  { resolver, from }: Moment,
): Respelling | undefined {
  const reference = readings[reading];
  const now = resolver.resolve(readings, from);
  if (!reference || (now.kind === 'list' && now.folder === folder)) return undefined;
  const path = reference.text.startsWith('/')
    ? `/${folder}`
    : relative(reference, folderOf(from.name), folder);
  const text = spell(`${path.replace(/\/$/, '')}/`, reference.spelling, 'page');
  return text === undefined ? undefined : { kind: 'respelled', reading, text };
}

function redirected(
  readings: readonly Reference[],
  was: Found,
  { after, successorOf }: Change,
): Respelling | Caught | undefined {
  const { reading } = was;
  const [reference, target] = [readings[reading], successorOf(was.file)];
  if (!reference || !target) return undefined;

  const resolved = (text: string): Resolution =>
    after.resolver.resolve([{ ...reference, text }], after.from);
  const leadsRight = (now: Resolution): now is Found =>
    now.kind === 'file' && now.file.path === target.path;
  const isUnmistakable = (text: string): boolean => {
    const now = resolved(text);
    return leadsRight(now) && now.rivals.length === 0 && now.attempt.match !== 'alias';
  };

  const isUncaught = (text: string): boolean =>
    leadsRight(after.resolver.resolve(readings.with(reading, { ...reference, text }), after.from));

  const now = resolved(reference.text);
  const mayKeep = leadsRight(now) && mayStay(reference, was, now, target);
  if (mayKeep && isUncaught(reference.text)) return undefined;
  // An alias yields to a name in any other reading, wherever the two stand.
  const isKept = mayKeep && now.attempt.match !== 'alias';
  const texts = isKept ? [] : textsFor(reference, was, target, after.from);
  const text = isKept ? reference.text : texts.find(isUnmistakable);
  if (text === undefined) {
    const instead = resolved(texts[0] ?? '');
    return {
      kind: 'caught',
      meant: target,
      by: instead.kind === 'file' ? instead.file : undefined,
    };
  }
  const goesFirst = !isUncaught(text);
  return text === reference.text && !goesFirst
    ? undefined
    : { kind: 'respelled', reading, text, goesFirst };
}

/** A link may still arrive only by a fallback, which its author's other tools would not follow. */
function mayStay(reference: Reference, was: Found, now: Found, target: Claimant): boolean {
  const { text, spelling } = reference;
  const isShort = was.attempt.start === 'nearby' || (spelling !== 'address' && !text.includes('/'));
  if (!isShort) return target.path === was.file.path && now.attempt.start === was.attempt.start;
  return was.file.by !== 'name' || leafOf(target.path) === leafOf(was.file.path);
}

/** The texts that might lead to a file, those in the link's own form first. */
function textsFor(reference: Reference, was: Found, target: Claimant, from: Origin): string[] {
  const { attempt } = was;
  const name = fullNameOf(target);
  const names = [name + (attempt.ending ?? '')];
  if (was.file.by === 'folder' && isFolderPage(name) && name.includes('/')) {
    names.unshift(folderOf(name) + (reference.text.endsWith('/') ? '/' : ''));
  }
  if (target.kind === 'page') names.push(name + endingOf(target.path));

  const surest = (each: string): string[] =>
    reference.spelling === 'address'
      ? [pathFrom(folderOf(from.name), each.replace(/\/$/, '')), `/${each}`]
      : [each, `/${each}`];
  // A PWP link with an ending would be no link that its author could have written before.
  const usable = reference.spelling === 'pwp-name' && !attempt.ending ? names.slice(0, -1) : names;
  return (usable.length > 0 ? usable : names)
    .flatMap((each) => [...inOwnForm(reference, attempt, each, from), ...surest(each)])
    .flatMap((path) => spell(path, reference.spelling, attempt.kind) ?? []);
}

function inOwnForm(reference: Reference, attempt: Attempt, name: string, from: Origin): string[] {
  const [stem, slash] = name.endsWith('/') ? [name.slice(0, -1), '/'] : [name, ''];
  switch (attempt.start) {
    case 'root':
      return [(attempt.prefix ?? '') + name];
    case 'folder':
      return [relative(reference, folderOf(from.name), stem) + slash];
    case 'page':
      return [relative(reference, from.name, stem) + slash];
    case 'nearby': {
      // As short as it was, or as much longer as it takes.
      const segments = segmentsOf(stem);
      const typed =
        attempt.match === 'alias' ? 1 : reference.text.split('/').filter(Boolean).length;
      const prefix = reference.text.startsWith('/') ? '/' : '';
      return segments
        .map((_, at) => prefix + segments.slice(-at - 1).join('/') + slash)
        .slice(Math.min(typed, segments.length) - 1);
    }
  }
}

/** In brackets, only dots make a name relative. An address keeps them if it had them. */
function relative({ spelling, text }: Reference, folder: string, name: string): string {
  const path = pathFrom(folder, name);
  const wantsDot = spelling !== 'address' || text.startsWith('./');
  return wantsDot && !isPath(path) ? `./${path}` : path;
}
