/** What the catalog keeps of a text. */

import type { OtherNames } from '../links/claims.js';
import type { Reference } from '../links/references.js';
import type { TypedLink } from '../links/relink.js';
import {
  outline,
  plainSettings,
  type Marker,
  type MarkupSettings,
  type Source,
} from '../markup/index.js';
import { indexed, normalised, vocabularyOf } from '../text/words.js';

/** All of it is plain data. */
export interface Digest extends OtherNames {
  /** Those that a reader sees; and the same, as the full-text index takes them. */
  readonly words: string;
  readonly indexedWords: string;
  readonly indexedHeadings: string;
  readonly vocabulary: readonly string[];
  readonly markers: readonly Marker[];
  readonly tags: readonly string[];
  /** As JSON. */
  readonly anchors: string;
  /** Each distinct link as it was typed, for `storedLinkFrom`. */
  readonly links: readonly string[];
}

type Stored = [tentative: number, ...[Reference['spelling'], text: string, isMedia: number][]];

/** Of a page, or without a format, of plain text. */
export function digest(
  source: (Source & Pick<MarkupSettings, 'interwiki'>) | { text: string },
): Digest {
  const page =
    'format' in source
      ? outline(source, { ...plainSettings, interwiki: source.interwiki })
      : undefined;
  const words = normalised(page?.text ?? source.text);
  const indexedWords = indexed(words);
  const headings = page?.anchors.flatMap(({ level, text }) => (level > 0 ? text : [])) ?? [];
  return {
    words,
    indexedWords,
    indexedHeadings: indexed(normalised(headings.join(' '))),
    vocabulary: vocabularyOf(indexedWords),
    markers: page?.markers ?? [],
    title: page?.title,
    aliases: page?.aliases ?? [],
    tags: page?.tags ?? [],
    anchors: JSON.stringify(page?.anchors ?? []),
    links: [...new Set(page?.links.map(stored))],
  };
}

/** One of a digest's links. */
export function storedLinkFrom(text: string): TypedLink {
  const [tentative, ...readings] = JSON.parse(text) as Stored;
  return {
    tentative: tentative === 1,
    readings: readings.map(([spelling, text, isMedia]) => ({
      spelling,
      text,
      isMedia: isMedia === 1,
    })),
  };
}

function stored({ tentative, readings }: TypedLink): string {
  const parts = readings.map((each) => [
    each.spelling,
    each.text.toWellFormed(),
    Number(each.isMedia),
  ]);
  return JSON.stringify([Number(tentative), ...parts]);
}
