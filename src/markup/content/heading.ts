import { anchorSuffix } from '../../links/addresses.js';
import { writeElement } from '../html/write.js';
import type { Context } from '../render/context.js';
import type { Heading } from '../tree.js';

/** A heading, with an empty link to itself. */
export function renderHeading({ level, attributes, children }: Heading, context: Context): string {
  const href = anchorSuffix(attributes.id);
  const selfLink = context.inLink
    ? ''
    : writeElement('a', { class: 'anchor', href, 'aria-label': 'Link to this section' });
  return writeElement(`h${level}`, attributes, context.render(children, context) + selfLink);
}
