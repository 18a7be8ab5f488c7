// Which LFS content some commits bring with them.
import { inBatches } from '../../support/batches.js';
import { attributeFilesAbove } from '../content/Attributes.js';
import type { Repository } from '../Repository.js';
import { isFile, type Oid } from '../types.js';
import { pointerIn, pointerSizes, type Pointer } from './pointer.js';

/** Content that a commit has at a path. */
export interface LfsFile extends Pointer {
  readonly path: string;
}

/** Every pointer in the history of `to` that `from` lacks. */
export async function pointersBetween(
  repository: Repository,
  from: Oid | undefined,
  to: Oid,
): Promise<Pointer[]> {
  const changes = repository.folder.own.between(from, to)?.flatMap((commit) => commit.changes);
  const blobs =
    changes?.flatMap(({ entry }) => (isFile(entry) ? entry.oid : [])) ??
    (await smallBlobsBetween(repository, from, to));
  return (await inBatches(blobs, (blob) => pointerIn(repository.reader, blob))).flatMap(
    (each) => each ?? [],
  );
}

/** The files that `to` has in LFS, and `from` does not. A page that only quotes a pointer is none. */
export async function lfsFilesBetween(
  { trees, reader }: Repository,
  from: Oid | undefined,
  to: Oid,
): Promise<LfsFile[]> {
  const namesLfs = async (rules: string): Promise<boolean> => {
    const entry = await trees.entryAt(to, rules);
    return isFile(entry) && (await reader.read(entry.oid)).includes('filter=lfs');
  };
  const files = await inBatches(await trees.changes(from, to), async ({ path, after }) => {
    const pointer = isFile(after) && (await pointerIn(reader, after.oid));
    if (!pointer) return [];
    const isInLfs = (await Promise.all(attributeFilesAbove(path).map(namesLfs))).includes(true);
    return isInLfs ? [{ ...pointer, path }] : [];
  });
  return files.flat();
}

async function smallBlobsBetween(
  { git, config }: Repository,
  from: Oid | undefined,
  to: Oid,
): Promise<Oid[]> {
  const small = `--filter=combine:object:type=blob+blob:limit=${pointerSizes.most + 1}`;
  const listing = await git.text([
    ...['rev-list', '--objects', '--no-object-names', '--filter-provided-objects', small],
    ...(config.latest.isPartial ? ['--missing=allow-any'] : []),
    ...[from === undefined ? to : `${from}..${to}`, '--'],
  ]);
  return listing.split('\n').filter(Boolean);
}
