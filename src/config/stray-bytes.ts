// A file that two editors have saved can hold both UTF-8 and Windows-1252. A page must keep its
// bytes, and so is read whole in one encoding. In settings only the values count.
import { isUtf8 } from 'node:buffer';
import { decode } from '../text/encoding.js';

/** In bytes read as Latin-1: what has the form of a UTF-8 character, or else one byte beyond ASCII. */
const beyondAscii =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Windows-1252 that is also UTF-8 by chance: a letter before a closing mark, as in „Gruß“, or š or ž. */
const byChance = /^[Ä-ô][…‘’“”–—™®«»\xa0ŠšŽž]+$/;

/** UTF-8 with stray bytes becomes sound UTF-8, each of them read as Windows-1252. Other files stay. */
export function withoutStrayBytes(bytes: Buffer): Buffer {
  if (decode(bytes).encoding !== 'windows-1252') return bytes;
  const raw = bytes.toString('latin1');
  if (!raw.match(beyondAscii)?.some(isSurelyUtf8)) return bytes;
  return Buffer.from(raw.replace(beyondAscii, characterOf));
}

function isSurelyUtf8(piece: string): boolean {
  return isUtf8(bytesOf(piece)) && !byChance.test(Array.from(piece, characterOf).join(''));
}

function characterOf(piece: string): string {
  const bytes = bytesOf(piece);
  // `decode` would drop a byte-order mark.
  return isUtf8(bytes) ? bytes.toString() : decode(bytes).text;
}

function bytesOf(piece: string): Buffer {
  return Buffer.from(piece, 'latin1');
}
