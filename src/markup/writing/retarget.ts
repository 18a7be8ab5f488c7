import { posix } from 'node:path';

import { MappedText } from '../source/MappedText.js';
import type { Edit } from '../source/offsets.js';
import { outline } from '../outline.js';
import { spellTarget } from './spelling.js';
import { pageEnding } from '../content/targets.js';
import type { Link, MarkupSettings, Retargeting, Source } from '../types.js';

/** What `retarget` may be told besides. */
export interface RetargetOptions {
  /** With these, links in HTML and the text round variables are read as they are rendered. */
  readonly settings?: MarkupSettings;
  /** The page's own new name, if it is moving. Its relative links then keep their targets. */
  readonly movedTo?: string;
}

/**
 * The page's text with some links pointed elsewhere, and every other byte as it was.
 *
 * @param decide Names the candidate that a link really means, and its new target. A link is left
 * alone if the answer is `undefined`, or the candidate's own target.
 */
export function retarget(
  source: Source,
  decide: (link: Link) => Retargeting | undefined,
  { settings, movedTo = source.name }: RetargetOptions = {},
): string {
  const changesFolder = posix.dirname(movedTo) !== posix.dirname(source.name);

  // Keyed by offset, because reference-style links share their definition.
  const edits = new Map<number, Edit>();
  for (const link of outline(source, settings).links) {
    const decision = decide(link) ?? unchanged(link);
    const span = decision?.candidate.span;
    if (!decision || !span) continue;

    const { candidate, target } = decision;
    const rebased = changesFolder && candidate.spelling === 'relative-address';
    if (target === candidate.target && !rebased) continue;

    const ending = keptEnding(decision, source.text.slice(span.start, span.end));
    const text = spellTarget(target + ending, candidate.spelling, movedTo);
    if (text !== undefined) edits.set(span.start, { ...span, text });
  }
  const inOrder = [...edits.values()].sort((a, b) => a.start - b.start);
  return new MappedText(source.text).rewrite(inOrder).text;
}

/** Even a broken link should keep its meaning on a move, but a tentative one may be mere text. */
function unchanged({ candidates: [candidate], tentative }: Link): Retargeting | undefined {
  return tentative ? undefined : { candidate, target: candidate.target };
}

/** The `.md` or `.pwp` with which an address named its page. A name that ends so itself needs one. */
function keptEnding({ candidate, target }: Retargeting, typed: string): string {
  const isAddressOfPage = candidate.kind === 'page' && candidate.spelling.endsWith('-address');
  const needed = pageEnding.test(target) ? '.md' : '';
  return isAddressOfPage ? (pageEnding.exec(typed)?.[0] ?? needed) : '';
}
