import type { Budget } from '../Budget.js';
import type { Fragment } from '../source/Fragment.js';
import { endOf, matchAt } from '../source/offsets.js';
import type { Address } from '../content/targets.js';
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

/** Reads the tag at this offset, if there is one that the rules allow and that is safe. */
export function readTag(
  html: Fragment,
  start: number,
  rules: HtmlRules,
): { node: Node; end: number } | undefined {
  const match = matchAt(tagPattern, html.text, start);
  if (!match) return undefined;
  const [text, slash, typedName = '', attributes] = match;
  const name = typedName.toLowerCase();
  if (!rules.tags.has(name) || !safeTags.has(name)) return undefined;

  rules.budget.spend(attributes ? 'sanitisedTag' : 'node');
  const end = endOf(match);
  if (ignoredTags.has(name)) return { node: textNode(''), end };
  if (slash) return { node: { kind: 'tag', name, text, opens: undefined }, end };

  if (/^(?:h\d|dt)$/.test(name)) rules.budget.spend('anchor');
  const opens = openedNode(
    name,
    html.slice(start, end),
    attributes ? safeAttributes(text) : {},
    rules,
  );
  return opens && { node: { kind: 'tag', name, text, opens }, end };
}

/** Links, images and headings become the same nodes that markup makes, and are treated alike. */
function openedNode(
  tag: string,
  typed: Fragment,
  { href, src, name, id = name, ...others }: Record<string, string | undefined>,
  rules: HtmlRules,
): Tag['opens'] {
  const attributes = id ? { ...others, id } : others;

  if (tag === 'img') {
    const target =
      src && rules.target({ value: src.trim(), typed: valueOf(typed, 'src'), role: 'image' });
    return target ? { kind: 'image', target, attributes } : undefined;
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
