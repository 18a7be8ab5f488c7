/** A page's tags. A slash nests them: a page about `garden/roses` is also about `garden`. */

import { caseKey } from '../../links/keys.js';
import { escapeHtml } from '../../text/escape.js';
import type { Budget } from '../Budget.js';
import { writeElement } from '../html/write.js';
import type { Context } from '../render/context.js';
import { textNode, type Hashtag, type Node } from '../tree.js';

const longestTag = 100;
const mostTags = 200;

/** Equal for two spellings of one tag. */
export function tagKey(name: string): string {
  return caseKey(tidied(name));
}

/** The tags above a tag, outermost first, and then itself. */
export function tagLineage(name: string): string[] {
  const parts = name.split('/');
  return parts.map((_, at) => parts.slice(0, at + 1).join('/'));
}

/** The node for a tag, unless nothing is left of its name or it is too long to be one. */
export function hashtag(typed: string, budget: Budget): Hashtag | undefined {
  const name = typed.length <= longestTag ? tidied(typed) : '';
  budget.spend('link');
  return name === '' ? undefined : { kind: 'hashtag', name };
}

/** Some tags in a row. */
export function hashtags(names: readonly string[], budget: Budget): Node[] {
  const nodes = names.flatMap((name) => hashtag(name, budget) ?? []);
  return nodes.flatMap((node) => [textNode(' '), node]).slice(1);
}

/** The tags in a text: between commas, or if it has none, between spaces. */
export function tagsIn(text: string): string[] {
  return text.split(text.includes(',') ? ',' : /\s+/);
}

/** Each tag once, as it was first spelled. */
export function distinctTags(names: Iterable<string>): string[] {
  const byKey = new Map<string, string>();
  for (const name of names) if (!byKey.has(tagKey(name))) byKey.set(tagKey(name), name);
  return [...byKey.values()].slice(0, mostTags);
}

/** A link to the pages that have a tag. */
export function renderHashtag({ name }: Hashtag, context: Context): string {
  if (context.within.length === 1) context.tags.push(name);
  const label = escapeHtml(`#${name}`);
  if (context.inLink) return label;
  return writeElement('a', { class: 'hashtag', href: context.site.tagHref(name) }, label);
}

/** A part of only dots would be lost from an address. */
function tidied(name: string): string {
  const parts = name.toWellFormed().normalize('NFC').trim().replace(/^#/, '').split('/');
  return parts
    .map((part) => part.replace(/\s+/g, ' ').trim())
    .filter((part) => /[^.]/.test(part))
    .join('/');
}
