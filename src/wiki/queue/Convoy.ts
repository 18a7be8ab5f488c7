import type { Step } from '../../git/Folder.js';
import { foldersOf } from '../../git/paths.js';
import { noOid, type Oid } from '../../git/types.js';
import { endingOf, withoutEnding } from '../../links/endings.js';
import { caseKey } from '../../links/keys.js';
import { FolderSpellings } from '../FolderSpellings.js';
import type { Task, Turn } from './turn.js';

/** A commit that a task has asked for, and is waiting on. */
interface Parked {
  readonly step: Step;
  readonly resume: (commit: Promise<Oid>) => void;
}

const mostRiders = 32;

/**
 * Changes to different pages, which share one turn. Each runs until it asks for its commit. Those are then
 * written one on another, and the branch, the index and the catalog move once for all.
 */
export class Convoy {
  readonly #tasks: Task<unknown>[] = [];
  readonly #folders = new FolderSpellings();
  readonly #pages = new Set<string>();
  #hasLeft = false;

  get size(): number {
    return this.#tasks.length;
  }

  /** Takes on a task that reads and writes just this page, unless another rider could change its outcome. Gives its place. */
  board(name: string, task: Task<unknown>): number | undefined {
    const page = caseKey(withoutEnding(name));
    // A folder with a page's ending could be another rider's file.
    const mayBeFile = foldersOf(name).some((folder) => endingOf(folder) !== '');
    const hasRoom = !this.#hasLeft && this.size < mostRiders;
    if (!hasRoom || mayBeFile || this.#pages.has(page) || this.#folders.add(name)) return undefined;
    this.#pages.add(page);
    return this.#tasks.push(task) - 1;
  }

  /** Gives each rider's outcome. If the branch cannot be moved, it fails as a whole. */
  async run(turn: Turn): Promise<PromiseSettledResult<unknown>[]> {
    this.#hasLeft = true;
    const parked: Parked[] = [];
    const runs: Promise<unknown>[] = [];
    const arrivals = this.#tasks.map(
      (task) =>
        new Promise<unknown>((arrive) => {
          const commit = (step: Step): Promise<Oid> =>
            new Promise((resume) => arrive(parked.push({ step, resume })));
          const run = task({ ...turn, commit });
          runs.push(run);
          run.then(arrive, arrive);
        }),
    );
    await Promise.all(arrivals);

    const landing = land(
      turn,
      parked.map(({ step }) => step),
    );
    parked.forEach(({ resume }, at) => resume(landing.then((commits) => commits[at] ?? noOid)));
    const outcomes = await Promise.allSettled(runs);
    await landing;
    return outcomes;
  }
}

async function land({ repository, head, move }: Turn, steps: readonly Step[]): Promise<Oid[]> {
  const commits = await repository.folder.commits(head.commit, steps);
  const commit = commits.at(-1);
  if (commit !== undefined) await move({ commit });
  return commits;
}
