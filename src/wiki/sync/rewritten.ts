// Someone has forced commits off the remote, perhaps to remove a secret. A merge would bring them back.
import { contains, ownCommits } from '../../git/history/ancestry.js';
import type { Oid } from '../../git/types.js';
import { counted } from '../../text/counted.js';
import { clashingPaths, join } from './merge.js';
import { askToChoose, takingIn, type Outcome, type Round } from './round.js';
import { refuseUnfiltered } from './unfiltered.js';

/** Under this, the wiki's old history is kept where it holds a save that fits nowhere else. */
export const setAsideRefs = 'refs/pwp/set-aside';

/** Whether the wiki has commits that the remote once had, and has no more. */
export async function hasDropped({ wiki, memory }: Round, theirs: Oid): Promise<boolean> {
  const { git } = wiki.repository;
  const { commit: ours } = await wiki.repository.head();
  if (ours === undefined || ours === theirs) return false;
  const tips = (await memory.formerTips()).filter((tip) => tip !== theirs);
  if (tips.length === 0) return false;
  // Of several, git takes a merge: so these are the newest commits that we share with any.
  const shared = (await git.answer(['merge-base', '--all', ours, ...tips]))?.split('\n') ?? [];
  for (const commit of shared) if (!(await contains(git, theirs, commit))) return true;
  return false;
}

/** What sync says until an admin has chosen. */
export function askAboutRewrite(): Outcome {
  return askToChoose("The remote's history was rewritten by a forced push.", {
    remote: 'the commits that it dropped leave the wiki too, and the saves made since are kept',
    wiki: 'they are pushed back, and what the remote has gained is kept',
  });
}

/** Moves the wiki onto the remote's history, and makes there anew each commit that the remote never had; or says why not. */
export function replayOnto(round: Round, theirs: Oid): Promise<Outcome | undefined> {
  const { wiki, memory } = round;
  const { git, trees, writer } = wiki.repository;
  return takingIn(wiki, async (write) => {
    const { commit: ours = theirs } = write.head;
    const unfiltered = await refuseUnfiltered(round, ours, theirs);
    if (unfiltered) return unfiltered;
    const unfit = new Set<string>();
    const earlier = await memory.formerTips();
    // An old clone may push them to the wiki again.
    await memory.note({ earlier });
    let tip = theirs;
    for (const commit of await ownCommits(git, ours, [theirs, ...earlier])) {
      // As a child of that commit's parent, the tip merges with just that commit's changes.
      const tree = await trees.rootOf(tip);
      const joined = await join(wiki, await writer.standIn(tree, commit.parents), commit.hash);
      if (joined.clashes.length > 0) for (const path of clashingPaths(joined)) unfit.add(path);
      else if (joined.tree !== tree) tip = await writer.commit(joined.tree, [tip], commit);
    }
    if (unfit.size > 0) {
      const ref = `${setAsideRefs}/${ours.slice(0, 10)}`;
      await git.run(['update-ref', ref, ours]);
      wiki.log.warn(
        `Saves to ${counted(unfit.size, 'file')} do not fit the remote's new history: ${[...unfit].join(', ')}. They are kept in ${ref}.`,
      );
    }
    await write.moveTo(tip);
    return undefined;
  });
}
