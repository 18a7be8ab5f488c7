/** What documents, wikis and web pages write in ways of their own. */

import { callout } from '../../content/callout.js';
import { checkBox } from '../../content/task.js';
import { element, heading, textNode, type Node } from '../../tree.js';
import { isWordsBullet } from './lists.js';
import type { Look } from './look.js';
import { Piece } from './Piece.js';

/** Reads what is inside an element, perhaps with another look. */
export type Inside = (piece: Piece, look?: Partial<Look>) => Node[];

/** The nodes for an element, if it is of this shape. */
type Shape = (piece: Piece, inside: Inside) => Node[] | undefined;

const unseenTags = new Set(
  `head script style title template noscript svg canvas object button select textarea xml
  colgroup`.split(/\s+/),
);

/** Signs beside headings and links, buttons for code, and numbers of lines. */
const furniture =
  /^(?:headerlink|hash-link|mw-editsection|gutter|linenos|linenumber|sr-only|visually-hidden|katex-html)$/;

/** Confluence calls a warning a note, and an error a warning. */
const panels: Partial<Record<string, string>> = {
  information: 'info',
  note: 'warning',
  warning: 'caution',
};

/** The first that knows an element reads it. */
export const shapes: readonly Shape[] = [
  formula,
  diagram,
  unseen,
  code,
  title,
  panel,
  task,
  emoticon,
  date,
];

function unseen(piece: Piece): Node[] | undefined {
  const isUnseen =
    unseenTags.has(piece.tag) ||
    piece.attributes.hidden !== undefined ||
    piece.style('display') === 'none' ||
    piece.style('mso-hide') === 'all' ||
    isWordsBullet(piece) ||
    piece.classLike(furniture);
  return isUnseen ? [] : undefined;
}

/** KaTeX, MathJax and Wikipedia keep the TeX beside what they draw. */
function formula(piece: Piece): Node[] | undefined {
  const holdsOne = piece.classLike(/^(?:katex|mwe-math-element)$/);
  const math = holdsOne ? piece.find(({ tag }) => tag === 'math') : piece;
  if (math?.tag !== 'math') return undefined;
  const text = math.find(({ tag }) => tag === 'annotation')?.text ?? math.attribute('alttext');
  const isDisplayed = math.attributes.display === 'block';
  return text?.trim() ? [{ kind: 'maths', text: text.trim(), isDisplayed }] : undefined;
}

/** As this wiki's pages draw one. */
function diagram(piece: Piece): Node[] | undefined {
  const text = piece.classLike(/^diagram$/) && piece.attribute('data-source');
  return text ? [{ kind: 'diagram', text }] : undefined;
}

function code(piece: Piece): Node[] | undefined {
  const isListing =
    piece.tag === 'div' &&
    piece.classLike(/^(?:syntaxhighlighter|code-block|highlight-source-.+)$/);
  if (piece.tag !== 'pre' && !isListing) return undefined;
  const text = linesIn(piece).replaceAll('\u00a0', ' ').replace(/^\n+/, '').trimEnd();
  const holders = [piece, piece.find(({ tag }) => tag === 'code')];
  const language = holders.map((each) => each && languageOf(each)).find(Boolean) ?? '';
  return text === '' ? [] : [{ kind: 'code', language, text }];
}

