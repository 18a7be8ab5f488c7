// markdown-it keeps no offsets for links, but it does carry each destination's string, untouched,
// from wherever it was read (the link itself, or a definition far away) to the link's token. So we
// append the offsets to that string, behind a character that no page can hold.

import type { MarkdownIt } from 'markdown-it';

import { isAllowed, isExternal } from '../../../links/addresses.js';
import { endOf, matchAt } from '../../source/offsets.js';
import type { Span } from '../../types.js';

/** A link's address, and where the text that was being parsed spells it. */
export interface Destination extends Span {
  readonly address: string;
  /** It has bare spaces, which CommonMark forbids but older GitHub wikis are full of. */
  readonly spaced: boolean;
  /** What followed ` =`, as in `a.png =100x`; and a title that came before that. */
  readonly size: string;
  readonly title: string;
}

const separator = '\uFDD0';

/** Words up to a closing parenthesis, none of which could start a title. */
export const spacedName = /[^\s()<>"]{1,200}(?: +[^\s()<>"'][^\s()<>"]{0,200}){1,30}(?=\))/y;

const sizeAfter = / +(?:"([^"\n]{0,500})" +)?=(\d{0,5}%?x\d{0,5}%?|\d{1,5}%?)(?= *(?:\)|"))/y;

/** A plugin that records where destinations are, and leaves unsafe links as text. */
export function destinations(md: MarkdownIt): void {
  const { parseLinkDestination } = md.helpers;
  md.helpers = {
    ...md.helpers,
    parseLinkDestination(text, start, max) {
      const read = parseLinkDestination(text, start, max);
      const bracket = text[start] === '<' ? 1 : 0;
      const str = [read.str, start + bracket, read.pos - bracket].join(separator);
      if (text[read.pos] !== ' ' || !text.startsWith('](', start - 2)) return { ...read, str };

      const sized = matchAt(sizeAfter, text, read.pos);
      if (sized && endOf(sized) < max) {
        return { ...read, pos: endOf(sized), str: [str, '', sized[2], sized[1]].join(separator) };
      }
      const spaced = matchAt(spacedName, text, start)?.[0];
      const end = start + (spaced?.length ?? 0);
      if (spaced === undefined || isAddress(spaced) || end >= max) return { ...read, str };
      return { ok: true, pos: end, str: [spaced, start, end, 'spaced'].join(separator) };
    },
  };
  md.normalizeLink = md.normalizeLinkText = (address) => address;
  md.validateLink = (href) => isAllowed(readDestination(href).address);
}

/** Takes apart a token's `href` or `src`. An autolink's has no offsets, and needs none. */
export function readDestination(href: string): Destination {
  const [address = '', start = 0, end = 0, spaced, size = '', title = ''] = href.split(separator);
  return { address, start: Number(start), end: Number(end), spaced: !!spaced, size, title };
}

function isAddress(words: string): boolean {
  return isExternal(words) || !isAllowed(words);
}
