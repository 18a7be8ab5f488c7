/** The lists that the wiki writes where a page asks for them. */

import { escapeHtml } from '../../text/escape.js';
import type { Findings } from '../findings.js';
import { writeElement } from '../html/write.js';
import type { Context } from '../render/context.js';
import { textNode, type Generated, type Node } from '../tree.js';

/** The node for such a list. A page has one contents list, so asking again gives nothing. */
export function generated(kind: Generated['kind'], typed: string, findings: Findings): Node {
  const isRepeat = kind === 'contents' && findings.placesContents;
  findings.hasLooseBlocks = true;
  findings.placesContents ||= kind === 'contents';
  return isRepeat ? textNode('') : { kind, typed };
}

/** The pages beneath this one. They too are listed once. */
export function renderSubpages({ source, site, listed, inLink }: Context): string {
  if (inLink || listed.has(source.name)) return '';
  listed.add(source.name);
  const items = site
    .subpages(source.name)
    .map(({ href, label }) =>
      writeElement('li', {}, writeElement('a', { href }, escapeHtml(label))),
    );
  return items.length === 0 ? '' : writeElement('ul', { class: 'subpages' }, items.join(''));
}
