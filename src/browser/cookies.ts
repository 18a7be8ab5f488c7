import { addressOf } from './server.js';

const aYear = 365 * 24 * 60 * 60;

/** Sets a cookie for the server to read, with a value that needs no encoding. */
export function setCookie(name: string, value: string, seconds = aYear): void {
  document.cookie = `${name}=${value}; path=${addressOf('')}; max-age=${seconds}; samesite=lax`;
}

/** The value of such a cookie. */
export function readCookie(name: string): string | undefined {
  return new RegExp(`(?:^|; )${name}=([^;]*)`).exec(document.cookie)?.[1];
}
