import { cleanCharacters } from '../text/characters.js';

/** An address that `safeAddress` has passed. The tree can hold no other. */
export type SafeAddress = string & { readonly brand: 'SafeAddress' };

/** The schemes by which an address is known in running text. */
export const bareSchemes: readonly string[] = ['http', 'https', 'ftp', 'mailto', 'file', 'tel'];

/** The others that make an address of a word in PWP's single brackets, where `[note:1]` is text. */
const appSchemes: readonly string[] = `ftps git irc ircs logseq magnet matrix msteams obsidian sftp
  sip slack smb sms ssh vscode webcal xmpp zoommtg zotero`.split(/\s+/);

/** Schemes that run script, carry content, wrap another address, or reach into the reader's system. */
const unsafeScheme =
  /^(?:\w*script|mocha|data|blob|filesystem|jar|view-source|about|res|mhtml|mk|intent|shell|search(?:-ms)?|ms-.*|chrome.*)$/;

const scheme = /^([a-z][a-z\d+.-]*):/i;

/** From a character that needs encoding up to one that `encodeURI` would wrongly encode. */
const toEncode = /(?:[^!-~]|["<>\\^`{|}])[^%[\]]*/g;

/**
 * The one gate for every address that an author writes, in a link or an image, in either markup or
 * in HTML. Gives it percent-encoded, or nothing if its scheme is unsafe.
 */
export function safeAddress(address: string): SafeAddress | undefined {
  if (!isAllowed(address)) return undefined;
  return address.replace(toEncode, encodeURI) as SafeAddress;
}

/** Whether `safeAddress` would pass an address. */
export function isAllowed(address: string): boolean {
  // A browser passes over the blanks and controls in a scheme.
  const name = /^([^:/?#]*):/.exec(address)?.[1]?.replace(/[^!-~]/g, '');
  return name === undefined || !unsafeScheme.test(name.toLowerCase());
}

/** Whether an address has a scheme that is known to be one. `Plan:-Spring` may be a page's name. */
export function hasKnownScheme(address: string): boolean {
  const name = scheme.exec(address)?.[1]?.toLowerCase() ?? '';
  return bareSchemes.includes(name) || appSchemes.includes(name);
}

/** Whether an address names its own scheme or host. */
export function isExternal(address: string): boolean {
  return address.startsWith('//') || scheme.test(address);
}

/** An address without its query, as its path and its decoded anchor. */
export function splitAddress(address: string): { path: string; anchor: string | undefined } {
  const pathEnd = address.search(/[?#]/);
  if (pathEnd < 0) return { path: address, anchor: undefined };
  const hash = address.indexOf('#', pathEnd);
  const anchor = hash < 0 ? '' : percentDecode(address.slice(hash + 1));
  return { path: address.slice(0, pathEnd), anchor: anchor || undefined };
}

/** Text that is not validly encoded, such as `100%`, is taken to mean itself. */
export function percentDecode(text: string): string {
  if (!text.includes('%') || /%(?![\da-f]{2})/i.test(text)) return text;
  try {
    return cleanCharacters(decodeURIComponent(text));
  } catch {
    return text;
  }
}

/** Encodes each segment of a path, so that it can stand in any address in either markup. */
export function encodePath(path: string): string {
  return path.replace(/[^\w/.~-]+/g, percentEncode);
}

/** Encodes every character, also those that `encodeURIComponent` lets be. */
export function percentEncode(text: string): string {
  const encoded = (byte: number): string => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`;
  return Array.from(new TextEncoder().encode(text), encoded).join('');
}

/** The end of an address that leads to this anchor, if there is one. */
export function anchorSuffix(anchor: string | undefined): string {
  return anchor ? `#${encodeURIComponent(anchor)}` : '';
}
