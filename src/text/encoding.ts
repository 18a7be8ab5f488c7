import { isUtf8 } from 'node:buffer';

/** How a text file's characters are stored. */
export type Encoding = 'utf-8' | 'utf-8-bom' | 'utf-16le' | 'utf-16be' | 'windows-1252';

/** A file's characters, without its byte-order mark. */
export interface Decoded {
  readonly text: string;
  readonly encoding: Encoding;
}

const bom = '\ufeff';

// What Windows-1252 has at 0x80 to 0x9f; elsewhere it is Latin-1. Node 20 decodes this range
// wrongly, and iconv-lite loses its five unassigned bytes, which must survive an edit.
const windowsRange = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Reads UTF-8, UTF-16 with a byte-order mark, and anything else as Windows-1252. */
export function decode(bytes: Buffer): Decoded {
  if (bytes.length >= 2 && bytes.length % 2 === 0) {
    const mark = bytes.readUInt16BE(0);
    if (mark === 0xfffe) return { text: bytes.toString('utf16le', 2), encoding: 'utf-16le' };
    if (mark === 0xfeff) {
      return { text: Buffer.from(bytes).swap16().toString('utf16le', 2), encoding: 'utf-16be' };
    }
  }
  if (isUtf8(bytes)) {
    const text = bytes.toString('utf8');
    return text.startsWith(bom)
      ? { text: text.slice(1), encoding: 'utf-8-bom' }
      : { text, encoding: 'utf-8' };
  }
  const text = bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (char) => windowsRange.charAt(char.charCodeAt(0) - 0x80));
  return { text, encoding: 'windows-1252' };
}

/** Writes text in the given encoding, or in UTF-8 if it would not read back the same. */
export function encode(text: string, encoding: Encoding): Buffer {
  switch (encoding) {
    case 'utf-8':
      return Buffer.from(text);
    case 'utf-8-bom':
      return Buffer.from(bom + text);
    case 'utf-16le':
      return Buffer.from(bom + text, 'utf16le');
    case 'utf-16be':
      return Buffer.from(bom + text, 'utf16le').swap16();
    case 'windows-1252': {
      const bytes = Buffer.from(text.replace(/[\u0100-\uffff]/g, toWindowsByte), 'latin1');
      return decode(bytes).text === text ? bytes : Buffer.from(text);
    }
  }
}

function toWindowsByte(char: string): string {
  const index = windowsRange.indexOf(char);
  return index < 0 ? '?' : String.fromCharCode(0x80 + index);
}
