import { syntaxTree } from '@codemirror/language';
import type { EditorState, Line, Text } from '@codemirror/state';
import { isImage } from '../../../links/endings.js';
import { fenced, heading, indentedBox, item, lineOf, quote, type Place } from './markdown-lines.js';
import { cellOf, span, type Range, type Reader, type Shape, type Slab } from './shapes.js';

type Rule = (place: Place) => Shape | Shape[];

const namedFile = /^!?\[\[([^|\]]+)(?:\|[^\]]*)?\]\]$/;
const containers = /^(?:Document|(?:Bullet|Ordered)List|ListItem|Blockquote|IndentedBox)$/;
/** The labels that a text defines links for, with their brackets. */
const definitions = new WeakMap<Text, ReadonlySet<string>>();

const whole =
  (look: string): Rule =>
  ({ node }) =>
    span(look, node);
const between =
  (look: string): Rule =>
  ({ node }) =>
    span(look, node, sizeOf(node.firstChild));
const eachLine =
  (look: string): Rule =>
  ({ lines }) =>
    lines().map((line) => lineOf(line, look));
const drawn: Rule = ({ node: { from, to }, typed }) =>
  typed().includes('\n') ? [] : { kind: 'drawn', from, to };

/** By the names of the parser's nodes. */
const rules: Partial<Record<string, Rule>> = {
  StrongEmphasis: between('strong'),
  Emphasis: between('em'),
  Strikethrough: between('del'),
  InlineCode: between('code'),
  Highlight: ({ node }) => span('mark', node, 2),
  Escape: ({ node }) => span('plain', node, 1, 0),
  Autolink: ({ node }) => span('link', node, 1),
  URL: ({ node }) => (/Link|Image/.test(node.parent?.name ?? '') ? [] : span('link', node)),
  Hashtag: whole('tag'),
  Comment: whole('aside'),
  HiddenText: whole('aside'),
  BlockMark: whole('aside'),
  Attributes: whole('aside'),
  Link: link,
  WikiLink: wikiLink,
  Image: (place) => (place.node.getChild('URL') ? drawn(place) : []),
  Embed: drawn,
  Maths: drawn,
  EmojiCode: drawn,
  Entity: drawn,
  HTMLTag: htmlTag,
  HardBreak: ({ node: { from, to } }) => ({ kind: 'sign', from, to: to - 1, text: '' }),
  HorizontalRule: ({ node, lines }) => lines().map((line) => lineOf(line, 'rule', [node])),
  ListItem: item,
  Blockquote: quote,
  FencedCode: fenced,
  CodeBlock: eachLine('pre'),
  MathsBlock: eachLine('pre'),
  HTMLBlock: eachLine('aside'),
  CommentBlock: eachLine('aside'),
  HiddenBlock: eachLine('aside'),
  LinkReference: eachLine('aside'),
  FrontMatter: eachLine('aside'),
  BoxLine: ({ node, lines }) =>
    node.parent?.name === 'IndentedBox' ? [] : lines().map((line) => lineOf(line, 'aside')),
  IndentedBox: indentedBox,
};

/** Reads Markdown from the tree that also colours it. */
export const markdownReader: Reader = {
  slabs(state) {
    const slabs: Slab[] = [];
    syntaxTree(state).iterate({
      enter({ name, from, to }) {
        const kind = name === 'Table' ? 'table' : isDrawn(name, { from, to }, state) && 'drawn';
        const line = kind && state.doc.lineAt(from);
        if (line && (kind === 'table' || line.from === from)) {
          slabs.push({ kind, from: line.from, to });
        }
        return containers.test(name);
      },
    });
    return slabs;
  },

  shapes(state, range) {
    const shapes: (Shape | Shape[])[] = [];
    syntaxTree(state).iterate({
      ...range,
      enter({ name, node }) {
        const rule = name.includes('Heading') ? heading : rules[name];
        const typed = (): string => state.sliceDoc(node.from, node.to);
        if (rule) {
          shapes.push(rule({ state, node, typed, lines: () => linesOf(state, node, range) }));
        }
        return name !== 'Image';
      },
    });
    return shapes.flat();
  },

  cells(row) {
    const bars = [...row.matchAll(/\\.|\[\[[^[\]]+\]\]|(\|)/g)].flatMap(({ 1: bar, index }) =>
      bar ? index : [],
    );
    const indent = /^[\s>]*/.exec(row)?.[0].length ?? 0;
    const starts = bars[0] === indent ? bars : [indent, ...bars];
    return starts.flatMap((from, at) => {
      const limit = starts[at + 1] ?? row.length;
      const isRest = at === starts.length - 1 && row.slice(from + 1).trim() === '';
      return isRest ? [] : cellOf(row, [from, limit], [Number(row[from] === '|'), 0]);
    });
  },
};

