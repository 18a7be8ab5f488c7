import { sourceFrom } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { run } from '../../jobs/run.js';
import { fullNameOf } from '../../links/claims.js';
import type { Format } from '../../links/endings.js';
import { Resolver, type Resolution } from '../../links/Resolver.js';
import type { Converted, Lead } from '../../markup/index.js';
import { Refusal } from '../../Refusal.js';
import { withLf } from '../../text/text-file.js';
import { checkPageSize } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';

/** A text that is to be in another markup. */
export interface ConversionRequest {
  readonly text: string;
  readonly from: Format | 'html';
  readonly to: Format;
  /** The page that it is for, from which its links start. */
  readonly page: string;
}

/** Converts a text, with its links leading where they led. Nothing is written. */
export async function convert(wiki: Wiki, request: ConversionRequest): Promise<Converted> {
  return convertText(wiki, await wiki.tables(), request);
}

/** The same, on given tables. */
export async function convertText(
  wiki: Wiki,
  tables: Tables,
  { text, from, to, page }: ConversionRequest,
): Promise<Converted> {
  const { settings } = wiki;
  checkPageSize(settings, text);
  const path = from === 'md' ? (tables.files.named('page', page)?.path ?? '') : '';
  const source = sourceFrom({ name: page, path }, withLf(text.replace(/^\ufeff/, '')));
  const resolver = new Resolver(tables.claims(), settings.basePath);
  const converted = await run(
    'convert',
    { ...source, from, to, settings },
    (link) => leadOf(resolver.resolve(link.readings, link.from)) ?? null,
  );
  if (converted) return converted;
  throw new Refusal(
    'too_large',
    'The text holds too much markup to convert, or nests it too deeply. Convert it in parts.',
  );
}

function leadOf(to: Resolution): Lead | undefined {
  switch (to.kind) {
    case 'file': {
      const kind = to.file.kind === 'page' ? 'page' : 'file';
      return { reading: to.reading, kind, name: fullNameOf(to.file), exists: true };
    }
    case 'list':
      return { reading: to.reading, kind: 'list', name: to.folder, exists: true };
    case 'missing':
      return to.wanted && { reading: 0, kind: to.wanted.kind, name: to.wanted.name, exists: false };
    case 'screen':
      return undefined;
  }
}
