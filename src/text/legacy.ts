// The encodings from before Unicode. They go by the names that browsers know.
import { createRequire } from 'node:module';
import type * as Iconv from 'iconv-lite';

/** What a file that is not Unicode is taken for, unless `legacyEncoding` names another. */
export const usualLegacy = 'windows-1252';

// What Windows-1252 has at 0x80 to 0x9f; elsewhere it is Latin-1. Node 20 decodes this range
// wrongly, and iconv-lite loses its five unassigned bytes, which must survive an edit.
const windowsRange = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The proper name of a legacy encoding that the wiki can read and write, if a label stands for one. */
export function legacyNamed(label: string): string | undefined {
  try {
    const { encoding } = new TextDecoder(label);
    const isKnown = encoding === usualLegacy || iconv().encodingExists(encoding);
    return isKnown && !encoding.startsWith('utf-') ? encoding : undefined;
  } catch {
    return undefined;
  }
}

/** The characters that bytes stand for. */
export function fromLegacy(bytes: Buffer, legacy = usualLegacy): string {
  if (legacy !== usualLegacy) return iconv().decode(bytes, legacy);
  return bytes
    .toString('latin1')
    .replace(/[\x80-\x9f]/g, (char) => windowsRange.charAt(char.charCodeAt(0) - 0x80));
}

/** The bytes for a text. A character that the encoding lacks becomes a question mark. */
export function toLegacy(text: string, legacy = usualLegacy): Buffer {
  if (legacy !== usualLegacy) return iconv().encode(text, legacy);
  return Buffer.from(text.replace(/[\u0100-\uffff]/g, toWindowsByte), 'latin1');
}

function toWindowsByte(char: string): string {
  const index = windowsRange.indexOf(char);
  return index < 0 ? '?' : String.fromCharCode(0x80 + index);
}

/** Few wikis need its tables. */
function iconv(): typeof Iconv {
  return createRequire(import.meta.url)('iconv-lite') as typeof Iconv;
}
