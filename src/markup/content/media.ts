/** Pictures, films and sounds. */

import { isExternal, percentDecode } from '../../links/addresses.js';
import { uploadFolder, type Medium } from '../../links/endings.js';
import { escapeHtml } from '../../text/escape.js';
import { writeElement } from '../html/write.js';
import type { Context } from '../render/context.js';
import { follow } from '../render/follow.js';
import type { Attributes, Image, MediaSource, Node, Player, Target } from '../tree.js';
import { writeLink } from './link.js';

const length = String.raw`\d{1,5}(?:px|%|em)?`;
const size = new RegExp(`^(?=.)(${length})?(?:x(${length})?)?$`);
const pixelsPerEm = 16;

/** A picture or a player for one file. */
export function mediaNode(medium: Medium, target: Target, attributes: Attributes): Node {
  if (medium === 'image') return { kind: 'image', target, attributes };
  const { alt, width, height, title } = attributes;
  return player(medium, target, {
    width,
    height,
    title,
    'aria-label': alt === '' ? undefined : alt,
  });
}

/** A player, perhaps with its first source. */
export function player(
  medium: Player['medium'],
  target: Target | undefined,
  attributes: Attributes,
): Player {
  const children: Node[] = target ? [{ kind: 'source', target, attributes: {} }] : [];
  return { kind: 'player', medium, attributes, children };
}

/** The attributes for `100`, `100x50`, `x50` or `50%`, if the text is such a size. */
export function sizeOf(text: string): Attributes | undefined {
  const [, width, height] = size.exec(text.trim()) ?? [];
  return (width ?? height) === undefined ? undefined : sizeAttributes(width, height);
}

/** The attributes for lengths as authors type them. What is no length is left out. */
export function sizeAttributes(width: string | undefined, height: string | undefined): Attributes {
  const given = Object.entries({ width, height }).flatMap(([name, value = '']) => {
    const [, number, unit] = /^(\d{1,5})(px|%|em)?$/.exec(value) ?? [];
    if (number === undefined) return [];
    const pixels = String(Number(number) * (unit === 'em' ? pixelsPerEm : 1));
    return [[name, unit === '%' ? value : pixels] as const];
  });
  return Object.fromEntries(given);
}

/** An image, or if its file is missing, words that stand for it. */
export function renderImage({ target, attributes }: Image, context: Context): string {
  const to = follow(target, context);
  if (to.kind === 'address' || to.kind === 'found') {
    return writeElement('img', { src: to.href, alt: '', ...attributes });
  }
  // Something beside the wiki may serve an address from the root.
  if (to.kind === 'missing' && to.isAsTyped) {
    return writeElement('img', { src: to.href, alt: nameOf(target), ...attributes });
  }
  const { id, alt = '' } = attributes;
  const shownAsTyped = to.kind === 'text' && to.after !== undefined;
  const label = alt === '' && !shownAsTyped ? nameOf(target) : alt;
  return writeLink(to, { id }, escapeHtml(label), context);
}

/** A player for the sources that the wiki holds. It loads nothing from another host, but links there. */
export function renderPlayer({ medium, attributes, children }: Player, context: Context): string {
  const sources = children.filter((child) => child.kind === 'source');
  const playable = sources.flatMap(({ target, attributes: { type } }) => {
    const src = addressOf(target, context);
    return src === undefined || isExternal(src) ? [] : writeElement('source', { src, type });
  });
  const words = context.render(
    children.filter(({ kind }) => kind !== 'source'),
    context,
  );
  if (playable.length > 0) {
    const controls = { controls: '', preload: 'metadata' };
    return writeElement(medium, { ...attributes, ...controls }, playable.join('') + words);
  }
  const [{ target } = { target: undefined }] = sources;
  if (!target) return words;
  const { id } = attributes;
  return writeLink(follow(target, context), { id }, escapeHtml(nameOf(target)), context) + words;
}

/** One of the files that a `<picture>` chooses among. */
export function renderSource({ target, attributes }: MediaSource, context: Context): string {
  const srcset = addressOf(target, context);
  const { type, media } = attributes;
  return srcset === undefined ? '' : writeElement('source', { srcset, type, media });
}

function addressOf(target: Target, context: Context): string | undefined {
  const to = follow(target, context);
  return to.kind === 'found' || to.kind === 'address' ? to.href : undefined;
}

function nameOf(target: Target): string {
  if (target.kind !== 'wiki') return target.href;
  const [{ spelling, text }] = target.readings;
  return (spelling.startsWith('upload') ? uploadFolder : '') + percentDecode(text);
}