function isDrawn(name: string, { from, to }: Range, state: EditorState): boolean {
  if (name !== 'MathsBlock' && name !== 'FencedCode') return false;
  const opener = state.sliceDoc(from, Math.min(from + 20, to));
  const isClosed = /\n[ \t]*(?:\$\$|`{3,}|~{3,})\s*$/.test(
    state.sliceDoc(Math.max(to - 20, from), to),
  );
  return isClosed && (name === 'MathsBlock' || /^[`~]+ *(?:mermaid|math)\s/.test(opener));
}

function sizeOf(node: Range | null): number {
  return node ? node.to - node.from : 0;
}

function linesOf({ doc }: EditorState, node: Range, range: Range): Line[] {
  const lines: Line[] = [];
  const end = Math.min(node.to, range.to);
  for (let at = Math.max(node.from, range.from); at <= end; at = doc.lineAt(at).to + 1) {
    lines.push(doc.lineAt(at));
  }
  return lines;
}

function link({ state, node, typed }: Place): Shape[] {
  const [opener, closer] = node.getChildren('LinkMark');
  if (!opener || !closer || opener.to === closer.from) return [];
  if (/^\[\^[^\]]+\]$/.test(typed())) return [span('sup', node, 2, 1)];
  const hasTarget = node.getChild('URL') ?? node.getChild('LinkLabel');
  const isLink = hasTarget !== null || definedIn(state.doc).has(typed().toLowerCase());
  return isLink ? [span('link', node, 1, node.to - closer.from)] : [];
}

function definedIn(doc: Text): ReadonlySet<string> {
  const labels = (): string[] => doc.toString().match(/^ {0,4}\[[^[\]\n]+\](?=:)/gm) ?? [];
  const known = definitions.get(doc) ?? new Set(labels().map((each) => each.trim().toLowerCase()));
  definitions.set(doc, known);
  return known;
}

function wikiLink(place: Place): Shape | Shape[] {
  const { from, to } = place.node;
  const typed = place.typed();
  if (/^\[TOC\]|^\[\[_TOC_/.test(typed)) {
    return { kind: 'sign', from, to, text: 'Contents list', look: 'chip' };
  }
  if (isImage(namedFile.exec(typed)?.[1] ?? '') || /^\[\[(?:_TOSP_|include:)/.test(typed)) {
    return drawn(place);
  }
  const bar = typed.indexOf('|');
  return span('link', place.node, bar > 0 && bar < typed.length - 3 ? bar + 1 : 2, 2);
}

function htmlTag(place: Place): Shape | Shape[] {
  const { state, node } = place;
  const { from, to } = node;
  const typed = place.typed();
  if (/^<br ?\/?>$/i.test(typed)) return { kind: 'sign', from, to, text: '', look: 'break' };
  if (/^<img /i.test(typed)) return drawn(place);
  const [, slash, tag] = /^<(\/?)(u|sup|sub|kbd|mark|strong|em|del)>$/.exec(typed) ?? [];
  if (tag === undefined) return span('aside', node);
  const length = state.sliceDoc(to, state.doc.lineAt(to).to).indexOf(`</${tag}>`);
  const range = { from, to: to + length + typed.length + 1 };
  return slash || length < 0 ? [] : span(tag, range, typed.length, typed.length + 1);
}
