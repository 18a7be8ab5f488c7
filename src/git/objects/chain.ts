import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Readable } from 'node:stream';
import { inBatches } from '../../support/batches.js';
import { withScratch } from '../../support/scratch.js';
import type { Repository } from '../Repository.js';
import { modes, noOid, type Oid } from '../types.js';
import { fastImport, type Content, type FileCommit } from './fast-import.js';
import { largeFile } from './ObjectWriter.js';

/** One or more commits that are to go into a wiki together. */
export interface Chain {
  /** The commit that they were planned for. */
  readonly base: Oid | undefined;
  /** The files that they write. */
  readonly paths: readonly string[];
  readonly commits: AsyncIterable<FileCommit>;
}

/** Writes the commits, and gives the last. No ref moves. */
export async function writeChain(repository: Repository, chain: Chain): Promise<Oid> {
  const { folder, store, writer } = repository;
  const plain = await inBatches(chain.paths, (path) => store.isPlainAt(path));
  if (!writer.signs && plain.every(Boolean)) {
    return fastImport(repository, chain.base, chain.commits);
  }

  let tip = chain.base;
  for await (const { path, content, ...note } of chain.commits) {
    const entry = content && { mode: modes.file, oid: await blobOf(repository, path, content) };
    tip = await folder.commit(tip, { edits: [{ path, entry }], note });
  }
  return tip ?? noOid;
}

async function blobOf(repository: Repository, path: string, content: Content): Promise<Oid> {
  const { store, stateDir } = repository;
  if (content.size <= largeFile) {
    return store.content(path, await buffer(Readable.from(content.chunks())));
  }
  return withScratch(stateDir, async (scratch) => {
    await writeFile(join(scratch, 'file'), content.chunks());
    return store.file(path, join(scratch, 'file'));
  });
}
