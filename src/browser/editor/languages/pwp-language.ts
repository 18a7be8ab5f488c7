// Colours are a hint, so this reads a line at a time, and leaves the last word to the preview.
import { StreamLanguage, type StringStream } from '@codemirror/language';

interface State {
  /** An escape, invisible comment, formula or the like that is still open. All can span lines. */
  span?: { readonly end: string; readonly style: string } | undefined;
  /** The style of the line's plain text. */
  line: string | null;
}

/** How a line may start: the marker, and the style of the rest. */
const blockRules: readonly (readonly [RegExp, string | null])[] = [
  [/^~{0,2}={1,6}/, 'heading'],
  [/^-{4,}/, null],
  [/^!(?!-)/, 'comment'],
  [/^[, ]/, 'monospace'],
  [/^~{0,2}(?:[*#;]{1,3}|:{1,2})|^~{1,2}|^\./, null],
];

const spans = [
  { start: /^!--/, end: '--!', style: 'comment' },
  { start: /^!-/, end: '-!', style: 'monospace' },
  { start: /^\{\{code(?::[^{}]*)?\}\}/, end: '{{/code}}', style: 'monospace' },
  { start: /^\{\{diagram\}\}/, end: '{{/diagram}}', style: 'monospace' },
  { start: /^\{\{math\}\}/, end: '{{/math}}', style: 'string' },
];

const anywhereRules: readonly (readonly [RegExp, string])[] = [
  [/^\[\[[^[\]]+\]\]|^\[-?\{[^[\]]+\}\]|^\[[^\s[\]]*[/.:][^[\]]*\]/, 'link'],
  [/^\{\{include:[^{}]+\}\}/, 'link'],
  [/^\{\{(?:title|aliases|tags):[^{}]+\}\}/, 'labelName'],
  [
    /^\{\{(?:(?:callout|tab):[^{}]+|\/callout|\/tab|toc|subpages|todo|done)\}\}/,
    'processingInstruction',
  ],
  [/^\{\{[^{}]+\}\}|^\{v(?:ar?)?:[^{}]+\}/i, 'variableName'],
  [/^-?\|\|-?~{0,2}|^-_/, 'processingInstruction'],
  [/^(\^\^?)[^\s^]+\1/, 'string'],
];

const emphasis = (marker: string): RegExp =>
  new RegExp(`^(${marker})(?=\\S).{0,500}?\\S\\1(?![\\p{L}\\p{N}])`, 'u');

/** These count only at the start of a word, so that `C++` and `and/or` stay text. */
const wordRules: readonly (readonly [RegExp, string])[] = [
  [/^(?:https?:\/\/|ftp:\/\/|mailto:)[^\s|]*[^\s|.,;:!?)]/, 'link'],
  [emphasis("\\+\\+?|'''''|'''"), 'strong'],
  [/^\/[^\s/]+\/[^\s/]+\/\S*/, 'content'],
  [emphasis("//?|''"), 'emphasis'],
  [emphasis('__?'), 'inserted'],
  [emphasis('--'), 'strikethrough'],
];

/** PWP markup, for highlighting. */
export const pwpLanguage = StreamLanguage.define<State>({
  name: 'pwp',
  startState: () => ({ line: null }),
  token(stream, state) {
    if (stream.sol()) state.line = null;
    if (state.span) return readSpan(stream, state, state.span);
    const block = stream.sol() && blockRules.find(([marker]) => stream.match(marker));
    if (!block) return readInline(stream, state);
    state.line = block[1];
    return 'processingInstruction';
  },
});

function readInline(stream: StringStream, state: State): string | null {
  // `!---!` is an escaped hyphen, and opens no comment.
  if (stream.match('!---!')) return 'monospace';
  state.span = spans.find(({ start }) => stream.match(start));
  if (state.span) return readSpan(stream, state, state.span);
  if (state.line === 'heading' && stream.match(/^=+\s*$/)) return 'processingInstruction';

  const startsWord = !/[\p{L}\p{N}]/u.test(stream.string.charAt(stream.pos - 1));
  const rules = startsWord ? [...anywhereRules, ...wordRules] : anywhereRules;
  const rule = rules.find(([pattern]) => stream.match(pattern));
  if (rule) return rule[1];
  if (!stream.eatWhile(/[\p{L}\p{N}]/u)) stream.next();
  return state.line;
}

function readSpan(stream: StringStream, state: State, span: NonNullable<State['span']>): string {
  if (stream.skipTo(span.end)) {
    stream.match(span.end);
    state.span = undefined;
  } else {
    stream.skipToEnd();
  }
  return span.style;
}
