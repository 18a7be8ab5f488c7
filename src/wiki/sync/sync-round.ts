// One round of sync: fetch, merge, push. Only the merge takes a turn in the write queue, so a slow
// or dead remote holds up no save. Nothing here drops a commit unless an admin has chosen that.
import { contains, firstOwnCommit } from '../../git/history/ancestry.js';
import { theWiki } from '../../git/objects/ObjectWriter.js';
import type { Advertisement } from '../../git/transport/Remote.js';
import { noOid, type Oid } from '../../git/types.js';
import type { Wiki } from '../Wiki.js';
import { areProposable, proposeClashes } from './clashes.js';
import { counterpartOf } from './counterpart.js';
import { carryLargeFiles, fetchLargeFiles, pushLargeFiles } from './large-files.js';
import { clashingPaths, join } from './merge.js';
import { askAboutRewrite, hasDropped, replayOnto } from './rewritten.js';
import { isReplica, shortName, takingIn, type Outcome, type Round } from './round.js';
import { SyncMemory } from './SyncMemory.js';
import { syncTalk } from './talk.js';
import { refuseUnfiltered } from './unfiltered.js';

/** The wiki's tip, and where it cannot be merged with the remote's. */
interface Clash {
  readonly ours: Oid;
  readonly theirs: Oid;
  readonly paths: readonly string[];
}

const maxPushRaces = 5;

/** Brings the wiki and the remote to one commit, or says why it cannot. */
export async function syncOnce(given: Omit<Round, 'memory'>): Promise<Outcome> {
  const { wiki, remote, signal } = given;
  const there = await remote.list(signal);
  const own = await ownBranch(wiki, there);
  const round = { ...given, memory: await SyncMemory.recall(wiki.repository, remote, own) };
  const outcome = await syncPages(round, own, there);
  if (outcome.state !== 'ok') return outcome;
  const talk = await syncTalk(round, there);
  return { ...outcome, talk };
}

async function syncPages(round: Round, own: string, listed: Advertisement): Promise<Outcome> {
  const { wiki, remote, signal } = round;
  let there = listed;
  for (let races = 0; ; races++) {
    const branch = await counterpartOf(round, own, there);
    if (typeof branch !== 'string') return branch;
    const theirs = there.branches.get(branch);
    const stop = theirs === undefined ? undefined : await pull(round, there, branch, theirs);
    if (stop) return stop;

    const { commit: ours } = await wiki.repository.head();
    if (ours === undefined || ours === theirs) {
      if (ours !== undefined) await carryLargeFiles(round, ours);
      return inStep(there, own, branch, ours);
    }
    if (isReplica(wiki) && theirs === undefined) throw new Error(`The remote has no ${branch}.`);
    if (isReplica(wiki)) return strayed(theirs);
    // Someone may have reset the branch in the folder just now.
    if (!(await contains(wiki.repository.git, ours, theirs))) continue;
    if (theirs === undefined && there.main !== undefined) {
      wiki.log.warn(
        `The remote's branch is ${there.main}, and the wiki's is ${branch}. It is pushed beside that one.`,
      );
    }
    await pushLargeFiles(round, theirs, ours);
    try {
      await remote.push([{ ref: branch, from: theirs ?? noOid, to: ours }], signal);
    } catch (error) {
      there = await remote.list(signal);
      if (there.branches.get(branch) === theirs || races >= maxPushRaces) throw error;
      continue;
    }
    await round.memory.note({ branch, wasMain: there.main === branch, seen: ours });
    await carryLargeFiles(round, ours);
    return inStep(there, own, branch, ours);
  }
}

/** What would make a round stop and ask. It changes no branch, here or there. */
export async function foresee(given: Omit<Round, 'memory'>): Promise<Outcome | undefined> {
  const { wiki, remote, signal } = given;
  const there = await remote.list(signal);
  const { branch: own, commit: ours } = await wiki.repository.head();
  if (own === undefined || ours === undefined || wiki.repository.isReadOnly) return undefined;
  const round = { ...given, memory: await SyncMemory.recall(wiki.repository, remote, own) };
  const branch = await counterpartOf(round, own, there);
  if (typeof branch !== 'string') return branch;
  const theirs = there.branches.get(branch);
  if (theirs === undefined || theirs === ours) return undefined;
  await remote.fetch(branch, signal);
  if (await hasDropped(round, theirs)) return askAboutRewrite();
  const isNews = !(await contains(wiki.repository.git, ours, theirs));
  const unfiltered = isNews && (await refuseUnfiltered(round, ours, theirs));
  if (unfiltered) return unfiltered;
  const joined = await join(wiki, ours, theirs);
  if (await areProposable(wiki, { ours, theirs }, joined.clashes)) return undefined;
  const message = `${conflictIn(wiki, clashingPaths(joined))} Merge the two in a clone, and push.`;
  return { state: 'conflict', message };
}

