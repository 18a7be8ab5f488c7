import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Oid } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import { withLf } from '../../text/text-file.js';
import { checkPageSize } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import { departure, reconcile, type Conflict } from './conflicts.js';
import type { Edit } from './edit.js';
import { newPath } from './new-path.js';
import { OpenPage } from './OpenPage.js';
import { checkPrecondition } from './precondition.js';

/** An edit that is in git. */
export interface Saved {
  readonly kind: 'saved';
  readonly name: string;
  readonly revision: Oid;
  readonly created: boolean;
  /** Whether it was combined with what others had saved since its base. */
  readonly merged: boolean;
}

/** Saves a page as one commit, and returns once that is on the disk. */
export async function savePage(wiki: Wiki, typed: Edit): Promise<Saved | Conflict> {
  const edit = { ...typed, text: withLf(typed.text.toWellFormed()) };
  checkPageSize(wiki.settings, edit.text);
  return wiki.write((write) => saveIn(wiki, write, edit), { page: edit.name });
}

/** The same, in a turn that has begun. */
export async function saveIn(wiki: Wiki, write: Write, edit: Edit): Promise<Saved | Conflict> {
  const file = write.tables.files.named('page', edit.name);
  const base = checkPrecondition(edit, file) ? file?.revision : undefined;
  if (file) return change(wiki, write, file, { ...edit, base: edit.base ?? base });
  const { format = wiki.settings.defaultFormat } = edit;
  return (await departure(wiki, write.tables, edit)) ?? createPage(write, { ...edit, format });
}

async function change(
  wiki: Wiki,
  write: Write,
  file: FileRecord,
  edit: Edit,
): Promise<Saved | Conflict> {
  const { name, path } = file;
  const page = await OpenPage.read(wiki, write, file);
  const outcome = await reconcile(wiki, write.tables, edit, page);
  if (outcome.kind === 'conflict') return outcome;
  if (edit.format !== undefined && edit.format !== page.format) {
    throw new Refusal(
      'bad_request',
      `"${name}" is a .${page.format} page, and a save cannot change its format. Choose Switch markup on the page, or rename ${path} with git.`,
    );
  }
  const revision = await page.commit(outcome.text, edit);
  return { kind: 'saved', name, revision, created: false, merged: outcome.merged };
}

/** Commits a new page. */
export async function createPage(write: Write, edit: Edit): Promise<Saved> {
  const name = edit.name.normalize('NFC');
  const path = newPath(write.tables, {
    kind: 'page',
    name,
    ending: edit.format && `.${edit.format}`,
  });
  const page = await write.file(path, Buffer.from(edit.text));
  const revision = await write.commit([page], edit, `Create ${name}`);
  return { kind: 'saved', name, revision, created: true, merged: false };
}
