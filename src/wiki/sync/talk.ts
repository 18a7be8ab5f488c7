// Comments and proposals travel after the pages. A proposal's commit goes before the event that names it.

import { contains } from '../../git/history/ancestry.js';
import { theWiki } from '../../git/objects/ObjectWriter.js';
import { talkBranch, type RefMove } from '../../git/refs/TalkRefs.js';
import type { Advertisement } from '../../git/transport/Remote.js';
import { noOid, type Oid } from '../../git/types.js';
import { chunksOf } from '../../support/batches.js';
import { refOf } from '../proposals/proposal.js';
import type { Wiki } from '../Wiki.js';
import { fetchLargeFiles, pushLargeFiles } from './large-files.js';
import { isReplica, takingIn, type Round } from './round.js';

const maxRaces = 5;
const refsAtOnce = 200;

/** Brings the talk branch, and the refs of proposals, to the same state here and on the remote. Gives the tip. */
export async function syncTalk(round: Round, listed: Advertisement): Promise<Oid | undefined> {
  const { wiki, remote, signal } = round;
  const { talk } = wiki.repository;
  for (let [there, races] = [listed, 0]; ; races++) {
    const theirs = there.branches.get(talkBranch);
    await remote.obtain(talkBranch, theirs, signal);
    if (theirs !== undefined && theirs !== (await talk.tip())) await takeTalk(wiki, theirs);
    const ours = await talk.tip();
    if (ours === undefined) return ours;
    await exchangeProposals(round, there);
    if (ours === theirs || isReplica(wiki)) return ours;
    try {
      await remote.push([{ ref: talkBranch, from: theirs ?? noOid, to: ours }], signal);
      return ours;
    } catch (error) {
      there = await remote.list(signal);
      if (there.branches.get(talkBranch) === theirs || races >= maxRaces) throw error;
    }
  }
}

/** Two histories of events merge by taking the files of both. */
function takeTalk(wiki: Wiki, theirs: Oid): Promise<void> {
  const { talk, git, trees, writer } = wiki.repository;
  return takingIn(wiki, async (write) => {
    const ours = await talk.tip();
    if (await contains(git, ours, theirs)) return;
    let to = theirs;
    if (ours !== undefined && !(await contains(git, theirs, ours))) {
      const added = (await trees.changes(ours, theirs)).filter(({ before }) => !before);
      const tree = await trees.edit(
        await trees.rootOf(ours),
        added.map(({ path, after }) => ({ path, entry: after })),
      );
      to = await writer.commit(tree, [ours, theirs], { author: theWiki, message: 'merge\n' });
    }
    await write.moveRefs([{ ref: talkBranch, from: ours ?? noOid, to }]);
  });
}

async function exchangeProposals(round: Round, there: Advertisement): Promise<void> {
  const { wiki, remote, signal } = round;
  const { talk, reader, git } = wiki.repository;
  const here = await talk.proposals();
  const wanted = (await wiki.tables()).proposals
    .heads()
    .map(({ id, head, base }) => ({ ref: refOf(id), to: head, base: base ?? undefined }));

  const lacking = wanted.filter(
    ({ ref, to }) => here.get(ref) !== to && there.proposals.get(ref) === to,
  );
  for (const some of chunksOf(lacking, refsAtOnce)) {
    await remote.fetch(
      some.map(({ ref }) => ref),
      signal,
    );
    const arrived: RefMove[] = [];
    for (const move of some) {
      if (!(await reader.isCommit(move.to))) continue;
      await fetchLargeFiles(round, move.base, move.to);
      arrived.push({ ...move, from: here.get(move.ref) ?? noOid });
    }
    await takingIn(wiki, (write) => write.moveRefs(arrived));
  }
  if (isReplica(wiki)) return;

  const { commit: head } = await wiki.repository.head();
  const unsent = [];
  for (const move of wanted.filter(
    ({ ref, to }) => here.get(ref) === to && there.proposals.get(ref) !== to,
  )) {
    // One that builds on commits which were forced off the remote would bring them back.
    if (!(await contains(git, head, move.base))) continue;
    await pushLargeFiles(round, move.base, move.to);
    unsent.push(move);
  }
  for (const some of chunksOf(unsent, refsAtOnce)) await remote.push(some, signal);
}
