/** What a page says of itself in YAML, between lines of `---` at its top. */

import type { Flavour } from '../../../links/endings.js';
import { problemNode } from '../../content/problem.js';
import { hashtags, tagsIn } from '../../content/tags.js';
import { noteAliases, noteTitle, type Work } from '../../findings.js';
import { MappedText } from '../../source/MappedText.js';
import { element, textNode, type Node } from '../../tree.js';
import { wikiLinkNode } from '../inline/wiki-link.js';
import { readFields, type Field, type Value } from './yaml-fields.js';

/** Needs a `key:` on its first line that is no comment, or a rule and a heading would pass for it. */
const frontMatter =
  /^(---[ \t]*\n)(?=(?:#.*\n|\n){0,20}(?!- )[^\s:#][^\n:]*:\s)([^]*?\n)(?:---|\.\.\.)[ \t]*(?=\n|$)/;

const titleKeys = ['title'];
const tagKeys = ['tags', 'tag', 'categories'];
const aliasKeys = ['aliases', 'alias'];
const rankKeys = ['order', 'weight', 'sidebar_position'];

/** Where a page's first line after its front matter starts. */
export function frontMatterLength(text: string): number {
  const yaml = frontMatter.exec(text)?.[0];
  return yaml === undefined ? 0 : Math.min(yaml.length + 1, text.length);
}

/** Notes a page's title and aliases. Gives the nodes for its tags and other fields, and the text after. */
export function readFrontMatter(
  source: MappedText,
  flavour: Flavour | undefined,
  work: Work,
): { nodes: Node[]; body: MappedText } {
  const [whole, opener = '', yaml = ''] = frontMatter.exec(source.text) ?? [];
  const fields = whole === undefined ? undefined : readFields(yaml, flavour === 'gitit');
  if (whole === undefined || fields === undefined) return { nodes: [], body: source };
  const body = source.rewrite([{ start: 0, end: whole.length, text: '' }]);

  if ('problem' in fields) {
    const { problem, line } = fields;
    const offset = whole.split('\n', line).join('\n').length + 1;
    work.findings.flaws.push({ message: `broken front matter: ${problem}`, offset });
    const reason = `The front matter cannot be read, at line ${line + 1}: ${problem}`;
    return { nodes: [{ kind: 'properties', children: [problemNode(whole, reason)] }], body };
  }

  const textsOf = (keys: readonly string[], split: (text: string) => string[]): string[] =>
    fields
      .filter((field) => isAmong(keys, field))
      .flatMap(({ values, isList }) => values.flatMap(({ text }) => (isList ? text : split(text))));
  noteTitle(work.findings, textsOf(titleKeys, (text) => [text]).join(', '));
  noteAliases(
    work.findings,
    textsOf(aliasKeys, (text) => text.split(',')),
  );
  work.findings.rank = textsOf(rankKeys, (text) => /^-?\d{1,15}(?:\.\d+)?$/.exec(text) ?? []).map(
    Number,
  )[0];
  // Wiki.js lets a tag hold spaces, and never parts tags by them.
  const isWikiJs = fields.some(({ key }) => key === 'dateCreated');
  const tagNames = textsOf(tagKeys, isWikiJs ? (text) => text.split(',') : tagsIn);
  const tags = hashtags(tagNames, work.budget);

  const rows = fields
    .filter((field) => !isAmong([...titleKeys, ...tagKeys], field) && field.values.length > 0)
    .map((field) => rowOf(field, (value) => valueNode(value, source, opener.length, work)));
  const summary = element('summary', [textNode('Properties')]);
  const table = element('table', [element('tbody', rows)]);
  const folded = element('details', [summary, table], { class: 'properties' });
  const nodes: Node[] = rows.length > 0 ? [{ kind: 'properties', children: [folded] }] : [];
  return {
    nodes: tags.length > 0 ? [...nodes, element('p', tags, { class: 'tags' })] : nodes,
    body,
  };
}

function isAmong(keys: readonly string[], { key, isNested }: Field): boolean {
  return !isNested && keys.includes(key.toLowerCase());
}

function rowOf({ key, values, isNested }: Field, nodeFor: (value: Value) => Node): Node {
  const nodes = values.flatMap((value) => [textNode(', '), nodeFor(value)]).slice(1);
  const name = element('th', [textNode(key)], { scope: 'row' });
  return element('tr', [name, element('td', isNested ? [element('pre', nodes)] : nodes)]);
}

/** In Obsidian, a value that is a wiki link is one. */
function valueNode({ text, offset }: Value, source: MappedText, start: number, work: Work): Node {
  work.budget.spend('node');
  const typed = source.slice(start + offset, start + offset + text.length);
  if (!/^\[\[[^[\]\n]+\]\]$/.test(text) || typed.text !== text) return textNode(text);
  work.budget.spend('link');
  return wikiLinkNode(typed) ?? textNode(text);
}
