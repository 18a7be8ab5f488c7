// Git needs two runs to stage a file and then write it, and each rewrites the whole index. Usual
// saves, of ordinary files, need neither: each file is written beside the working tree and staged
// from there, and once the branch has moved a rename puts it in place.
import { chmod, constants, copyFile, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { inBatches, whenAllHaveEnded } from '../../support/batches.js';
import { inFolder, sync, writeSynced } from '../../support/durable.js';
import { asRefusal, messageOf } from '../../support/failures.js';
import { isAttributesFile, type Attributes } from '../content/Attributes.js';
import { isPlainOutward } from '../content/conversion.js';
import type { LfsStore } from '../lfs/LfsStore.js';
import { pointerIn } from '../lfs/pointer.js';
import type { ObjectReader } from '../objects/ObjectReader.js';
import { largeFile } from '../objects/ObjectWriter.js';
import type { Trees } from '../objects/Trees.js';
import { isPlainPath } from '../paths.js';
import { isFile, isSame, modes, type Change, type Location, type Oid } from '../types.js';
import type { Index } from './Index.js';
import type { Unwritten } from './Unwritten.js';
import type { WorkTree } from './WorkTree.js';
import { statSync, renameSync } from 'node:fs';
import type { StagedFile } from './IndexFile.js';

/** The parts of a repository that a checkout works with. */
export interface CheckoutParts {
  readonly location: Location;
  readonly reader: ObjectReader;
  readonly trees: Trees;
  readonly attributes: Attributes;
  readonly lfs: LfsStore;
  readonly index: Index;
  readonly workTree: WorkTree;
  readonly unwritten: Unwritten;
  /** A folder that is emptied after each write. */
  readonly scratch: string;
}

type Save = Pick<StagedFile, 'path' | 'blob'>;

interface Draft extends StagedFile {
  readonly file: string;
}

const mostDrafts = 32;

/** Git stops at the first file that it cannot write. This many runs go into finding such files. */
const searchRuns = { first: 100, again: 8 };

/** Brings the index, and then the files, to a commit. It serves one write. */
export class Checkout {
  readonly #parts: CheckoutParts;
  readonly #failures = new Map<string, string>();

  constructor(parts: CheckoutParts) {
    this.#parts = parts;
  }

  /** Changes the index, and gives the second step, which changes the files. */
  async stage(changes: readonly Change[]): Promise<() => Promise<void>> {
    const { index } = this.#parts;
    const usual = await this.#usualSaves(changes);
    if (usual) {
      const drafts = await whenAllHaveEnded(
        usual.map((save, at) => this.#draft(save, `draft-${at}`)),
      );
      if (await index.stageFiles(drafts)) return () => this.#putInPlace(drafts);
    }
    await index.stage(changes.map(({ path, after }) => ({ path, entry: after })));
    return () => this.writeFiles(changes);
  }

  /** Writes the files of changes that are staged. One that cannot be written holds up no other. */
  async writeFiles(changes: readonly Change[], runs = searchRuns.first): Promise<void> {
    const { attributes, workTree } = this.#parts;
    await workTree.remove(changes.flatMap(({ path, after }) => (after ? [] : [path])));
    const arriving = changes.filter(({ after }) => after);
    // The others are written by the rules in these.
    const rules = arriving.map(({ path }) => path).filter(isAttributesFile);
    await this.#checkOut(rules, runs);

    const others = arriving.filter(({ path }) => !isAttributesFile(path));
    const filters = await inBatches(others, ({ path }) => attributes.filterAt(path));
    const [plain, filtered]: [string[], string[]] = [[], []];
    for (const [at, change] of others.entries()) {
      const filter = filters[at]?.name;
      if (filter === 'lfs' && (await this.#wroteFromLfs(change))) continue;
      (filter === undefined ? plain : filtered).push(change.path);
    }
    await this.#checkOut(plain, runs);
    await this.#checkOut(filtered, runs);
    await workTree.sync(changes);
  }

  /**
   * Tries again what earlier writes could not check out, and records all that is still unwritten.
   * Git is told to overlook those files, or `git commit -a` would commit their removal.
   */
  async finish(commit: Oid | undefined): Promise<void> {
    const { index, trees, unwritten, workTree } = this.#parts;
    const earlier = [...unwritten.read().keys()].filter((path) => !this.#failures.has(path));
    if (commit === undefined || earlier.length + this.#failures.size === 0) return;

    const staged = await index.staged(earlier);
    const owed: Change[] = [];
    for (const path of earlier) {
      const entry = await trees.entryAt(commit, path);
      if (entry && isSame(staged.get(path), entry)) {
        owed.push({ path, before: entry, after: entry });
      }
    }
    await index.stage(owed.map(({ path, after }) => ({ path, entry: after })));
    const obstacles = await workTree.obstacles(owed);
    await this.writeFiles(
      owed.filter((change) => !obstacles.has(change)),
      searchRuns.again,
    );
    await unwritten.write(this.#failures);
    await index.overlook([...this.#failures.keys()]);
  }

  async #checkOut(paths: readonly string[], runs: number): Promise<void> {
    const groups = [paths];
    for (let group = groups.pop(), left = runs; group; group = groups.pop(), left--) {
      try {
        await this.#parts.index.checkOut(group);
      } catch (error) {
        const half = Math.floor(group.length / 2);
        const maySearch = half > 0 && left > 0 && !asRefusal(error);
        if (maySearch) groups.push(group.slice(half), group.slice(0, half));
        else await this.#giveUp(group, error);
      }
    }
  }

  async #giveUp(paths: readonly string[], error: unknown): Promise<void> {
    if (asRefusal(error)?.code === 'disk_full') throw error;
    for (const path of paths) this.#failures.set(path, messageOf(error));
    // What is left there is the old content, or a part of the new.
    await this.#parts.workTree.remove(paths).catch(() => undefined);
  }

  /** Git would hold the whole file in memory. The entry keeps no dates, so git will look at the file. */
  async #wroteFromLfs({ path, after }: Change): Promise<boolean> {
    const { lfs, reader, scratch, workTree } = this.#parts;
    if (!isFile(after) || !lfs.isCheckedOut) return false;
    const pointer = await pointerIn(reader, after.oid);
    if (!pointer || !lfs.has(pointer)) return false;
    const draft = join(scratch, 'large');
    try {
      await rm(draft, { force: true });
      const mode = await workTree.modeOfNew(draft, after.mode === modes.program);
      await copyFile(lfs.fileOf(pointer.oid), draft, constants.COPYFILE_FICLONE);
      await chmod(draft, mode);
      await workTree.put(path, draft);
    } catch (error) {
      await this.#giveUp([path], error);
    }
    return true;
  }

  async #draft({ path, blob }: Save, name: string): Promise<Draft> {
    const file = join(this.#parts.scratch, name);
    await writeSynced(file, await this.#parts.reader.read(blob));
    return { path, blob, file, stats: statSync(file, { bigint: true }) };
  }

  async #putInPlace(drafts: readonly Draft[]): Promise<void> {
    const folders = new Set<string>();
    for (const { path, file } of drafts) {
      const place = join(this.#parts.location.workTree, path);
      await inFolder(place, () => renameSync(file, place));
      folders.add(dirname(place));
    }
    await Promise.all([...folders].map(sync));
  }

  async #usualSaves(changes: readonly Change[]): Promise<Save[] | undefined> {
    const { gitDir, workTree } = this.#parts.location;
    // A rename must stay on one disk, which a linked worktree need not share with its git folder.
    if (changes.length === 0 || changes.length > mostDrafts || dirname(gitDir) !== workTree) {
      return undefined;
    }
    const saves = await Promise.all(changes.map((change) => this.#usualSave(change)));
    return saves.every((save) => save !== undefined) ? saves : undefined;
  }

  async #usualSave({ path, after }: Change): Promise<Save | undefined> {
    const { attributes, reader } = this.#parts;
    if (after?.mode !== modes.file || !isPlainPath(path) || isAttributesFile(path)) {
      return undefined;
    }
    if (!isPlainOutward(await attributes.conversionAt(path))) return undefined;
    return (await reader.size(after.oid)) <= largeFile ? { path, blob: after.oid } : undefined;
  }
}
