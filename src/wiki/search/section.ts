import type { Anchor } from '../../links/Anchors.js';
import { folded, normalised } from '../../text/words.js';

/** The part of a page under one heading. The part above the first has no anchor. */
export interface Section {
  readonly anchor: Anchor | undefined;
  readonly words: string;
  /** Where it starts in the page's words. */
  readonly at: number;
}

/**
 * The section that has the most of some patterns. One in its heading counts double. Its words run on
 * to the page's end, and leave out a heading that has no pattern which they lack.
 */
export function bestSection(
  words: string,
  anchors: readonly Anchor[],
  patterns: readonly RegExp[],
): Omit<Section, 'at'> {
  const scoreOf = (text: string): number => countIn(text, patterns);
  const scored = sectionsOf(words, anchors).map((section) => ({
    section,
    score: scoreOf(folded(section.words)) + scoreOf(folded(normalised(section.anchor?.text ?? ''))),
  }));
  const { section } = scored.reduce((best, each) => (each.score > best.score ? each : best));
  const heading = headingLineOf(section.words, section.anchor ?? anchors[0]);
  const isRepeated =
    scoreOf(folded(section.words.slice(heading.length))) === scoreOf(folded(section.words));
  return {
    // The page itself is the better address for its beginning.
    anchor: section.at === 0 ? undefined : section.anchor,
    words: words.slice(section.at + (isRepeated ? heading.length : 0)),
  };
}

/** A page's words without its front matter's, which follow the one empty line, unless those add a pattern. */
export function withoutIdleFields(words: string, patterns: readonly RegExp[]): string {
  const [body = ''] = words.split('\n\n', 1);
  const isEnough =
    body === words || countIn(folded(body), patterns) === countIn(folded(words), patterns);
  return isEnough ? body : words;
}

function countIn(text: string, patterns: readonly RegExp[]): number {
  return patterns.filter((pattern) => text.search(pattern) >= 0).length;
}

/** The first line of some words, if that is a certain heading. */
export function headingLineOf(words: string, anchor: Anchor | undefined): string {
  const line = `${normalised(anchor?.text ?? '')}\n`;
  return words.startsWith(line) ? line : '';
}

/** The catalog has a block to a line, so each heading is a line of its own. */
export function sectionsOf(words: string, anchors: readonly Anchor[]): Section[] {
  const lines = `\n${words}\n`;
  const starts: { anchor: Anchor | undefined; at: number }[] = [{ anchor: undefined, at: 0 }];
  let from = 0;
  for (const anchor of anchors.filter(({ level }) => level > 0).slice(0, 200)) {
    const at = lines.indexOf(`\n${normalised(anchor.text)}\n`, from);
    if (at < 0) continue;
    starts.push({ anchor, at });
    from = at + 1;
  }
  return starts.map(({ anchor, at }, index) => ({
    anchor,
    at,
    words: words.slice(at, starts[index + 1]?.at),
  }));
}
