import { caseKey } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { modes, type Oid, type TreeEdit } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import { inBatches } from '../../support/batches.js';
import { resolveFile, subjectNamed } from '../look-up.js';
import { fullNameOf, identityOf } from '../names.js';
import { absenceOf, stateOf, type Absence, type Page } from '../read/view.js';
import { commitOf, existingVersion, type Commit } from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import { newPath } from './new-path.js';
import type { Note } from './note.js';

/** Files that have arrived on the server's disk. */
export interface Delivery extends Note {
  /** Each name is without `files/`. */
  readonly files: readonly { readonly name: string; readonly temporary: string }[];
  readonly overwrite?: boolean | undefined;
}

/** An upload, with the commit that wrote it. */
export interface Upload extends Commit {
  readonly kind: 'upload';
  /** With `files/`. */
  readonly name: string;
  readonly size: number;
  readonly state: Page['state'];
}

/** Commits uploads: all of them in one commit, or none. */
export async function upload(
  wiki: Wiki,
  delivery: Delivery,
): Promise<{ revision: Oid; created: boolean }> {
  const { files, overwrite = false } = delivery;
  if (files.length === 0) throw new Refusal('bad_request', 'Choose a file to upload.');
  const twin = files.find(({ name }, at) =>
    files.slice(0, at).some((other) => caseKey(other.name) === caseKey(name)),
  );
  if (twin) throw new Refusal('bad_name', `Two of the files are named "${twin.name}".`);
  for (const { name } of files) await checkUpload(wiki, name, overwrite);

  // Storing a large file takes seconds, and needs no turn in the queue.
  const { writer } = wiki.repository;
  const blobs = await inBatches(files, async ({ name, temporary }) => ({
    name,
    oid: await writer.writeFile(temporary),
  }));

  return wiki.write(async (write) => {
    const placed = blobs.map(({ name, oid }) => ({
      name,
      oid,
      ...placeFor(write.tables, name, overwrite),
    }));
    const changed = placed.filter(({ oid, blob }) => oid !== blob);
    const created = placed.some(({ blob }) => blob === undefined);
    const edits = changed.map(({ path, mode, oid }): TreeEdit => ({ path, entry: { mode, oid } }));
    const names =
      changed.length > 3 ? `${changed.length} files` : changed.map(({ name }) => name).join(', ');
    const unchanged = edits.length === 0 ? placed[0]?.revision : undefined;
    return {
      revision: unchanged ?? (await write.commit(edits, delivery, `Upload ${names}`)),
      created,
    };
  });
}

/** Refuses a name that is unfit or taken, which is best known before the bytes are sent. */
export async function checkUpload(wiki: Wiki, name: string, overwrite: boolean): Promise<void> {
  placeFor(await wiki.tables(), name, overwrite);
}

/** An upload as it is, or as it was in a revision. */
export async function viewUpload(
  wiki: Wiki,
  name: string,
  rev?: string,
): Promise<Upload | Absence> {
  const tables = await wiki.tables();
  const file = resolveFile(tables, identityOf(name));
  const revision = rev ?? file?.revision;
  if (revision === undefined) return absenceOf(tables, name);
  const subject = rev === undefined && file ? file : subjectNamed(tables, name);
  const version = await existingVersion(wiki, tables, subject, revision);
  return {
    kind: 'upload',
    name: fullNameOf(subject),
    ...commitOf(version.commit),
    size: await wiki.repository.reader.size(version.oid),
    state: stateOf(subject, version),
  };
}

/** Why HEAD has no upload of a name, if it has none. */
export async function absenceOfUpload(wiki: Wiki, name: string): Promise<Absence | undefined> {
  const tables = await wiki.tables();
  return tables.files.at(name) ? undefined : absenceOf(tables, name);
}

function placeFor(
  tables: Tables,
  name: string,
  overwrite: boolean,
): { path: string; mode: string; blob?: Oid; revision?: Oid } {
  const old = tables.files.named('upload', name);
  if (!old) return { path: newPath(tables, { kind: 'upload', name }), mode: modes.file };
  if (overwrite) return old;
  throw new Refusal(
    'exists',
    `The upload "${old.name}" exists already. Ask to replace it, or choose another name.`,
  );
}
