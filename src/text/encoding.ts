import { isUtf8 } from 'node:buffer';
import { fromLegacy, toLegacy, usualLegacy } from './legacy.js';
import { hasStrayBytes, isOfAnotherScript, withStrayBytes } from './stray-bytes.js';

/** How a text file's characters are stored. */
export interface Encoding {
  /** As browsers know it. */
  readonly charset: string;
  readonly hasBom: boolean;
}

/** A file's characters, without its byte-order mark. */
export interface Decoded extends Encoding {
  readonly text: string;
}

const bom = '\ufeff';

/** Reads UTF-8, UTF-16 with a byte-order mark, and anything else in the legacy encoding. */
export function decode(bytes: Buffer, legacy = usualLegacy): Decoded {
  const charset = utf16In(bytes);
  if (charset) {
    const littleEndian = charset === 'utf-16le' ? bytes : Buffer.from(bytes).swap16();
    return { text: littleEndian.toString('utf16le', 2), charset, hasBom: true };
  }
  const isSound = isUtf8(bytes);
  const hasBom = bytes.toString('utf8', 0, 3) === bom;
  if (!isSound && !hasBom && !hasStrayBytes(bytes, legacy)) {
    return { text: fromLegacy(bytes, legacy), charset: legacy, hasBom };
  }
  const text = isSound ? bytes.toString() : withStrayBytes(bytes);
  return { text: text.slice(Number(hasBom)), charset: 'utf-8', hasBom };
}

/** Writes text in an encoding. A legacy one may lack some of its characters. */
export function encode(text: string, { charset, hasBom }: Encoding): Buffer {
  const whole = hasBom ? bom + text : text;
  if (charset === 'utf-8') return Buffer.from(whole);
  if (charset === 'utf-16le') return Buffer.from(whole, 'utf16le');
  if (charset === 'utf-16be') return Buffer.from(whole, 'utf16le').swap16();
  return toLegacy(whole, charset);
}

/** Whether a file is valid UTF-8, or UTF-16. Then its text tells all of its bytes. */
export function isUnicode(bytes: Buffer): boolean {
  return isUtf8(bytes) || utf16In(bytes) !== undefined;
}

/** Whether a file reads as nonsense, for want of the right legacy encoding. */
export function looksGarbled(bytes: Buffer, legacy: string): boolean {
  return legacy === usualLegacy && !isUnicode(bytes) && isOfAnotherScript(bytes);
}

function utf16In(bytes: Buffer): string | undefined {
  const mark = bytes.length >= 2 && bytes.length % 2 === 0 ? bytes.readUInt16BE(0) : 0;
  return { 0xfffe: 'utf-16le', 0xfeff: 'utf-16be' }[mark];
}
