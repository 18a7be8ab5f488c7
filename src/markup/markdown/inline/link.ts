/** CommonMark's own links and images, and what other tools have added to them. */

import type { Token } from 'markdown-it';

import { splitAddress } from '../../../links/addresses.js';
import { endingOf, mediumOf } from '../../../links/endings.js';
import { decodeEntities } from '../../../text/characters.js';
import { embedNode } from '../../content/embed.js';
import { mediaNode, sizeOf } from '../../content/media.js';
import { addressTarget, markdownTarget, type Address } from '../../content/targets.js';
import type { Fragment } from '../../source/Fragment.js';
import { linkNode, textNode, type LinkNode, type Node, type Target } from '../../tree.js';
import { readDestination } from '../engine/destinations.js';
import type { Page } from '../page.js';

/** The empty link for a `link_open` token. */
export function openedLink(token: Token, passage: Fragment, page: Page): LinkNode | undefined {
  const target =
    token.markup === 'autolink'
      ? addressTarget(String(token.attrGet('href')))
      : targetOf(token, 'link', passage, page);
  return target && linkNode(target, [], { title: titleOf(token) });
}

/** What `![…](…)` shows: a picture, or by the file's ending a player or a page. */
export function imageNode(token: Token, passage: Fragment, page: Page): Node {
  const { address, size, title, spaced } = readDestination(String(token.attrGet('src')));
  const isPage = !spaced && endingOf(splitAddress(address).path) !== '';
  const target = targetOf(token, isPage ? 'embed' : 'image', passage, page);
  if (!target) return textNode(token.content);

  const words = altText(token);
  if (isPage && target.kind === 'wiki') {
    return embedNode(target, words || address, `![${token.content}](${address})`, page.findings);
  }
  // Obsidian puts the size after the last bar.
  const bar = words.lastIndexOf('|');
  const sizeInWords = bar < 0 ? undefined : sizeOf(words.slice(bar + 1));
  return mediaNode((spaced ? undefined : mediumOf(address)) ?? 'image', target, {
    alt: sizeInWords ? words.slice(0, bar).trim() : words,
    title: titleOf(token) ?? (title || undefined),
    ...(sizeOf(size) ?? sizeInWords),
  });
}

function targetOf(
  token: Token,
  kind: Address['role'] | 'embed',
  passage: Fragment,
  page: Page,
): Target | undefined {
  const href = String(token.attrGet(kind === 'link' ? 'href' : 'src'));
  const byReference = token.meta?.label !== undefined;
  if (byReference) {
    page.budget.spend('repeatedCharacter', href.length + (titleOf(token)?.length ?? 0));
  }

  const { address, start, end, spaced } = readDestination(href);
  const typed = (byReference ? page.source : passage).slice(start, end);
  const target = markdownTarget({ value: address, typed, role: kind === 'image' ? kind : 'link' });
  if (!spaced || target?.kind !== 'wiki') return target;
  const [before, after] = [kind === 'link' ? '[' : '![', `](${decodeEntities(address)})`];
  return { ...target, fallback: { kind: 'text', before, after } };
}

function titleOf(token: Token): string | undefined {
  return token.attrGet('title')?.toString();
}

function altText({ type, children, content }: Token): string {
  if (type === 'image') return (children ?? []).map(altText).join('');
  if (type === 'html_inline' || content.startsWith('!--(+)')) return '';
  return type.endsWith('break') ? '\n' : content;
}
