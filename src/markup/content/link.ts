import { isExternal } from '../../links/addresses.js';
import type { Attributes, Image, LinkNode } from '../tree.js';
import type { Resolved, Resolver } from '../render/resolve.js';
import { escapeHtml, writeElement } from '../html/write.js';

/** Where a link or image stands. */
export interface LinkContext {
  readonly resolve: Resolver;
  /** Links cannot nest, so within one the others show only their labels. */
  readonly inLink: boolean;
}

/** A link round its label, which is HTML already. */
export function renderLink(link: LinkNode, label: string, context: LinkContext): string {
  return writeLink(context.resolve(link.target), link.attributes, label, context);
}

/** An image, or if its file is missing, words that stand for it. */
export function renderImage({ target, attributes }: Image, context: LinkContext): string {
  const resolved = context.resolve(target);
  if (resolved.kind === 'address' || resolved.kind === 'found') {
    return writeElement('img', { src: resolved.href, alt: '', ...attributes });
  }
  const { id, alt = '' } = attributes;
  const name = target.kind === 'wiki' ? target.candidates[0].target : target.href;
  const shownAsTyped = resolved.kind === 'text' && resolved.after !== undefined;
  return writeLink(resolved, { id }, escapeHtml(alt === '' && !shownAsTyped ? name : alt), context);
}

function writeLink(
  to: Resolved,
  attributes: Attributes,
  given: string,
  { inLink }: LinkContext,
): string {
  const label = to.label === undefined ? given : escapeHtml(to.label);
  if (to.kind === 'text') return escapeHtml(to.before ?? '') + label + escapeHtml(to.after ?? '');
  if (inLink) return label;

  const { href } = to;
  switch (to.kind) {
    case 'address': {
      const look = isExternal(href) ? 'external' : undefined;
      return writeElement('a', { class: look, href, ...attributes }, label);
    }
    case 'missing':
      return writeElement('a', { class: 'missing', href, ...attributes }, `${label}<sup>?</sup>`);
    case 'found': {
      const mark = to.recent ? writeElement('span', { class: 'recent' }, '*') : '';
      return writeElement('a', { href, ...attributes }, label) + mark;
    }
  }
}