/** Like a clone, a wiki with no commit takes the remote's branch. */
async function ownBranch({ repository }: Wiki, { main, branches }: Advertisement): Promise<string> {
  const { branch = '', commit } = await repository.head();
  const isAdrift = commit === undefined && !branches.has(branch);
  if (isAdrift && main !== undefined && branches.has(main)) await repository.adopt(main);
  return repository.writableBranch();
}

/** Makes the wiki's history hold the remote's, or says why not. */
async function pull(
  round: Round,
  there: Advertisement,
  branch: string,
  theirs: Oid,
): Promise<Outcome | undefined> {
  const { wiki, remote, memory, signal, follow } = round;
  const { git, reader } = wiki.repository;
  const { commit: ours } = await wiki.repository.head();
  const isHere =
    theirs === ours || (theirs === memory.facts.seen && (await reader.isCommit(theirs)));
  if (!isHere) await remote.fetch(branch, signal);

  const isRewritten = follow !== 'wiki' && (await hasDropped(round, theirs));
  if (isRewritten && follow === undefined) return askAboutRewrite();
  const isNews = !(await contains(git, ours, theirs));
  const unfiltered =
    ours && (isNews || isRewritten) && (await refuseUnfiltered(round, ours, theirs));
  if (unfiltered) return unfiltered;
  if (follow === 'wiki') await memory.note({ earlier: [] });
  if (isNews) await fetchLargeFiles(round, ours, theirs);
  const refused = isRewritten && (await replayOnto(round, theirs));
  if (refused) return refused;
  await memory.note({ branch, wasMain: there.main === branch, seen: theirs });
  const clash = isNews ? await takeIn(round, theirs) : undefined;
  return clash && 'paths' in clash ? setAside(round, clash, there) : clash;
}

function takeIn(round: Round, theirs: Oid): Promise<Clash | Outcome | undefined> {
  const { wiki, remote } = round;
  const { git, writer } = wiki.repository;
  return takingIn(wiki, async (write) => {
    const ours = write.head.commit;
    if (ours === undefined || (await contains(git, theirs, ours))) {
      await write.moveTo(theirs);
    } else if (!(await contains(git, ours, theirs))) {
      if (isReplica(wiki)) return { ours, theirs, paths: [] };
      // A save may have come since this was last asked.
      const unfiltered = await refuseUnfiltered(round, ours, theirs);
      if (unfiltered) return unfiltered;
      const joined = await join(wiki, ours, theirs);
      const sides = { ours, theirs };
      if (!(await areProposable(wiki, sides, joined.clashes))) {
        return { ...sides, paths: clashingPaths(joined) };
      }
      const tree = await proposeClashes(wiki, write, sides, joined);
      const note = { author: theWiki, message: `Merge changes from ${remote.shownAddress}\n` };
      await write.moveTo(await writer.commit(tree, [ours, theirs], note));
    }
    return undefined;
  });
}

/** Puts the wiki's side where a person can merge it. The name stays for as long as the conflict. */
async function setAside(round: Round, clash: Clash, there: Advertisement): Promise<Outcome> {
  const { wiki, remote, signal } = round;
  const { ours, theirs, paths } = clash;
  if (isReplica(wiki)) return strayed(theirs);
  const since = await firstOwnCommit(wiki.repository.git, ours, theirs);
  const sideBranch = `pwp-conflict-${since.slice(0, 10)}`;
  const branch = `refs/heads/${sideBranch}`;
  if (there.branches.get(branch) !== ours) {
    await pushLargeFiles(round, theirs, ours);
    await remote.push(
      [{ ref: branch, from: there.branches.get(branch) ?? noOid, to: ours }],
      signal,
    );
  }
  const message = `${conflictIn(wiki, paths)} The wiki's side is on the remote's branch ${sideBranch}: merge that in a clone, and push.`;
  return { state: 'conflict', message, sideBranch };
}

function conflictIn({ repository: { folder } }: Wiki, paths: readonly string[]): string {
  const inside = paths.filter((path) => path.startsWith(folder.path)).slice(0, 5);
  return `The wiki and its remote conflict in ${inside.join(', ') || "files outside the wiki's folder"}.`;
}

function inStep({ main }: Advertisement, own: string, branch: string, commit?: Oid): Outcome {
  const isAside = main !== undefined && main !== branch;
  const which = branch === own && !isAside ? 'remote' : `remote's branch ${shortName(branch)}`;
  const aside = isAside ? ` The remote's main branch, ${shortName(main)}, is not synced.` : '';
  return { state: 'ok', message: `The wiki is in step with its ${which}.${aside}`, branch, commit };
}

function strayed(theirs = ''): Outcome {
  const message = `This replica has commits that the remote lacks, so it no longer follows it. To drop them, run git reset --hard ${theirs} in its folder.`;
  return { state: 'conflict', message };
}
