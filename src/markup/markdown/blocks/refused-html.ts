/** HTML that we do not allow. What a browser would have shown of it is kept. */

import { isExternal } from '../../../links/addresses.js';
import { addressTarget } from '../../content/targets.js';
import { tagAt } from '../../html/read-tag.js';
import { safeAttributes } from '../../html/sanitise.js';
import { refusedTags } from '../../html/vocabulary.js';
import { endOf, matchAt } from '../../source/offsets.js';
import { linkNode, textNode, type Node } from '../../tree.js';
import type { Page } from '../page.js';

/** The elements whose content is not for readers, each with its end or else its next start. */
const unseen: Partial<Record<string, RegExp>> = {
  script: /<(\/?)script\b[^<>]*>/gi,
  style: /<(\/?)style\b[^<>]*>/gi,
};

/** What takes the place of such a tag, if there is one at this offset. */
export function readRefusedTag(
  html: string,
  start: number,
  page: Page,
): { node: Node; end: number } | undefined {
  const tag = tagAt(html, start);
  if (!tag || !refusedTags.has(tag.name)) return undefined;
  // A bare `<option>` or `<path>` that nothing closes stands for something that the reader fills in.
  if (!tag.hasAttributes && !endTagsOf(page).has(tag.name)) return undefined;
  page.budget.spend('node');

  const closer = tag.isEnd ? undefined : unseen[tag.name];
  const next = closer && matchAt(closer, html, tag.end);
  const end = next?.[1] === '/' ? endOf(next) : tag.end;
  const isFrame = tag.name === 'iframe' && tag.hasAttributes;
  return { node: isFrame ? linkToFrame(tag.text, page) : textNode(''), end };
}

function linkToFrame(startTag: string, { budget }: Page): Node {
  budget.spend('sanitisedTag');
  const { src = '', title = '' } = safeAttributes(startTag);
  const address = src.trim();
  const target = isExternal(address) ? addressTarget(address) : undefined;
  return target ? linkNode(target, [textNode(title.trim() || address)]) : textNode('');
}

function endTagsOf(page: Page): ReadonlySet<string> {
  const tags = (): string[] => page.source.text.match(/(?<=<\/)[a-z]+(?=\s*>)/gi) ?? [];
  return (page.endTags ??= new Set(tags().map((name) => name.toLowerCase())));
}
