import { isExternal } from '../../links/addresses.js';
import { escapeHtml } from '../../text/escape.js';
import { writeElement } from '../html/write.js';
import type { Context } from '../render/context.js';
import { follow, type Followed } from '../render/follow.js';
import type { Attributes, LinkNode } from '../tree.js';

const missingMark = writeElement('sup', { title: 'This does not exist yet' }, '?');
const recentMark = writeElement(
  'span',
  { class: 'recent', title: 'Changed in the last three days' },
  '*',
);

/** A link round its label. */
export function renderLink({ target, attributes, children }: LinkNode, context: Context): string {
  const label = context.render(children, { ...context, inLink: true });
  return writeLink(follow(target, context), attributes, label, context);
}

/** A link to where a target has led, round a label that is HTML already. */
export function writeLink(
  to: Followed,
  attributes: Attributes,
  given: string,
  { inLink }: Context,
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
      return writeElement('a', { class: 'missing', href, ...attributes }, `${label}${missingMark}`);
    case 'found': {
      const mark = to.recent ? recentMark : '';
      return writeElement('a', { href, ...attributes }, label) + mark;
    }
  }
}
