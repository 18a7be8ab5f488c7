// PWP declares no encoding, and stores text as the browser and PHP handed it over.
import { decodeHTMLStrict } from 'entities';
import { decode } from '../../text/encoding.js';
import { textOf, withLf } from '../../text/text-file.js';

/** Only where PHP would have put one, so that a file from an editor keeps its `C:\temp`. */
const addedBackslash = /\\(?=['"]|&quot;)|\\(\\)/g;

/** Some browsers sent a character beyond U+FFFF as its two UTF-16 halves. */
const twoHalves = /&#(5[56]\d{3});&#(5[67]\d{3});/g;

/** What the author of a page file typed, with LF line ends. */
export function typedText(bytes: Buffer, legacy?: string): string {
  return withLf(withoutEntities(textOf(bytes, legacy).replace(addedBackslash, '$1')));
}

/** The name that a file name's bytes stand for. */
export function typedName(bytes: Buffer, legacy?: string): string {
  return decode(bytes, legacy)
    .text.replace(/(?:&#\d+;)+/g, withoutEntities)
    .normalize('NFC');
}

/** The name in a part of an address, whose percent signs may spell UTF-8 or the legacy encoding. */
export function addressedName(encoded: string, legacy?: string): string {
  const bytes = Buffer.from(encoded)
    .toString('latin1')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return typedName(Buffer.from(bytes, 'latin1'), legacy);
}

/** Entities need their semicolon, or `?a=1&copy=2` would lose a parameter. */
function withoutEntities(text: string): string {
  return decodeHTMLStrict(text.replace(twoHalves, joinHalves));
}

function joinHalves(both: string, high: string, low: string): string {
  const character = String.fromCharCode(Number(high), Number(low));
  return /^[\u{10000}-\u{10ffff}]$/u.test(character) ? character : both;
}
