// Git needs two runs to stage a file and then write it, and each rewrites the whole index. The usual
// save, of one ordinary file, needs neither: the file is written beside the working tree and staged
// from there, and once the branch has moved a rename puts it in place.
import { dirname, join } from 'node:path';
import { inFolder, renameDurably, writeSynced } from '../../support/durable.js';
import type { ObjectReader } from '../objects/ObjectReader.js';
import { isPlainPath } from '../paths.js';
import { modes, type Change, type Location, type Oid } from '../types.js';
import type { Attributes } from './Attributes.js';
import type { Index } from './Index.js';
import type { WorkTree } from './WorkTree.js';

/** The parts of a repository that a checkout works with. */
export interface CheckoutParts {
  readonly location: Location;
  readonly reader: ObjectReader;
  readonly attributes: Attributes;
  readonly index: Index;
  readonly workTree: WorkTree;
  /** A folder that is emptied after each write. */
  readonly scratch: string;
}

const largeFile = 4 * 1024 * 1024;

/** Brings the index, and then the files, to a commit. */
export class Checkout {
  readonly #parts: CheckoutParts;

  constructor(parts: CheckoutParts) {
    this.#parts = parts;
  }

  /** Changes the index, and gives the second step, which changes the files. */
  async stage(changes: readonly Change[]): Promise<() => Promise<void>> {
    const { index, location, reader, scratch } = this.#parts;
    const usual = await this.#usualSave(changes);
    if (usual) {
      const [draft, file] = [join(scratch, 'draft'), join(location.workTree, usual.path)];
      await writeSynced(draft, await reader.read(usual.blob));
      if (await index.stageFile(usual.path, usual.blob, draft)) {
        return () => inFolder(file, () => renameDurably(draft, file));
      }
    }
    await index.stage(changes.map(({ path, after }) => ({ path, entry: after })));
    return () => this.writeFiles(changes);
  }

  /** Has git write the files of changes that are staged. */
  async writeFiles(changes: readonly Change[]): Promise<void> {
    const { index, workTree } = this.#parts;
    await workTree.remove(changes.flatMap(({ path, after }) => (after ? [] : [path])));
    await index.checkOut(changes.flatMap(({ path, after }) => (after ? [path] : [])));
    await workTree.sync(changes);
  }

  /** Attributes can make a file differ from its blob, and only git knows how. */
  async #usualSave(changes: readonly Change[]): Promise<{ path: string; blob: Oid } | undefined> {
    const { gitDir, workTree } = this.#parts.location;
    const [change, other] = changes;
    if (other || change?.after?.mode !== modes.file) return undefined;
    const { path, after } = change;
    // A rename must stay on one disk, which a linked worktree need not share with its git folder.
    if (!isPlainPath(path) || dirname(gitDir) !== workTree) return undefined;
    if (await this.#parts.attributes.mayApplyTo(path)) return undefined;
    return (await this.#parts.reader.size(after.oid)) <= largeFile
      ? { path, blob: after.oid }
      : undefined;
  }
}
