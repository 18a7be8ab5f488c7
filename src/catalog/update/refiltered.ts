import { attributeFilesAbove, isAttributesFile } from '../../git/content/Attributes.js';
import { isSame, type Change, type Oid } from '../../git/types.js';
import { inBatches } from '../../support/batches.js';
import type { Work } from './work.js';

interface Row {
  readonly path: string;
  readonly mode: string;
  readonly oid: Oid;
  readonly filter: string | null;
}

/** The files that stayed as they were between two commits, but now read through another filter. */
export async function refiltered(
  { db, repository }: Work,
  changes: readonly Change[],
  { from, to }: { from: Oid | undefined; to: Oid },
): Promise<Change[]> {
  const { contents, folder, trees } = repository;
  if (from === undefined) return [];
  let rulesDiffer = changes.some(({ path }) => isAttributesFile(path));
  for (const path of folder.isWhole ? [] : attributeFilesAbove(folder.path)) {
    rulesDiffer ||= !isSame(await trees.entryAt(from, path), await trees.entryAt(to, path));
  }
  if (!rulesDiffer) return [];

  const changed = new Set(changes.map(({ path }) => path));
  const rows = db.all<Row>('SELECT path, mode, blob AS oid, filter FROM files');
  const found = await inBatches(rows, async ({ path, filter, ...entry }) => {
    const stays = changed.has(path) || ((await contents.filterAt(path)) ?? null) === filter;
    return stays ? [] : [{ path, before: entry, after: entry }];
  });
  return found.flat();
}

/** The files whose content has come into LFS since they were recorded. */
export async function arrived({ db, repository }: Work): Promise<Change[]> {
  const rows = db.all<Omit<Row, 'filter'>>(
    'SELECT path, mode, blob AS oid FROM files WHERE is_awaited',
  );
  const found = await inBatches(rows, async ({ path, ...entry }) => {
    const { refusal } = await repository.contents.open({ path, blob: entry.oid });
    return refusal ? [] : [{ path, before: entry, after: entry }];
  });
  return found.flat();
}
