// Everything above this file works on text with LF line ends. A file's own encoding and line ends
// are taken off when it is read, and put back when it is rewritten.
import { origins } from './align.js';
import { decode, encode, isUnicode } from './encoding.js';

const lineEnd = /\r\n?|\n/g;
const keptLineEnd = /(\r\n?|\n)/;

/** Text with every kind of line end turned into LF. */
export function withLf(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** Text that ends in a line end, unless it is empty. */
export function asLines(text: string): string {
  return text === '' || text.endsWith('\n') ? text : `${text}\n`;
}

/** A file's text, with LF line ends. */
export function textOf(bytes: Buffer, legacy?: string): string {
  return withLf(decode(bytes, legacy).text);
}

/** A file's text, unless it is binary. As in git, an early NUL is what tells. */
export function textIn(bytes: Buffer, legacy?: string): string | undefined {
  const text = textOf(bytes, legacy);
  return text.slice(0, 8000).includes('\0') ? undefined : text;
}

/**
 * The file that holds `text` in the manner of `original`, so that unchanged lines keep their bytes.
 * If it would not read back the same that way, it is in UTF-8.
 */
export function rewrite(original: Buffer, text: string, legacy?: string): Buffer {
  const old = decode(original, legacy);
  const wanted = withLineEndsOf(old.text, text);
  if (isUnicode(original)) return encode(wanted, old);

  const oldBytes = original.toString('latin1', old.hasBom ? 3 : 0).split(keptLineEnd);
  const parts = wanted.split(keptLineEnd);
  const originOf = origins(old.text.split(lineEnd), wanted.split(lineEnd));
  const bytes = Buffer.concat([
    encode('', old),
    ...parts.map((part, at) => {
      const kept = at % 2 === 0 ? oldBytes[2 * (originOf[at / 2] ?? -1)] : part;
      return kept === undefined
        ? encode(part, { ...old, hasBom: false })
        : Buffer.from(kept, 'latin1');
    }),
  ]);
  return decode(bytes, legacy).text === wanted ? bytes : Buffer.from(wanted);
}

function withLineEndsOf(original: string, text: string): string {
  if (!original.includes('\r')) return text;
  const ends: readonly string[] = original.match(lineEnd) ?? [];
  const usual = commonest(ends);
  if (ends.every((end) => end === usual)) return text.replaceAll('\n', usual);

  const originOf = origins(original.split(lineEnd), text.split('\n'));
  let line = 0;
  const result = text.replace(/\n/g, () => ends[originOf[line++] ?? -1] ?? usual);
  // A lone CR that comes to stand before an LF would read back as one line end.
  return withLf(result) === text ? result : text.replaceAll('\n', usual);
}

function commonest(ends: readonly string[]): string {
  const count = (kind: string): number => ends.filter((end) => end === kind).length;
  return ['\n', '\r\n', '\r'].reduce((best, kind) => (count(kind) > count(best) ? kind : best));
}
