import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { sharingOf } from '../../git/gitconfig/sharing.js';
import { stateDirOf } from '../../git/locate.js';
import type { Repository } from '../../git/Repository.js';
import type { Remote } from '../../git/transport/Remote.js';
import type { Oid } from '../../git/types.js';
import { writeDurably } from '../../support/durable.js';

const factsSchema = z.object({
  /** The remote's. Only `earlier` holds for another. */
  address: z.string(),
  /** The branch there that the wiki syncs with, and whether it was the one that the remote's HEAD named. */
  branch: z.string().optional(),
  wasMain: z.boolean().optional(),
  /** Its last commit. */
  seen: z.string().optional(),
  /** Tips that it had before it was rewritten, or under another address. */
  earlier: z.array(z.string()).default([]),
  /** The last commit whose LFS content was on both sides. */
  carried: z.string().optional(),
});

/** By the wiki's own branch. */
const fileSchema = z.record(z.string(), factsSchema);

type Facts = z.output<typeof factsSchema>;

const mostEarlier = 20;

/** What the remote was like. Without that, a commit that was taken off it would look new. */
export class SyncMemory {
  readonly #repository: Repository;
  readonly #own: string;
  readonly #tracked: readonly Oid[];
  #facts: Facts;

  /** Git's own tracking branch counts too, since people also pull in the wiki's folder. */
  static async recall(repository: Repository, remote: Remote, own: string): Promise<SyncMemory> {
    const all = read(repository);
    const address = remote.shownAddress;
    const { tips, wasMain } = await remote.tracked(own);
    const fresh = { address, branch: tips[0] && own, wasMain, seen: tips[0], earlier: [] };
    if (all[own]?.address === address) return new SyncMemory(repository, own, all[own], tips);

    const inherited = all[own] ? [all[own]] : await ofRenamedBranches(repository, all);
    const earlier = inherited.flatMap(({ seen = [], earlier }) => [seen, earlier].flat());
    return new SyncMemory(repository, own, { ...fresh, earlier }, tips);
  }

  private constructor(repository: Repository, own: string, facts: Facts, tracked: readonly Oid[]) {
    this.#repository = repository;
    this.#own = own;
    this.#facts = facts;
    this.#tracked = tracked;
  }

  get facts(): Readonly<Facts> {
    return this.#facts;
  }

  /** The commits, among those that are here, that the remote's branch has stood at. */
  async formerTips(): Promise<Oid[]> {
    const { seen = [], earlier } = this.#facts;
    const tips: Oid[] = [];
    for (const tip of new Set([seen, earlier, this.#tracked].flat())) {
      if (await this.#repository.reader.isCommit(tip)) tips.push(tip);
    }
    return tips;
  }

  async note(news: Partial<Facts>): Promise<void> {
    const facts = { ...this.#facts, ...news };
    this.#facts = factsSchema.parse({ ...facts, earlier: facts.earlier.slice(0, mostEarlier) });
    const all = read(this.#repository);
    if (JSON.stringify(all[this.#own]) === JSON.stringify(this.#facts)) return;
    const adjust = sharingOf(this.#repository.config.latest);
    const text = JSON.stringify({ ...all, [this.#own]: this.#facts });
    await writeDurably(fileOf(this.#repository), text, { adjust });
  }
}

async function ofRenamedBranches(
  { git }: Repository,
  all: Record<string, Facts>,
): Promise<Facts[]> {
  const present = (await git.text(['for-each-ref', '--format=%(refname)', 'refs/heads'])).split(
    '\n',
  );
  return Object.entries(all).flatMap(([branch, facts]) => (present.includes(branch) ? [] : facts));
}

/** All the wikis in one repository sync the same branches. */
function fileOf({ location }: Repository): string {
  return join(stateDirOf({ gitDir: location.commonDir, folder: '' }), 'sync.json');
}

function read(repository: Repository): Record<string, Facts> {
  try {
    return fileSchema.parse(JSON.parse(readFileSync(fileOf(repository), 'utf8')));
  } catch {
    return {};
  }
}