function languageOf(piece: Piece): string | undefined {
  const { attributes } = piece;
  const name =
    piece.classLike(/^(?:lang(?:uage)?|highlight-source)-(.+)/)?.[1] ??
    /brush: *(\w+)/.exec(attributes['data-syntaxhighlighter-params'] ?? '')?.[1] ??
    attributes['data-language'] ??
    attributes['data-code-lang'];
  return /^[\w+#.-]{1,30}$/.exec(name?.toLowerCase() ?? '')?.[0];
}

/** Highlighters put each line into an element, with or without a line end. */
function linesIn({ children }: Piece): string {
  let [text, endsLine] = ['', true];
  for (const child of children) {
    const isText = typeof child === 'string';
    if (!isText && unseen(child)) continue;
    let own = isText ? child : child.tag === 'br' ? '\n' : linesIn(child);
    if (!isText && ['div', 'p', 'tr'].includes(child.tag)) {
      own = (endsLine ? '' : '\n') + (own.endsWith('\n') ? own : `${own}\n`);
    }
    if (own !== '') endsLine = own.endsWith('\n');
    text += own;
  }
  return text;
}

function title(piece: Piece, inside: Inside): Node[] | undefined {
  const { tag, attributes } = piece;
  const byRole = attributes.role === 'heading' ? (attributes['aria-level'] ?? '2') : undefined;
  const level = /^h([1-6])$/.exec(tag)?.[1] ?? byRole ?? (piece.classLike(/^MsoTitle$/) && '1');
  if (level === undefined || !/^[1-6]$/.test(level)) return undefined;
  const number = piece.find(isWordsBullet)?.text.trim() ?? '';
  return [heading(Number(level), [textNode(`${number} `), ...inside(piece, { isHeavy: true })])];
}

function panel(piece: Piece, inside: Inside): Node[] | undefined {
  if (piece.classLike(/^Mso(?:Intense)?Quote$/)) return [element('blockquote', inside(piece))];
  const old = piece.classLike(/^confluence-information-macro-(information|note|tip|warning)$/)?.[1];
  const type =
    (old && (panels[old] ?? old)) ??
    /^[a-z]{1,30}$/.exec(piece.attributes['data-panel-type'] ?? '')?.[0] ??
    piece.classLike(/^(?:markdown-)?alert-(note|tip|important|warning|caution)$/)?.[1];
  if (type === undefined) return undefined;
  const made = callout(type);
  const own = piece.find((each) => !!each.classLike(/^(?:(?:markdown-)?alert-)?title$/), 1);
  const words = own?.text.trim() ?? '';
  if (words.toLowerCase() !== type) made.title.push(textNode(words));
  const rest = piece.children.filter((child) => child !== own);
  return [
    { ...made.node, children: [...made.node.children, ...inside(new Piece('div', {}, rest))] },
  ];
}

function task(piece: Piece, inside: Inside): Node[] | undefined {
  const { tag, attributes } = piece;
  if (tag === 'input') {
    return attributes.type === 'checkbox' ? [checkBox(attributes.checked !== undefined)] : [];
  }
  const state =
    attributes['data-task-state'] ??
    (tag === 'li' ? (attributes['aria-checked'] ?? attributes['data-checked']) : undefined) ??
    (attributes['data-inline-task-id'] && (piece.classLike(/^checked$/) ? 'true' : 'false'));
  if (attributes['data-node-type'] === 'actionList') return [element('ul', inside(piece))];
  if (!state) return undefined;
  // Google Docs draws the box as a picture.
  const words = piece.children.filter(
    (child) => typeof child === 'string' || (child.tag !== 'img' && child.tag !== 'input'),
  );
  const box = checkBox(/^(?:true|done)$/i.test(state));
  return [element('li', [box, ...inside(new Piece('div', {}, words))])];
}

function emoticon(piece: Piece): Node[] | undefined {
  if (piece.tag !== 'img' || !piece.classLike(/^(?:emoticon|emoji)$/)) return undefined;
  return [textNode(piece.attribute('data-emoji-fallback') ?? piece.attribute('alt') ?? '')];
}

/** Confluence writes only the moment, and leaves the words to its script. */
function date({ attributes, children }: Piece): Node[] | undefined {
  const moment = attributes['data-node-type'] === 'date' ? attributes['data-timestamp'] : undefined;
  if (children.length > 0 || !/^\d{1,14}$/.test(moment ?? '')) return undefined;
  return [textNode(new Date(Number(moment)).toISOString().slice(0, 10))];
}
