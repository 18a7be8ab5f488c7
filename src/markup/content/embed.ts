/** Something shown in place: a picture, a player, or another page or a part of it. */

import { isExternal } from '../../links/addresses.js';
import { mediumOf } from '../../links/endings.js';
import type { Spelling } from '../../links/references.js';
import { escapeHtml } from '../../text/escape.js';
import type { Findings } from '../findings.js';
import { writeElement } from '../html/write.js';
import type { Context } from '../render/context.js';
import { follow } from '../render/follow.js';
import type { Fragment } from '../source/Fragment.js';
import {
  linkNode,
  textNode,
  type Attributes,
  type Embed,
  type Node,
  type Target,
} from '../tree.js';
import { writeLink } from './link.js';
import { mediaNode, sizeAttributes, sizeOf } from './media.js';
import { writeProblem } from './problem.js';
import { addressTarget, namedTarget } from './targets.js';

const alignments = ['left', 'center', 'right'];

/** Gollum's options, which stand in one field with commas between them. */
const gollumOption = /^(?:(alt|width|height|align|class|style)\s*=\s*(.*)|frame|float)$/s;

/**
 * The node for what is embedded by name.
 *
 * @param inside The name, and any options after bars: `bed.png|100|A bed`.
 */
export function embedByName(
  inside: Fragment,
  typed: string,
  spelling: Spelling,
  findings: Findings,
): Node | undefined {
  const [field, rest] = inside.cut(/\|/);
  const name = withoutBackslash(field).trim();
  const options = rest.text.split(/\\?\|/).map((option) => option.trim());
  const medium = mediumOf(name.text);
  const isAddress = isExternal(name.text) && name.text.includes('//');
  const target = isAddress ? addressTarget(name.text) : namedTarget(name, spelling, !!medium);
  if (!target) return undefined;
  if (medium) return mediaNode(medium, target, mediaAttributes(options));

  const label = options.find((option) => option !== '' && !sizeOf(option)) ?? name.text;
  if (isAddress) return linkNode(target, [textNode(label)]);
  return embedNode(target, label, typed, findings);
}

/** A field before a bar. Authors escape the bar for a table's sake, and may leave it so elsewhere. */
export function withoutBackslash(field: Fragment): Fragment {
  return field.text.endsWith('\\') ? field.slice(0, field.text.length - 1) : field;
}

/** The node for a page, or a part of one, in place. */
export function embedNode(target: Target, label: string, typed: string, findings: Findings): Embed {
  findings.hasLooseBlocks = true;
  return { kind: 'embed', target, label, typed };
}

/** Whether a field holds nothing but options for a picture, and so is no label. */
export function isMediaOption(field: string): boolean {
  return sizeOf(field) !== undefined || gollumOption.test(field.split(',', 1)[0]?.trim() ?? '');
}

function mediaAttributes(fields: readonly string[]): Attributes {
  const attributes: Record<string, string | undefined> = {};
  for (const field of fields.filter((each) => each !== '')) {
    const size = sizeOf(field);
    if (size) Object.assign(attributes, size);
    else if (alignments.includes(field)) attributes.align = field;
    else if (!isMediaOption(field)) attributes.alt = field;
    else {
      for (const option of field.split(/,\s*(?=\w+\s*=|frame\b|float\b)/)) {
        const [, name, value = ''] = gollumOption.exec(option.trim()) ?? [];
        if (name === 'alt' || (name === 'align' && alignments.includes(value))) {
          attributes[name] = value;
        }
        if (name === 'width') Object.assign(attributes, sizeAttributes(value, undefined));
        if (name === 'height') Object.assign(attributes, sizeAttributes(undefined, value));
      }
    }
  }
  return attributes;
}

/** A page in place, with a link to where it comes from. Whatever cannot be shown ends in that link. */
export function renderEmbed({ target, label, typed }: Embed, context: Context): string {
  const to = follow(target, context);
  const link = writeLink(to, {}, escapeHtml(label), context);
  const isFile = to.kind === 'found' && to.page === undefined;
  if (isFile || to.kind === 'text' || context.inLink) return writeElement('p', {}, link);

  const included =
    to.kind === 'missing'
      ? { problem: 'There is no such page or file.' }
      : context.includes.render(target, to, context);
  if ('problem' in included) return writeProblem(typed, `${escapeHtml(included.problem)} ${link}`);
  const origin = writeElement('p', { class: 'embed-origin' }, link);
  return writeElement('div', { class: 'embed' }, origin + included.html);
}
