import type { Anchor } from '../../links/Anchors.js';
import { folded, normalised } from '../../text/words.js';

/** The part of a page under one heading. The part above the first has no anchor. */
export interface Section {
  readonly anchor: Anchor | undefined;
  readonly words: string;
}

/** The section that has the most of some patterns. One in its heading counts double. */
export function bestSection(
  words: string,
  anchors: readonly Anchor[],
  patterns: readonly RegExp[],
): Section {
  const scoreOf = (text: string): number =>
    patterns.filter((pattern) => text.search(pattern) >= 0).length;
  const scored = sectionsOf(words, anchors).map((section) => ({
    section,
    score: scoreOf(folded(section.words)) + scoreOf(folded(normalised(section.anchor?.text ?? ''))),
  }));
  const { section } = scored.reduce((best, each) => (each.score > best.score ? each : best));
  // The page itself is the better address for its beginning.
  return words.startsWith(section.words) ? { anchor: undefined, words } : section;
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
    words: words.slice(at, starts[index + 1]?.at),
  }));
}
