// Just enough of PHP's syntax to tell code from strings and comments. Every step moves forward and
// nothing is scanned twice, so the time is linear.

/** A piece of PHP. An `opaque` one is a string whose value only PHP could tell. */
export interface Token {
  readonly kind: 'string' | 'opaque' | 'code';
  readonly text: string;
}

interface Scanned {
  readonly token?: Token;
  readonly end: number;
}

const piece = /\s+|\/\/|\/\*|\?>|->|<<<[ \t]*['"]?(\w+)['"]?|\$?\w+|[^]/y;

const escapes: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', v: '\v', f: '\f' };

/** The tokens of a PHP file, without its comments and white space. */
export function* phpTokens(source: string): Generator<Token> {
  for (let at = 0; at < source.length;) {
    const { token, end } = scan(source, at);
    if (token) yield token;
    at = end;
  }
}

function scan(source: string, at: number): Scanned {
  piece.lastIndex = at;
  const [text = ' ', heredoc] = piece.exec(source) ?? [];
  const from = at + text.length;
  const past = (closer: RegExp): number => {
    closer.lastIndex = from;
    return closer.test(source) ? closer.lastIndex : source.length;
  };

  if (text === '//' || text === '#') return { end: past(/[\r\n]|(?=\?>)/g) };
  if (text === '/*') return { end: past(/\*\//g) };
  if (text === '?>') return { token: { kind: 'code', text: ';' }, end: past(/<\?/g) };
  if (text === "'" || text === '"') return scanString(source, from, text);
  if (heredoc) return { token: { kind: 'opaque', text }, end: heredocEnd(source, from, heredoc) };
  return text.trim() === '' ? { end: from } : { token: { kind: 'code', text }, end: from };
}

function scanString(source: string, from: number, quote: string): Scanned {
  let end = from;
  let holdsVariable = false;
  for (; end < source.length && source[end] !== quote; end++) {
    if (source[end] === '\\') end++;
    else if (source[end] === '$') holdsVariable ||= /[a-z_{]/i.test(source.charAt(end + 1));
  }
  const body = source.slice(from, end);
  const isOpaque = end >= source.length || (quote === '"' && holdsVariable);
  const text = quote === '"' ? doubleQuoted(body) : body.replace(/\\([\\'])/g, '$1');
  return { token: { kind: isOpaque ? 'opaque' : 'string', text }, end: end + 1 };
}

function doubleQuoted(body: string): string {
  return body.replace(/\\([nrtvf\\$"]|[0-7]{1,3}|x[\dA-Fa-f]{1,2})/g, (_, code: string) => {
    const byte = code.startsWith('x') ? parseInt(code.slice(1), 16) : parseInt(code, 8);
    return Number.isNaN(byte) ? (escapes[code] ?? code) : String.fromCharCode(byte % 256);
  });
}

function heredocEnd(source: string, from: number, label: string): number {
  const lineStart = /\n(\w+)/g;
  lineStart.lastIndex = from;
  for (const match of source.matchAll(lineStart)) {
    if (match[1] === label) return match.index + match[0].length;
  }
  return source.length;
}
