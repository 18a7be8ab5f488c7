import { uploadName } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { modes, type Oid, type TreeEdit } from '../../git/types.js';
import { caseKey } from '../../links/keys.js';
import { within } from '../../links/paths.js';
import { Refusal } from '../../Refusal.js';
import { ruleKey } from '../../rights/keys.js';
import { inBatches } from '../../support/batches.js';
import type { Wiki } from '../Wiki.js';
import { newPath } from './new-path.js';
import type { Note } from './note.js';
import { checkPrecondition, type Conditional } from './precondition.js';

/** Files that have arrived on the server's disk. */
export interface Delivery extends Note, Conditional {
  /** Each name is without `files/`. */
  readonly files: readonly { readonly name: string; readonly temporary: string }[];
  readonly overwrite?: boolean | undefined;
}

type Terms = Pick<Delivery, 'overwrite' | 'precondition'>;

/** Commits uploads: all of them in one commit, or none. */
export async function upload(
  wiki: Wiki,
  delivery: Delivery,
): Promise<{ revision: Oid; created: boolean }> {
  const { files } = delivery;
  if (files.length === 0) throw new Refusal('bad_request', 'Choose a file to upload.');
  const twin = files.find(({ name }, at) =>
    files.slice(0, at).some((other) => caseKey(other.name) === caseKey(name)),
  );
  if (twin) throw new Refusal('bad_name', `Two of the files are named "${twin.name}".`);
  for (const { name } of files) wiki.rights.demand('write', uploadName(name));

  const tables = await wiki.tables();
  const planned = files.map((file) => ({ ...file, ...placeFor(tables, file.name, delivery) }));

  // Storing a large file takes seconds, and needs no turn in the queue.
  const stored = await inBatches(planned, async ({ name, path, temporary }) => ({
    name,
    blobAt: await wiki.repository.store.fileAhead(path, temporary),
  }));

  return wiki.write(async (write) => {
    const placed = await inBatches(stored, async ({ name, blobAt }) => {
      const place = placeFor(write.tables, name, delivery);
      return { name, ...place, oid: await blobAt(place.path) };
    });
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

/** The name for a file that is uploaded for a page. Under a rule, it goes where it has that page's rights. */
export function nameForPage({ rights }: Wiki, name: string, page: string): string {
  const folder = rights.rules.ruledPathOf(page);
  return ruleKey(name).startsWith(ruleKey(folder)) ? name : within(folder, name);
}

/** Refuses a name that is unfit or taken, which is best known before the bytes are sent. */
export async function checkUpload(wiki: Wiki, name: string, terms: Terms): Promise<void> {
  wiki.rights.demand('write', uploadName(name));
  placeFor(await wiki.tables(), name, terms);
}

function placeFor(
  tables: Tables,
  name: string,
  terms: Terms,
): { path: string; mode: string; blob?: Oid; revision?: Oid } {
  const old = tables.files.named('upload', name);
  checkPrecondition(terms, old);
  if (!old) return { path: newPath(tables, { kind: 'upload', name }), mode: modes.file };
  if (terms.overwrite) return old;
  throw new Refusal(
    'exists',
    `The upload "${old.name}" exists already. Ask to replace it, or choose another name.`,
  );
}
