import type { Query } from '../wiki/Addresses.js';
import { addressOf, call } from './server.js';

/** A page or upload, with the wiki text that links to it. */
export interface SuggestedLink {
  readonly name: string;
  readonly title?: string;
  readonly text: string;
}

/** What matches the start of a name or title. If the wiki cannot be asked, nothing does. */
export async function suggestedLinks(query: Query): Promise<readonly SuggestedLink[]> {
  const answer = call<{ links: SuggestedLink[] }>(addressOf('api/links', '', query));
  return (await answer.catch(() => ({ links: [] }))).links;
}
