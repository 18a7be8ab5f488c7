// Everything above this file works on text with LF line ends. A file's own encoding and line ends
// are taken off when it is read, and put back when it is rewritten.
import { origins } from './align.js';
import { decode, encode } from './encoding.js';

const lineEnd = /\r\n?|\n/g;

/** Text with every kind of line end turned into LF. */
export function withLf(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}

/** A file's text, with LF line ends. */
export function textOf(bytes: Buffer): string {
  return withLf(decode(bytes).text);
}

/** A file's text, unless it is binary. As in git, an early NUL is what tells. */
export function textIn(bytes: Buffer): string | undefined {
  const text = textOf(bytes);
  return text.slice(0, 8000).includes('\0') ? undefined : text;
}

/** The file that holds `text` in the manner of `original`, so that unchanged lines keep their bytes. */
export function rewrite(original: Buffer, text: string): Buffer {
  const old = decode(original);
  return encode(withLineEndsOf(old.text, text), old.encoding);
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
