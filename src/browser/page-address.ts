import { attempt } from './attempt.js';
import { addressOf } from './server.js';

/** The name in an address, if that is one of this wiki's pages as they are now. */
export function nameAt(address: string): string | undefined {
  const start = `${location.origin}${addressOf('wiki')}/`;
  if (!address.startsWith(start) || /[?&]rev=/.test(address)) return undefined;
  return attempt(() => decodeURIComponent(address.slice(start.length).replace(/[?#].*/s, '')));
}
