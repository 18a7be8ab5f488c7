/** `{#id .class width="100"}`, after a block, a picture or a link. Only an id and a size have an effect. */

import { sizeAttributes } from '../../content/media.js';
import type { Node } from '../../tree.js';
import { leaf, type Construct } from '../engine/construct.js';
import type { Marks } from '../page.js';
import { readMarksLine, takeLastMarks } from './marks.js';

const value = String.raw`"[^"\n{}]*"|'[^'\n{}]*'|[^\s"'{}]+`;
const name = String.raw`[\p{L}_][\p{L}\p{N}_:.-]*`;

/** Any other name would make attributes of `{x=1}`, which is more often mathematics or code. */
const known = String.raw`(?:data|aria)-[\w-]+|width|height|style|target|title|align|loading|class|id|rel|lang|download|type`;
const item = String.raw`[#.]${name}|#\d[\w-]*|(?:${known})=(?:${value})|data-[\w-]+|download`;
const list = String.raw`\{:? *((?:${item})(?: +(?:${item})){0,15}) *\}`;
const eachItem = new RegExp(String.raw`([#.])(\S+)|([\w-]+)=(${value})`, 'gu');

/** The attribute lists of kramdown, Python-Markdown, pandoc and markdown-it-attrs. */
export const attributes: Construct = {
  block: {
    starts: '{',
    pattern: new RegExp(`^${list}$`, 'u'),
    read: ([, items = ''], at) => readMarksLine(attributesIn(items), at),
  },
  inline: {
    starts: '{',
    pattern: new RegExp(String.raw`(?<![{$])${list}`, 'uy'),
    read: leaf(([, items = ''], place) => {
      const given = attributesIn(items);
      const before = place.siblings.at(-1);
      if (place.inCode || !before) return undefined;
      const endsHeading = place.isLast && place.block?.kind === 'heading';
      if ((before.kind !== 'text' || before.code !== undefined) && !(endsHeading && given.id)) {
        place.siblings.splice(-1, 1, withAttributes(before, given));
        return [];
      }
      const isApart = before.kind === 'text' && before.text !== before.text.trimEnd();
      return endsHeading || (place.isLast && isApart) ? takeLastMarks(given, place) : undefined;
    }),
  },
};

interface Given extends Marks {
  readonly values: ReadonlyMap<string, string>;
}

function attributesIn(items: string): Given {
  const classes: string[] = [];
  const values = new Map<string, string>();
  for (const [, sign, word = '', key = 'id', text = word] of items.matchAll(eachItem)) {
    if (sign === '.') classes.push(...word.split('.'));
    else values.set(key, text.replace(/^(["'])(.*)\1$/, '$2'));
  }
  const id = values.get('id');
  return { id: id === '' ? undefined : id, classes, values };
}

function withAttributes(node: Node, { id, values }: Given): Node {
  if (!('attributes' in node)) return node;
  const isMedia = node.kind === 'image' || node.kind === 'player';
  const size = isMedia ? sizeAttributes(values.get('width'), values.get('height')) : {};
  const align = isMedia ? /^(?:left|right)$/.exec(values.get('align') ?? '')?.[0] : undefined;
  return {
    ...node,
    attributes: {
      ...node.attributes,
      ...size,
      align: align ?? node.attributes.align,
      id: id ?? node.attributes.id,
    },
  };
}
