import type { Budget } from '../Budget.js';
import { player } from '../content/media.js';
import type { Address } from '../content/targets.js';
import type { Fragment } from '../source/Fragment.js';
import { endOf, matchAt } from '../source/offsets.js';
import { element, heading, linkNode, textNode, type Node, type Tag, type Target } from '../tree.js';
import { safeAttributes } from './sanitise.js';
import { ignoredTags, safeTags } from './vocabulary.js';

/** How one page's HTML is to be read. */
export interface HtmlRules {
  /** Only those of them that are safe count. */
  readonly tags: ReadonlySet<string>;
  readonly budget: Budget;
  readonly target: (address: Address) => Target | undefined;
}

// No part of a tag may hold one of the parsers' own marks.
const quoted = String.raw`"([^"\uFDD0-\uFDEF]*)"|'([^'\uFDD0-\uFDEF]*)'`;
const unquoted = String.raw`([^\s"'<>\uFDD0-\uFDEF]+)`;
const attribute = String.raw`[ \t\n]+([\w:.-]+)(?:\s*=\s*(?:${quoted}|${unquoted}))?`;
const attributePattern = new RegExp(attribute, 'dg');
const tagPattern = new RegExp(String.raw`<(/?)([a-z][a-z\d]*)((?:${attribute}){0,40})\s*/?>`, 'iy');

/** A tag as typed, whatever its name. */
export interface TypedTag {
  readonly text: string;
  /** In lower case. */
  readonly name: string;
  readonly isEnd: boolean;
  readonly hasAttributes: boolean;
  readonly end: number;
}

/** The tag at this offset, if there is one. */
export function tagAt(html: string, start: number): TypedTag | undefined {
  const match = matchAt(tagPattern, html, start);
  if (!match) return undefined;
  const [text, slash, name = '', attributes] = match;
  const [isEnd, hasAttributes] = [slash !== '', attributes !== ''];
  return { text, name: name.toLowerCase(), isEnd, hasAttributes, end: endOf(match) };
}

/** Reads the tag at this offset, if there is one that the rules allow and that is safe. */
export function readTag(
  html: Fragment,
  start: number,
  rules: HtmlRules,
): { node: Node; end: number } | undefined {
  const tag = tagAt(html.text, start);
  if (!tag || !rules.tags.has(tag.name) || !safeTags.has(tag.name)) return undefined;
  const { text, name, end } = tag;

  rules.budget.spend(tag.hasAttributes ? 'sanitisedTag' : 'node');
  if (ignoredTags.has(name)) return { node: textNode(''), end };
  if (tag.isEnd) return { node: { kind: 'tag', name, text, opens: undefined }, end };

  if (/^(?:h\d|dt)$/.test(name)) rules.budget.spend('anchor');
  const attributes = tag.hasAttributes ? safeAttributes(text) : {};
  const opens = openedNode(name, html.slice(start, end), attributes, rules);
  if (!opens && name === 'source') return { node: textNode(''), end };
  return opens && { node: { kind: 'tag', name, text, opens }, end };
}

/** Links, images and headings become the same nodes that markup makes, and are treated alike. */
function openedNode(
  tag: string,
  typed: Fragment,
  { href, src, pictures, name, id = name, ...others }: Record<string, string | undefined>,
  rules: HtmlRules,
): Tag['opens'] {
  const attributes = id ? { ...others, id } : others;
  const fileIn = (attribute: string, value = ''): Target | undefined =>
    value.trim() === ''
      ? undefined
      : rules.target({ value: value.trim(), typed: valueOf(typed, attribute), role: 'image' });

  if (tag === 'img') {
    const target = fileIn('src', src);
    return target && { kind: 'image', target, attributes };
  }
  if (tag === 'video' || tag === 'audio') return player(tag, fileIn('src', src), attributes);
  if (tag === 'source') {
    // Of several sizes of a picture, the first will do.
    const value = /\S*[^\s,]/.exec(pictures ?? '')?.[0] ?? '';
    const first = valueOf(typed, 'srcset').cut(/,?\s/)[0];
    const target = value
      ? rules.target({ value, typed: first, role: 'image' })
      : fileIn('src', src);
    return target && { kind: 'source', target, attributes: others };
  }
  if (href !== undefined) {
    const target = rules.target({
      value: href.trim(),
      typed: valueOf(typed, 'href'),
      role: 'link',
    });
    return target && linkNode(target, [], attributes);
  }
  if (/^h\d$/.test(tag)) return heading(Number(tag[1]), [], attributes);
  // A span, unlike an `a`, may stand inside a link.
  return element(tag === 'a' ? 'span' : tag, [], attributes);
}

/** Where a tag spells the value of an attribute. */
function valueOf(tag: Fragment, name: string): Fragment {
  for (const match of tag.text.matchAll(attributePattern)) {
    const value = match.indices?.[2] ?? match.indices?.[3] ?? match.indices?.[4];
    if (value && match[1]?.toLowerCase() === name) return tag.slice(...value).trim();
  }
  return tag.slice(0, 0);
}
