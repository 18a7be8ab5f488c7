// One round of sync: fetch, merge, push. Only the merge takes a turn in the write queue, so a slow
// or dead remote holds up no save. Nothing here forces a ref, on either side.
import { contains, firstOwnCommit } from '../../git/history/ancestry.js';
import { mergeCommits } from '../../git/history/merge-commits.js';
import { theWiki } from '../../git/objects/ObjectWriter.js';
import type { Advertisement, Remote } from '../../git/transport/Remote.js';
import type { Oid } from '../../git/types.js';
import type { Wiki } from '../Wiki.js';
import type { SyncStatus } from './Sync.js';

/** The wiki's tip, and where it cannot be merged with the remote's. */
interface Clash {
  readonly ours: Oid;
  readonly theirs: Oid;
  readonly paths: readonly string[];
}

const maxPushRaces = 5;
const inStep: SyncStatus = { state: 'ok', message: 'The wiki is in step with its remote.' };

/** Brings the wiki and the remote to one commit, or says why it cannot. */
export async function syncOnce(
  wiki: Wiki,
  remote: Remote,
  signal: AbortSignal,
): Promise<SyncStatus> {
  const { repository } = wiki;
  let there = await remote.list(signal);
  for (let races = 0; ; races++) {
    const branch = await sharedBranch(wiki, there);
    const theirs = there.branches.get(branch);
    if (theirs !== undefined && !(await wiki.tables()).history.commit(theirs)) {
      await remote.fetch(branch, signal);
      const clash = await takeIn(wiki, remote, theirs);
      if (clash) return setAside(wiki, remote, clash, { there, signal });
    }

    const { commit: ours } = await repository.head();
    if (ours === undefined || ours === theirs) return inStep;
    if (isReplica(wiki) && theirs === undefined) throw new Error(`The remote has no ${branch}.`);
    if (isReplica(wiki)) return strayed(theirs);
    if (theirs === undefined && there.main !== undefined) {
      wiki.log.warn(
        `The remote's branch is ${there.main}, and the wiki's is ${branch}. It is pushed beside that one.`,
      );
    }
    try {
      await remote.push(ours, branch, signal);
      return inStep;
    } catch (error) {
      there = await remote.list(signal);
      if (there.branches.get(branch) === theirs || races === maxPushRaces) throw error;
    }
  }
}

/** The wiki's branch. Like a clone, a wiki with no commit takes the remote's. */
async function sharedBranch(
  { repository }: Wiki,
  { main, branches }: Advertisement,
): Promise<string> {
  const { branch = '', commit } = await repository.head();
  const isAdrift = commit === undefined && !branches.has(branch);
  if (isAdrift && main !== undefined && branches.has(main)) await repository.adopt(main);
  return repository.writableBranch();
}

function takeIn(wiki: Wiki, remote: Remote, theirs: Oid): Promise<Clash | undefined> {
  const { git, writer } = wiki.repository;
  return wiki.write(async (write) => {
    const ours = write.head.commit;
    if (ours === undefined || (await contains(git, theirs, ours))) {
      await write.moveTo(theirs);
    } else if (!(await contains(git, ours, theirs))) {
      if (isReplica(wiki)) return { ours, theirs, paths: [] };
      const merged = await mergeCommits(git, ours, theirs);
      if (merged.kind === 'conflict') return { ours, theirs, paths: merged.paths };
      const note = { author: theWiki, message: `Merge changes from ${remote.shownAddress}\n` };
      await write.moveTo(await writer.commit(merged.tree, [ours, theirs], note));
    }
    return undefined;
  });
}

/** Puts the wiki's side where a person can merge it. The name stays for as long as the conflict. */
async function setAside(
  wiki: Wiki,
  remote: Remote,
  { ours, theirs, paths }: Clash,
  { there, signal }: { there: Advertisement; signal: AbortSignal },
): Promise<SyncStatus> {
  if (isReplica(wiki)) return strayed(theirs);
  const since = await firstOwnCommit(wiki.repository.git, ours, theirs);
  const sideBranch = `pwp-conflict-${since.slice(0, 10)}`;
  const ref = `refs/heads/${sideBranch}`;
  if (there.branches.get(ref) !== ours) await remote.push(ours, ref, signal);
  const message = `The wiki and its remote conflict in ${paths.slice(0, 5).join(', ')}. The wiki's side is on the remote's branch ${sideBranch}: merge that in a clone, and push.`;
  return { state: 'conflict', message, sideBranch };
}

function strayed(theirs = ''): SyncStatus {
  const message = `This replica has commits that the remote lacks, so it no longer follows it. To drop them, run git reset --hard ${theirs} in its folder.`;
  return { state: 'conflict', message };
}

function isReplica(wiki: Wiki): boolean {
  return wiki.settings.access.write === 'nobody';
}
