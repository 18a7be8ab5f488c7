// PWP declares no encoding, and stores text as the browser and PHP handed it over. It sent entities to
// the browser untouched, so a sign that is stored as one was never markup.
import { decodeHTMLStrict } from 'entities';
import { withLiterals, type Spelled } from '../../markup/index.js';
import { decode } from '../../text/encoding.js';
import { textOf, withLf } from '../../text/text-file.js';

/** Only where PHP would have put one, so that a file from an editor keeps its `C:\temp`. */
const addedBackslash = /\\(?=['"]|&quot;|&#0?39;)|\\(\\)/g;

/**
 * Some browsers sent a character beyond U+FFFF as its two UTF-16 halves. An entity needs its semicolon,
 * or `?a=1&copy=2` would lose a parameter.
 */
const entity = /&#(5[56]\d{3});&#(5[67]\d{3});|&#?\w{1,32};/g;

/** The wiki text that reads as a page file did in PWP, with LF line ends. */
export function pageText(
  bytes: Buffer,
  allowedTags: readonly string[] = [],
  legacy?: string,
): Spelled {
  const stored = textOf(bytes, legacy).replace(addedBackslash, '$1');
  const literals: number[] = [];
  let saved = 0;
  const text = stored.replace(
    entity,
    (typed, high: string | undefined, low: string | undefined, at: number) => {
      const character = withLf(characterOf(typed, high, low));
      if (character !== typed) literals.push(at - saved);
      saved += typed.length - character.length;
      return character;
    },
  );
  return literals.length === 0
    ? { text, isFaithful: true }
    : withLiterals(text, literals, allowedTags);
}

/** The name that a file name's bytes stand for. */
export function typedName(bytes: Buffer, legacy?: string): string {
  const { text } = decode(bytes, legacy);
  return text.replace(/(?:&#\d+;)+/g, (run) => run.replace(entity, characterOf)).normalize('NFC');
}

/** The name in a part of an address, whose percent signs may spell UTF-8 or the legacy encoding. */
export function addressedName(encoded: string, legacy?: string): string {
  const bytes = Buffer.from(encoded)
    .toString('latin1')
    .replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return typedName(Buffer.from(bytes, 'latin1'), legacy);
}

function characterOf(typed: string, high?: string, low?: string): string {
  const joined = String.fromCharCode(Number(high), Number(low));
  return /^[\u{10000}-\u{10ffff}]$/u.test(joined) ? joined : decodeHTMLStrict(typed);
}
