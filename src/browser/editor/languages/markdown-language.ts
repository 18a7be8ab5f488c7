// Colours are a hint, so these patterns are looser than the server's, and leave the last word to the preview.
import { defineLanguageFacet, Language } from '@codemirror/language';
import { tags, type Tag } from '@lezer/highlight';
import { GFM, parser, type BlockContext, type Line, type MarkdownConfig } from '@lezer/markdown';

/** Each with the character that it starts with. */
const inlineForms: readonly (readonly [
  name: string,
  start: string,
  pattern: RegExp,
  style: Tag,
])[] = [
  ['Embed', '!', /!\[\[[^[\]\n]+\]\]/y, tags.link],
  ['WikiLink', '[', /\[\[[^[\]\n]+\]\]|\[TOC\]/y, tags.link],
  ['CalloutType', '[', /\[![\w-]+\][-+]?(?![([])/y, tags.processingInstruction],
  ['Maths', '$', /\$\$[^$]+\$\$|\$`[^`]+`\$|(?<!\w)\$(?!\s)[^$`\n]+(?<!\s)\$(?!\w)/y, tags.string],
  ['Hashtag', '#', /(?<!\S)#(?=[\d_/-]*\p{L})[\p{L}\p{N}_/-]+/uy, tags.labelName],
  [
    'Highlight',
    '=',
    /(?<![\w=])==(?![\s=])[^\n]{1,500}?(?<![\s=])==(?![\w=])/y,
    tags.special(tags.content),
  ],
  ['EmojiCode', ':', /(?<![\w:]):[a-z+][\w+-]*:(?!\w)/y, tags.atom],
  ['HiddenText', '%', /%%[^]*?%%/y, tags.comment],
  ['BlockMark', '^', /(?<=\s)\^[A-Za-z\d-]+$|\^\[[^[\]]+\]/y, tags.labelName],
  ['Attributes', '{', /\{:? *(?:[#.]\w|width=|height=)[^{}\n]*\}/y, tags.processingInstruction],
];

/** A line that opens a callout or a tab whose body is indented. */
const indentedBox = /^(?:(?:!!!|\?\?\?\+?) +[\w-]|===[+!]* +")/;

/** A line that opens or closes any other callout. */
const boxLine = /^(?::{3,}(?: ?[a-z{]|\s*$)|\{% (?:end)?hint\b)/i;

/** Blocks that run to a closing line, whatever is between. */
const fencedForms = [
  {
    name: 'FrontMatter',
    opens: /^---\s*$/,
    closes: /^(?:---|\.\.\.)\s*$/,
    style: tags.comment,
    isAtTop: true,
  },
  { name: 'HiddenBlock', opens: /^%%(?!.*%%)/, closes: /%%/, style: tags.comment, isAtTop: false },
  { name: 'MathsBlock', opens: /^\$\$\s*$/, closes: /\$\$/, style: tags.string, isAtTop: false },
];

const restOf = (line: Line): string => line.text.slice(line.pos);

function addBlock(block: BlockContext, line: Line, name: string, start: number): true {
  const end = block.lineStart + line.text.length;
  block.nextLine();
  block.addElement(block.elt(name, start, end));
  return true;
}

const forms: MarkdownConfig = {
  defineNodes: [
    ...inlineForms.map(([name, , , style]) => ({ name, style })),
    ...fencedForms.map(({ name, style }) => ({ name, style, block: true })),
    { name: 'BoxLine', style: tags.processingInstruction, block: true },
    {
      name: 'IndentedBox',
      block: true,
      composite(_block, line) {
        if (line.next >= 0 && line.indent < line.baseIndent + 4) return false;
        line.moveBaseColumn(line.baseIndent + 4);
        return true;
      },
    },
  ],
  parseInline: inlineForms.map(([name, start, pattern]) => ({
    name,
    before: 'Link',
    parse(inline, next, at) {
      if (next !== start.charCodeAt(0)) return -1;
      pattern.lastIndex = at - inline.offset;
      const typed = pattern.exec(inline.text)?.[0];
      return typed ? inline.addElement(inline.elt(name, at, at + typed.length)) : -1;
    },
  })),
  parseBlock: [
    ...fencedForms.map(({ name, opens, closes, isAtTop }) => ({
      name,
      before: 'HorizontalRule',
      parse(block: BlockContext, line: Line) {
        const start = block.lineStart + line.pos;
        if (!opens.test(restOf(line))) return false;
        if (isAtTop && (start > 0 || !/^[^\s:][^:]*:(?:\s|$)/.test(block.peekLine()))) return false;
        while (block.nextLine() && !closes.test(line.text));
        return addBlock(block, line, name, start);
      },
    })),
    {
      name: 'IndentedBox',
      before: 'HorizontalRule',
      parse(block, line) {
        if (!indentedBox.test(restOf(line))) return false;
        block.startComposite('IndentedBox', line.pos);
        return addBlock(block, line, 'BoxLine', block.lineStart + line.pos);
      },
      endLeaf: (_block, line) => indentedBox.test(restOf(line)),
    },
    {
      name: 'BoxLine',
      before: 'HorizontalRule',
      parse: (block, line) =>
        boxLine.test(restOf(line)) && addBlock(block, line, 'BoxLine', block.lineStart + line.pos),
      endLeaf: (_block, line) => boxLine.test(restOf(line)),
    },
  ],
};

/** Markdown, for highlighting. CodeMirror's own package would bring HTML, CSS and JavaScript too. */
export const markdownLanguage = new Language(
  defineLanguageFacet(),
  parser.configure([GFM, forms]),
  [],
  'markdown',
);
