/** What the catalog keeps of a text. */

import type { OtherNames } from '../links/claims.js';
import { leafOf } from '../links/paths.js';
import type { Reference } from '../links/references.js';
import type { TypedLink } from '../links/relink.js';
import {
  outline,
  plainSettings,
  type Link,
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
  /** What a Markdown page without a title is shown as. */
  readonly heading: string | undefined;
  readonly rank: number | undefined;
  /** Of a `SUMMARY.md`: those links in its order, each with its label. */
  readonly chapters: readonly (readonly [link: string, label: string])[];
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
    heading:
      'format' in source && source.format === 'md' && page?.heading !== leafOf(source.name)
        ? page?.heading?.toWellFormed()
        : undefined,
    rank: page?.rank,
    chapters:
      'format' in source && page && isSummary(source) ? chaptersOf(source.text, page.links) : [],
  };
}

/** GitBook and mdBook take a book's order from this page. */
function isSummary({ name, format }: Source): boolean {
  return format === 'md' && leafOf(name) === 'SUMMARY';
}

function chaptersOf(text: string, links: readonly Link[]): Digest['chapters'] {
  const lines = text.split('\n');
  return links.map((link) => {
    const label =
      /^[^[]*\[(.{1,200}?)\]\(/.exec(lines[link.line - 1]?.slice(0, 1000) ?? '')?.[1] ?? '';
    return [stored(link), label.replace(/\\(\p{P})|[`*]/gu, '$1').toWellFormed()];
  });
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
