import { extname } from 'node:path';
import { lookup } from 'mime-types';
import { textIn } from '../../text/text-file.js';
import type { Remarks } from '../reporting/Remarks.js';
import { listFolder, pageEnding, type Listed } from './installation.js';
import { Items, type Item, type ItemKind, type Revision } from './Items.js';
import type { SourceFile } from './SourceFile.js';

/** A page is converted in memory, and `limits.pageKiB` goes no higher than this. */
const maxPageMiB = 64;

/** Sorts an installation's files into pages and uploads. */
export async function readItems(root: string, legacy: string, remarks: Remarks): Promise<Item[]> {
  const items = new Items(legacy);
  const list = (folder: string): Promise<Listed[]> => listFolder(root, folder, remarks);
  const fits = (kind: ItemKind, name: string, file: SourceFile): boolean => {
    const reason = objectionTo(kind, name, file);
    if (reason) remarks.skip(file.label, reason);
    return reason === undefined;
  };

  for (const { rawName, file } of await list('data')) {
    const [kind, name] = kindAndName(rawName);
    if (kind !== 'page') remarks.skip(file.label, `not named NAME${pageEnding}`);
    else if (fits(kind, name, file)) items.add(kind, name).current = file;
  }
  for (const { rawName, file } of await list('upload')) {
    if (fits('upload', rawName, file)) items.add('upload', rawName).current = file;
  }

  for (const { rawName, file } of await list('trash')) {
    const [kind, name] = kindAndName(rawName);
    if (!fits(kind, name, file)) continue;
    const known = items.find(kind, name);
    (known && !known.erased ? known : items.add(kind, name)).erased = file;
  }

  for (const { rawName, file } of await list('history')) {
    const [, name, stamp] = /^(.+)\.(\d{1,10})$/s.exec(rawName) ?? [];
    if (name === undefined) {
      remarks.skip(file.label, 'not named NAME.UNIXTIME');
      continue;
    }
    const revision = { file, replaced: Number(stamp) };
    // A dot file is turned away before its kind is guessed, which would leave a remark.
    if (!fits('upload', name, file)) continue;
    const kind = await kindOfRevision(items, name, revision, remarks);
    if (!fits(kind, name, file)) continue;
    (items.find(kind, name) ?? items.add(kind, name)).revisions.push(revision);
  }
  return items.all;
}

function objectionTo(kind: ItemKind, name: string, { size }: SourceFile): string | undefined {
  // It may hold the old server's secrets, which an import would publish.
  if (name.startsWith('.')) return 'a dot file';
  const isTooLarge = kind === 'page' && size > maxPageMiB * 2 ** 20;
  return isTooLarge ? `a page of over ${maxPageMiB} MiB` : undefined;
}

function kindAndName(rawName: string): [ItemKind, string] {
  return rawName.endsWith(pageEnding)
    ? ['page', rawName.slice(0, -pageEnding.length)]
    : ['upload', rawName];
}

/** A revision's file name does not tell. Mostly there is just one page or upload of its name. */
async function kindOfRevision(
  items: Items,
  name: string,
  { file, replaced }: Revision,
  remarks: Remarks,
): Promise<ItemKind> {
  const [page, upload] = [items.find('page', name), items.find('upload', name)];
  const only = page && upload ? undefined : (page ?? upload);
  if (only) return only.kind;

  const isUpload =
    textIn(await file.beginning()) === undefined ||
    (upload ? upload.current?.modified === replaced : lookup(extname(name)) !== false);
  const doubt = upload ? 'a page and an upload share its name' : 'nothing else has its name';
  remarks.note(file.label, `taken for ${isUpload ? "an upload's" : "a page's"} revision; ${doubt}`);
  return isUpload ? 'upload' : 'page';
}
