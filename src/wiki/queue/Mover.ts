import type { Head } from '../../git/refs/HeadReader.js';
import type { RefMove } from '../../git/refs/TalkRefs.js';
import type { Advance, Repository } from '../../git/Repository.js';
import { Refusal } from '../../Refusal.js';
import type { Publish, Turn } from './turn.js';

/** The branch moved while a write was being prepared. */
export class LostRace extends Error {}

interface Parts {
  readonly repository: Repository;
  readonly head: Head;
  readonly advance: Advance;
  readonly publish: Publish | undefined;
  /** Is told when the talk branch has moved. */
  readonly changed: () => void;
}

/** Carries out the moves of one turn: first on the remote, if the wiki writes through, and then here. */
export class Mover {
  readonly #parts: Parts;
  readonly #following: RefMove[] = [];

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  readonly commit: Turn['commit'] = async (step) => {
    const { repository, head } = this.#parts;
    const commit = await repository.folder.commit(head.commit, step);
    await this.move({ commit });
    return commit;
  };

  readonly move: Turn['move'] = async (moves) => {
    const { head, advance, publish } = this.#parts;
    const { commit, refs = [] } = moves;
    let isPublished = false;
    const lastWord = async (): Promise<void> => {
      await publish?.(head, moves);
      isPublished = publish !== undefined;
    };
    if (commit === undefined) return lastWord().then(() => this.#moveRefs(refs));
    const hasMoved = await advance(head, commit, lastWord).catch((cause: unknown) => {
      if (!isPublished) throw cause;
      const message =
        'The remote has the change, but this server cannot show it yet. Its log says why.';
      throw new Refusal('unreachable', message, { cause });
    });
    if (!hasMoved) throw new LostRace();
    this.#following.push(...refs);
  };

  /** Moves the refs that went with a commit. Within the task, their failure would look like the commit's. */
  finish(): Promise<void> {
    return this.#moveRefs(this.#following);
  }

  async #moveRefs(refs: readonly RefMove[]): Promise<void> {
    const { repository, changed } = this.#parts;
    if (refs.length > 0) await repository.talk.move(refs).finally(changed);
  }
}
