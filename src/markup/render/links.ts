import { anchorSuffix, isExternal } from '../addresses.js';
import type { Attributes, Image, LinkNode, Target, WikiTarget } from '../tree.js';
import type { Site } from '../types.js';
import { escapeHtml, writeElement } from './write.js';

/** Where a link or image stands. */
export interface LinkContext {
  readonly site: Site;
  /** Links cannot nest, so within one the others show only their labels. */
  readonly inLink: boolean;
}

/** What a target turns out to be on this site. */
type Resolved =
  | { kind: 'address'; href: string }
  | { kind: 'found'; href: string; recent: boolean; label: string | undefined }
  | { kind: 'missing'; href: string; name: string; label: string | undefined }
  | { kind: 'text'; before: string; after: string };

/** A link round its label, which is HTML already. */
export function renderLink(link: LinkNode, label: string, context: LinkContext): string {
  return writeLink(resolve(link.target, context.site), link.attributes, label, context);
}

/** An image, or if its file is missing, a link that says so. */
export function renderImage({ target, attributes }: Image, context: LinkContext): string {
  const resolved = resolve(target, context.site);
  if (resolved.kind === 'address' || resolved.kind === 'found') {
    return writeElement('img', { src: resolved.href, alt: '', ...attributes });
  }
  const { id, alt = '' } = attributes;
  const label = alt === '' && resolved.kind === 'missing' ? resolved.name : alt;
  return writeLink(resolved, { id }, escapeHtml(label), context);
}

function writeLink(
  to: Resolved,
  attributes: Attributes,
  given: string,
  { inLink }: LinkContext,
): string {
  const label = 'label' in to && to.label !== undefined ? escapeHtml(to.label) : given;
  if (to.kind === 'text') return escapeHtml(to.before) + label + escapeHtml(to.after);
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

function resolve(target: Target, site: Site): Resolved {
  if (target.kind === 'address') return target;
  return find(target, site) ?? target.fallback ?? missing(target, site);
}

function find({ candidates, labels }: WikiTarget, site: Site): Resolved | undefined {
  for (const [index, { kind, target, anchor }] of candidates.entries()) {
    const found = kind === 'page' ? site.page(target) : site.file(target);
    if (!found) continue;
    const href = found.href + anchorSuffix(anchor);
    return { kind: 'found', href, recent: found.recent, label: labels?.[index] };
  }
  return undefined;
}

function missing({ candidates: [{ kind, target }], labels }: WikiTarget, site: Site): Resolved {
  const href = kind === 'page' ? site.missingPageHref(target) : site.missingFileHref(target);
  return { kind: 'missing', href, name: target, label: labels?.[0] };
}
