import { formatOf } from '../../links/endings.js';
import type { Source } from '../../markup/index.js';
import { trashEntryOf, type TrashEntry } from '../history/trash.js';
import { resolveFile } from '../look-up.js';
import { readPageText } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';

/** What an editor starts from. */
export interface Draft extends Source {
  /** The revision of the text; empty for a new page. */
  readonly base: string;
  /** For a new page: one that links of this name lead to at present. */
  readonly similar?: string | undefined;
  /** For a new page: an erased one of its name. */
  readonly erased?: TrashEntry | undefined;
}

/** The page of exactly this name, or an empty one. Nothing is written. */
export async function draftOf(wiki: Wiki, name: string): Promise<Draft> {
  const tables = await wiki.tables();
  const file = tables.files.named('page', name);
  if (file) {
    const text = await readPageText(wiki, file);
    return { name: file.name, format: formatOf(file.path), text, base: file.revision };
  }
  const erased = tables.trash.named('page', name);
  return {
    name,
    format: 'pwp',
    text: '',
    base: '',
    // The empty name would find the page of the top folder.
    similar:
      name === '' ? undefined : resolveFile(tables, { kind: 'page', name: name.trim() })?.name,
    erased: erased && trashEntryOf(erased),
  };
}
