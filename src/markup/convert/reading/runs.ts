/** From the tree to the runs of one passage. */

import { percentDecode } from '../../../links/addresses.js';
import { bareReferences, type Origin } from '../../../links/references.js';
import { isBlock } from '../../html/vocabulary.js';
import type { Element, Image, LinkNode, Node, Player, Target } from '../../tree.js';
import {
  lineBreak,
  styles,
  usualTag,
  words,
  type Aim,
  type Conversion,
  type Run,
  type Style,
} from '../model.js';
import { tidied } from './tidy.js';

/** A conversion, while it reads. */
export interface Reader extends Conversion {
  /** The page as its links were typed for. */
  readonly from: Origin;
  /** What a place on the page itself will be called. */
  readonly idFor: (typed: string) => string;
}

interface Look {
  readonly styles: readonly Style[];
  readonly isCode: boolean;
}

/** The runs of some nodes. A block among them gets a line of its own. */
export function runsOf(nodes: readonly Node[], reader: Reader): Run[] {
  return tidied(collect(nodes, { styles: [], isCode: false }, reader));
}

/** Where a target leads, with the label that goes with that. Nothing, if it is only text. */
export function aimOf(target: Target, reader: Reader): { aim?: Aim; label?: string | undefined } {
  if (target.kind !== 'wiki') {
    const { href } = target;
    const id = /^#./.test(href) ? reader.idFor(percentDecode(href.slice(1))) : undefined;
    return { aim: { kind: 'address', href: id ? `#${encodeURIComponent(id)}` : href } };
  }
  const { readings, labels, fallback, href } = target;
  const references = bareReferences(readings);
  const lead = reader.lead(references, reader.from);
  if (!lead?.exists) {
    if (fallback) return fallback.kind === 'text' ? {} : aimOf(fallback, reader);
    if (href && (!lead || href.startsWith('/'))) return { aim: { kind: 'address', href } };
  }
  const at = lead?.reading ?? 0;
  const [typed = readings[0], { anchor } = readings[0]] = [references[at], readings[at]];
  return { aim: { kind: 'wiki', typed, anchor, lead }, label: labels?.[at] };
}

function collect(nodes: readonly Node[], look: Look, reader: Reader): Run[] {
  return nodes.flatMap((node) => {
    const runs = runsFor(node, look, reader);
    return isBlock(node) && node !== nodes[0] ? [lineBreak, ...runs] : runs;
  });
}

function runsFor(node: Node, look: Look, reader: Reader): Run[] {
  const { styles } = look;
  switch (node.kind) {
    case 'text':
    case 'tag':
      return [{ kind: look.isCode ? 'code' : 'text', text: node.text, styles }];
    case 'code':
    case 'diagram':
      return [{ kind: 'code', text: node.text, styles }];
    case 'maths':
      return [{ ...node, styles }];
    case 'hashtag':
      return [{ kind: 'tag', text: node.name, styles }];
    case 'unknown':
      reader.losses.add(`The undefined name “${node.name}” becomes text.`);
      return [{ kind: 'text', text: node.text, styles }];
    case 'link':
      return linkRuns(node, look, reader);
    case 'image':
    case 'player':
      return mediaRuns(node, look, reader);
    case 'element':
      return elementRuns(node, look, reader);
    default:
      return 'children' in node ? collect(node.children, look, reader) : [];
  }
}

function elementRuns({ tag, attributes, children }: Element, look: Look, reader: Reader): Run[] {
  if (tag === 'br') return [lineBreak];
  if (tag === 'input') return [words(attributes.checked === undefined ? '☐' : '☑')];
  if (attributes.color ?? attributes.face ?? attributes.size) {
    reader.losses.add('Colours and fonts are left out.');
  }
  const on = styles.filter((each) => each === usualTag(tag) || look.styles.includes(each));
  return collect(children, { styles: on, isCode: look.isCode || usualTag(tag) === 'code' }, reader);
}

function linkRuns({ target, attributes, children }: LinkNode, look: Look, reader: Reader): Run[] {
  const { styles } = look;
  const place = target.kind === 'address' ? /^#fn(ref)?:\d+$/.exec(target.href) : null;
  if (place) {
    reader.losses.add('Footnotes become a numbered list at the end, without links.');
    return place[1] ? [] : collect(children, { ...look, styles: [] }, reader);
  }
  const { aim, label: given } = aimOf(target, reader);
  const typed = collect(children, { ...look, styles: [] }, reader);
  const label = given === undefined ? typed.flatMap(unlinked) : [words(given)];
  if (label.length === 0) reader.losses.add('Links without a label are left out.');
  if (aim) return [{ kind: 'link', aim, label, tip: attributes.title, styles }];
  return asTyped(target, collect(children, look, reader));
}

function mediaRuns(node: Image | Player, look: Look, reader: Reader): Run[] {
  const source = node.kind === 'image' ? node : node.children.find((each) => 'target' in each);
  const { alt = node.attributes['aria-label'] ?? '', width = '', height, title } = node.attributes;
  if (!source) return [];
  const { aim } = aimOf(source.target, reader);
  if (!aim) return asTyped(source.target, [words(alt)]);
  const size = width + (height === undefined ? '' : `x${height}`);
  return [
    { kind: 'media', aim, alt: alt.replace(/\s+/g, ' '), size, tip: title, styles: look.styles },
  ];
}

function unlinked(run: Run): readonly Run[] {
  return run.kind === 'link' ? run.label : [run];
}

/** What only looked like a link is shown with its brackets. */
function asTyped(target: Target, label: Run[]): Run[] {
  const signs = target.kind === 'wiki' ? target.fallback : undefined;
  return signs?.kind === 'text' ? [words(signs.before), ...label, words(signs.after)] : label;
}
