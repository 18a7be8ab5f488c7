// A new page has a title, which may be any text, and a folder. Its name follows from the two.
import { run } from '../../jobs/run.js';
import type { Format } from '../../links/endings.js';
import { folderOf, foldersAbove, leafOf, within } from '../../links/paths.js';
import { Refusal } from '../../Refusal.js';
import { withLf } from '../../text/text-file.js';
import { checkPageSize, readPageText } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import type { Edit } from './edit.js';
import { maxNameBytes, problemWith } from './new-name.js';
import { newPath } from './new-path.js';
import { createPage, type Saved } from './save.js';
import { withTitleFilled } from './templates.js';

/** What a new page's form says of it. */
export interface Naming {
  readonly title: string;
  readonly folder: string;
}

/** The name that a new page would get, and whether it can. */
export interface NewName {
  readonly name: string;
  readonly problem?: string | undefined;
  /** The page that has that name. */
  readonly taken?: string | undefined;
}

/** In order. Whatever else a name cannot hold becomes a space. */
const standIns: readonly (readonly [RegExp, string])[] = [
  [/(?<=\b[A-G])#(?![\p{L}\p{N}])/gu, ' sharp'],
  [/(?<=[\p{L}\p{N}])[/\\:|](?=[\p{L}\p{N}])/gu, '-'],
  [/\[/g, '('],
  [/\]/g, ')'],
  [/["?*]/g, ''],
  [/[/\\:|<>#\p{Cc}\s\u200c-\u200f\u202a-\u202e\u206a-\u206f]+/gu, ' '],
  [/^[. ]+/, ''],
];

/** The fields that would give a name, or the nearest to it. */
export function namingOf(name: string): Naming {
  return { title: leafOf(name), folder: folderOf(name) };
}

/** The name for a title in a folder. A title that can be a name is one. */
export function nameFor(naming: Naming): string {
  const [title, folder] = [tidy(naming.title), naming.folder.split('/').map(tidy).filter(Boolean)];
  const isFit = (leaf: string): boolean =>
    !leaf.includes('/') && !problemWith({ kind: 'page', name: leaf });
  const room = Math.max(maxNameBytes - Buffer.byteLength(`${folder.join('/')}/`), 20);
  const safe = standIns.reduce((text, [signs, standIn]) => text.replace(signs, standIn), title);
  const start = new TextDecoder().decode(Buffer.from(safe).subarray(0, room), { stream: true });
  const short = start.replace(/[. ]+$/, '');
  const fits = Buffer.byteLength(title) <= room ? [title] : [];
  const leaf = [...fits, short, short && `Page ${short}`].find(isFit) ?? 'Untitled';
  return title === '' ? '' : within(folder.join('/'), leaf);
}

/** Says before a save what will become of a title and a folder. */
export async function newNameOf(wiki: Wiki, naming: Naming): Promise<NewName> {
  const [name, tables] = [nameFor(naming), await wiki.tables()];
  try {
    if (name === '') return { name };
    wiki.rights.demandEditing(name);
    newPath(tables, { kind: 'page', name });
    return { name };
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return { name, problem: error.message, taken: tables.files.caseTwins('page', name)[0]?.name };
  }
}

/** The markup that a request for new text names, or else the settings do. */
export function formatAsked(
  { settings }: Wiki,
  { format }: { format?: Format | undefined },
): Format {
  return format ?? settings.defaultFormat ?? 'pwp';
}

/** The markup of the settings, or else that of most pages in the nearest folder that has any. */
export async function formatFor(wiki: Wiki, folder: string): Promise<Format> {
  const { defaultFormat } = wiki.settings;
  if (defaultFormat) return defaultFormat;
  const { files } = await wiki.tables();
  for (const each of foldersAbove(within(folder, 'page'))) {
    const usual = files.usualFormatUnder(each);
    if (usual) return usual;
  }
  return 'pwp';
}

/** Creates a page, which keeps its title if that is not its name. It never changes one that exists. */
export async function createTitled(
  wiki: Wiki,
  edit: Omit<Edit, 'name'> & Naming & { readonly isFromTemplate: boolean },
): Promise<Saved> {
  const [name, title] = [nameFor(edit), tidy(edit.title)];
  if (name === '') throw new Refusal('bad_name', 'Give the page a title.');
  wiki.rights.demand('write', name);
  const format = formatAsked(wiki, edit);
  const typed = withLf(edit.text.toWellFormed());
  checkPageSize(wiki.settings, typed);
  const source = {
    name,
    format,
    text: edit.isFromTemplate ? withTitleFilled(typed, format, title) : typed,
  };
  const text = title === leafOf(name) ? source.text : await run('withTitle', { ...source, title });
  checkPageSize(wiki.settings, text);

  return wiki.write(async (write) => {
    const file = write.tables.files.named('page', name);
    // A second click on Save meets the page that the first one made.
    const isRepeat = file && (await readPageText(wiki, file)) === text;
    if (!isRepeat) return createPage(write, { ...edit, name, format, text });
    return { kind: 'saved', name, revision: file.revision, created: false, merged: false };
  });
}

function tidy(text: string): string {
  return text.toWellFormed().normalize('NFC').trim();
}
