// What a file is that is not valid UTF-8. If two editors have saved it, it may be UTF-8 all the same,
// with stray bytes in Windows-1252.
import { isUtf8 } from 'node:buffer';
import { fromLegacy, usualLegacy } from './legacy.js';

/** In bytes read as Latin-1: what has the form of a UTF-8 character, or else one byte beyond ASCII. */
const beyondAscii =
  /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;

/** Windows-1252 that is also UTF-8 by chance: a letter before a closing mark, as in „Gruß“, or š or ž. */
const byChance = /^[Ä-ô][…‘’“”–—™®«»\xa0ŠšŽž]+$/;

/** Western text has its accents among plain letters. Other scripts fill whole words with such bytes. */
const foreignWord = /[\x80-\xff]{4,}|(?:[\x81-\x9f][\x40-\x7e\x80-\xfc]){2,}/g;
const westernRun = /\xa0[\xbb\x96\x97]|[\xab\x96\x97]\xa0|([\x80-\xff])\1+/g;

/** Enough of the file to judge by. */
const sampleLength = 64 * 1024;

/** Whether such a file is UTF-8 with stray bytes, and not in the legacy encoding. */
export function hasStrayBytes(bytes: Buffer, legacy: string): boolean {
  const { sound, stray, isSure } = tally(bytes);
  // Text in GBK and the like is valid UTF-8 here and there by chance.
  const mayBeChance = legacy !== usualLegacy || (stray >= 8 && looksForeign(bytes));
  return isSure && (!mayBeChance || sound > 3 * stray);
}

/** Reads it as UTF-8, and each stray byte as Windows-1252. */
export function withStrayBytes(bytes: Buffer): string {
  return bytes.toString('latin1').replace(beyondAscii, (piece) => {
    const own = bytesOf(piece);
    return isUtf8(own) ? own.toString() : fromLegacy(own);
  });
}

/** Whether such a file seems to be neither UTF-8 nor Windows-1252. */
export function isOfAnotherScript(bytes: Buffer): boolean {
  const { sound, stray } = tally(bytes);
  return sound <= 3 * stray && looksForeign(bytes);
}

function looksForeign(bytes: Buffer): boolean {
  const sample = bytes.toString('latin1', 0, sampleLength).replace(westernRun, ' ');
  const high = (text: string): number => text.replace(/[^\x80-\xff]/g, '').length;
  return 2 * high(sample.match(foreignWord)?.join('') ?? '') > high(sample);
}

/** How many bytes beyond ASCII are parts of UTF-8 characters, and how many are not. */
function tally(bytes: Buffer): { sound: number; stray: number; isSure: boolean } {
  const counts = { sound: 0, stray: 0, isSure: false };
  for (const [piece] of bytes.toString('latin1').matchAll(beyondAscii)) {
    const isSound = piece.length > 1;
    counts[isSound ? 'sound' : 'stray'] += piece.length;
    counts.isSure ||=
      isSound && isUtf8(bytesOf(piece)) && !byChance.test(fromLegacy(bytesOf(piece)));
  }
  return counts;
}

function bytesOf(piece: string): Buffer {
  return Buffer.from(piece, 'latin1');
}
