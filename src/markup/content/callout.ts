/** One kind of callout, however it was spelled. */

import { escapeHtml, writeElement } from '../html/write.js';
import type { Context } from '../render/context.js';
import { element, type Callout, type Node } from '../tree.js';

/** GitHub's five kinds, and the types of other tools that look like each. Any other type is a note. */
const looks = {
  note: 'note info todo abstract summary tldr details',
  tip: 'tip hint success check done',
  important: 'important example',
  warning: 'warning attention question help faq',
  caution: 'caution danger error failure fail missing bug',
  quote: 'quote cite',
};

const lookOf = new Map(
  Object.entries(looks).flatMap(([look, types]) => types.split(' ').map((type) => [type, look])),
);

/** An empty callout, and the list that is to hold its title. Without a title it shows its type. */
export function callout(type: string, fold?: Callout['fold']): { node: Callout; title: Node[] } {
  const title = element('span');
  const node: Callout = { kind: 'callout', type: type.toLowerCase(), fold, children: [title] };
  return { node, title: title.children };
}

/** Whether some tool gives this type a look of its own. */
export function isCalloutType(type: string): boolean {
  return lookOf.has(type.toLowerCase());
}

/** A quote with a title, or if it folds, a `<details>`. */
export function renderCallout({ type, fold, children }: Callout, context: Context): string {
  const [holder, ...body] = children;
  const typed = holder && 'children' in holder ? context.render(holder.children, context) : '';
  const title = writeElement(
    'strong',
    holder?.kind === 'element' ? holder.attributes : {},
    typed.trim() || escapeHtml(nameOf(type)),
  );
  const content =
    writeElement(fold ? 'summary' : 'p', { class: 'alert-title' }, title) +
    context.render(body, context);
  const look = `alert alert-${lookOf.get(type) ?? 'note'}`;
  const open = fold === 'open' ? '' : undefined;
  return writeElement(fold ? 'details' : 'blockquote', { class: look, open }, content);
}

function nameOf(type: string): string {
  if (type === 'faq' || type === 'tldr') return type.toUpperCase();
  return type.charAt(0).toUpperCase() + type.slice(1).replaceAll('-', ' ');
}
