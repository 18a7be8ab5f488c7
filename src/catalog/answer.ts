import { storedLinkFrom } from '../jobs/digest.js';
import { flavourOf, uploadFolder } from '../links/endings.js';
import { looseKey } from '../links/keys.js';
import type { Resolver } from '../links/Resolver.js';
import { identify } from './identity.js';

/** Where a link leads, as the catalog keeps it: to a file, to a page or upload that it asks for, or neither. */
export interface Answer {
  readonly path: string | null;
  readonly wanted: string | null;
  readonly wantedKey: string | null;
}

/**
 * The answer to a link, as a `Digest` spells it, on the page at a path.
 *
 * @param asked Gets the keys that it depends on.
 */
export function answerTo(
  source: string,
  link: string,
  resolver: Resolver,
  asked?: Set<string>,
): Answer {
  const { readings, tentative } = storedLinkFrom(link);
  const from = { name: identify(source)?.name ?? '', flavour: flavourOf(source) };
  const to = resolver.resolve(readings, from, asked);
  const attempt = to.kind === 'missing' && !tentative ? to.wanted : undefined;
  const isWanted = attempt && (attempt.kind === 'page' || attempt.name.startsWith(uploadFolder));
  const wanted = isWanted ? attempt.name.normalize('NFC') : null;
  return {
    path: to.kind === 'file' ? to.file.path : null,
    wanted,
    wantedKey: wanted === null ? null : looseKey(wanted),
  };
}
