/** From a page's text to its plain form, with what its tree leaves out: comments and front matter. */

import { Anchors } from '../../../links/Anchors.js';
import { OverBudget } from '../../Budget.js';
import { assignAnchors, headingId } from '../../content/anchors.js';
import { frontMatterLength } from '../../markdown/blocks/front-matter.js';
import { parse, type Document } from '../../parse.js';
import { findHidden } from '../../pwp/passes/find-hidden.js';
import { walk, type Node } from '../../tree.js';
import type { Source } from '../../types.js';
import type { Block, Conversion, Plain } from '../model.js';
import { blocksOf } from './blocks.js';
import type { Reader } from './runs.js';

/** A comment's place is found by parsing the text before it. After this many characters, the rest go last. */
const mostReparsed = 4_000_000;

/** @throws {OverBudget} */
export function readPage(source: Source, conversion: Conversion): Plain {
  const document = parse(source, conversion.settings);
  if (document.unformatted) throw new OverBudget();
  const { nodes, title, aliases } = document;
  noteLosses(source, document, conversion);
  const reader = { ...conversion, from: source, idFor: idsOf(nodes, source, conversion) };

  const blocks: Block[][] = [otherFields(source, document, conversion)];
  let [done, reparsed] = [0, 0];
  for (const { offset, text } of commentsIn(source, document)) {
    if (text.trim() === '') continue;
    reparsed += offset;
    if (reparsed > mostReparsed) conversion.losses.add('Some invisible comments move to the end.');
    const at = reparsed > mostReparsed ? nodes.length : countBefore(offset, source, conversion);
    blocks.push(blocksOf(nodes.slice(done, at), reader), [{ kind: 'hidden', text: text.trim() }]);
    done = Math.max(done, at);
  }
  return { title, aliases, blocks: [...blocks.flat(), ...blocksOf(nodes.slice(done), reader)] };
}

/** The reader for nodes that come from no page. */
export function readerFor(conversion: Conversion): Reader {
  return { ...conversion, from: conversion.page, idFor: (typed) => typed };
}

function commentsIn({ text, format }: Source, { comments }: Document): Document['comments'] {
  if (format === 'md') return comments.toSorted((a, b) => a.offset - b.offset);
  return [...findHidden(text)]
    .filter(({ kind }) => kind === 'comment')
    .map(({ start, end }) => ({ offset: start, text: text.slice(start + 3, end - 3) }));
}

function countBefore(offset: number, source: Source, { settings }: Conversion): number {
  const { nodes } = parse({ ...source, text: source.text.slice(0, offset) }, settings);
  const isNotes = (node: Node): boolean =>
    node.kind === 'element' && node.attributes.class === 'footnotes';
  return nodes.filter((node) => !isNotes(node)).length;
}

function otherFields({ text }: Source, { nodes }: Document, { losses }: Conversion): Block[] {
  const yaml = text.slice(0, frontMatterLength(text)).trimEnd().split('\n').slice(1, -1).join('\n');
  const hasOthers = /^(?!(?:title|tags?|categories|alias(?:es)?):)[^\s#-]/im.test(yaml);
  if (nodes[0]?.kind !== 'properties' || !hasOthers) return [];
  losses.add('Front matter other than title, aliases and tags becomes an invisible comment.');
  return [{ kind: 'hidden', text: yaml }];
}

function noteLosses(source: Source, { nodes }: Document, { losses, settings }: Conversion): void {
  walk(nodes, (node) => {
    const id = 'attributes' in node ? node.attributes.id : undefined;
    if (id === undefined || /^fn(?:ref)?:/.test(id)) return;
    losses.add('Anchors that were set by hand are left out, so links to them lead to the top.');
  });
  const used = source.format === 'pwp' ? source.text.matchAll(/\{(?:\{|v\w*:)([^{}]+)\}/gi) : [];
  for (const [, name = ''] of used) {
    if (!Object.hasOwn(settings.variables, name.trim())) continue;
    losses.add(`The variable “${name.trim()}” becomes its present value.`);
  }
}

/** Each markup has its own ids for headings. */
function idsOf(nodes: readonly Node[], source: Source, { format }: Conversion): Reader['idFor'] {
  const anchors = new Anchors(assignAnchors(nodes, source.format));
  const repeats = new Map<string, number>();
  const ids = new Map<string | undefined, string>();
  for (const { id, text } of anchors.all.filter(({ level }) => level > 0)) {
    const first = headingId(text, format);
    const repeat = repeats.get(first) ?? 0;
    repeats.set(first, repeat + 1);
    ids.set(id, headingId(text, format, repeat));
  }
  return (typed) => ids.get(anchors.find(typed)?.id) ?? typed;
}
