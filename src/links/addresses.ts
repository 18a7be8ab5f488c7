import { cleanCharacters } from '../text/characters.js';

/** An address that `safeAddress` has passed. The tree can hold no other. */
export type SafeAddress = string & { readonly brand: 'SafeAddress' };

/** The schemes that an address may have. */
export const allowedSchemes: readonly string[] = ['http', 'https', 'ftp', 'mailto', 'file', 'tel'];

/** Whatever stands before an early colon counts as a scheme, however a browser would read it. */
const scheme = /^([^:/?#]*):/;

/** From a character that needs encoding up to one that `encodeURI` would wrongly encode. */
const toEncode = /(?:[^!-~]|["<>\\^`{|}])[^%[\]]*/g;

/**
 * The one gate for every address that an author writes, in a link or an image, in either markup or
 * in HTML. Gives it percent-encoded, or nothing if its scheme is not on the list.
 */
export function safeAddress(address: string): SafeAddress | undefined {
  if (!isAllowed(address)) return undefined;
  return address.replace(toEncode, encodeURI) as SafeAddress;
}

/** Whether `safeAddress` would pass an address. */
export function isAllowed(address: string): boolean {
  const name = scheme.exec(address)?.[1];
  return name === undefined || allowedSchemes.includes(name.toLowerCase());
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

/** Whether the path of an address ends as an image's does. */
export function isImage(address: string): boolean {
  const path = splitAddress(address).path.replace(/^(?:[a-z]+:)?\/\/[^/]*|^(?:mailto|tel):.*/i, '');
  return /\.(?:gif|jpe?g|png|svg|webp|avif)$/i.test(path);
}

/** Whether a path ends in a file extension that starts with a letter. */
export function hasExtension(path: string): boolean {
  return /[^.]\.[a-z][a-z\d]*$/i.test(path);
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
  return Buffer.from(text).toString('hex').toUpperCase().replace(/../g, '%$&');
}

/** The end of an address that leads to this anchor, if there is one. */
export function anchorSuffix(anchor: string | undefined): string {
  return anchor ? `#${encodeURIComponent(anchor)}` : '';
}
