import { CommitCache } from '../CommitCache.js';
import { listedProposal, type ListedProposal } from '../proposals/review.js';
import type { Wiki } from '../Wiki.js';

/** What is going on round a page. */
export interface Talk {
  readonly comments: number;
  /** The first open proposals that would change it. */
  readonly proposals: readonly ListedProposal[];
  /** Whether there are any in the whole wiki. */
  readonly hasProposals: boolean;
}

const silence: Talk = { comments: 0, proposals: [], hasProposals: false };

const talkCache = (): CommitCache<Talk> => new CommitCache(() => 0);

/** For every screen. A name that is no page's has nothing round it. */
export async function talkRound(wiki: Wiki, name: string): Promise<Talk> {
  const tip = await wiki.repository.talk.tipForReading();
  if (tip === undefined) return silence;
  return wiki.cached(talkCache, `${tip} ${name}`, (tables) => {
    const { files, comments, proposals } = tables;
    const value = tables.together(() => {
      const path = files.named('page', name)?.path;
      return {
        comments: path === undefined ? 0 : comments.countOn({ path }),
        proposals: path === undefined ? [] : proposals.openOn(path, 5).map(listedProposal),
        hasProposals: proposals.areAnyOpen,
      };
    });
    return Promise.resolve({ value, until: Infinity });
  });
}
