/** One kind of callout, however it was spelled. */

import { escapeHtml } from '../../text/escape.js';
import { writeElement } from '../html/write.js';
import type { Context } from '../render/context.js';
import { element, type Callout, type Node } from '../tree.js';
import { calloutLook, calloutName } from './callout-types.js';

/** An empty callout, and the list that is to hold its title. Without a title it shows its type. */
export function callout(type: string, fold?: Callout['fold']): { node: Callout; title: Node[] } {
  const title = element('span');
  const node: Callout = { kind: 'callout', type: type.toLowerCase(), fold, children: [title] };
  return { node, title: title.children };
}

/** How a `+` or `-` after its type folds a callout. */
export function foldOf(sign: string | undefined): Callout['fold'] {
  if (!sign) return undefined;
  return sign === '+' ? 'open' : 'closed';
}

/** The reverse of `foldOf`. */
export function signOf(fold: Callout['fold']): string {
  return fold ? { open: '+', closed: '-' }[fold] : '';
}

/** A quote with a title, or if it folds, a `<details>`. */
export function renderCallout({ type, fold, children }: Callout, context: Context): string {
  const [holder, ...body] = children;
  const typed = holder && 'children' in holder ? context.render(holder.children, context) : '';
  const title = writeElement(
    'strong',
    holder?.kind === 'element' ? holder.attributes : {},
    typed.trim() || escapeHtml(calloutName(type)),
  );
  const content =
    writeElement(fold ? 'summary' : 'p', { class: 'alert-title' }, title) +
    context.render(body, context);
  const look = `alert alert-${calloutLook(type)}`;
  const open = fold === 'open' ? '' : undefined;
  return writeElement(fold ? 'details' : 'blockquote', { class: look, open }, content);
}
