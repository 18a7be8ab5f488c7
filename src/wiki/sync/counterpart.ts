// Which of the remote's branches the wiki syncs with. It is the one of the same name, until the remote
// renames that.
import type { Advertisement } from '../../git/transport/Remote.js';
import { askToChoose, shortName, type Outcome, type Round } from './round.js';

const usualNames = ['refs/heads/main', 'refs/heads/master'];

/** The branch's full name, or why sync must stop. */
export async function counterpartOf(
  round: Round,
  own: string,
  { branches, main }: Advertisement,
): Promise<string | Outcome> {
  const { memory, follow } = round;
  const { branch = own, wasMain, seen } = memory.facts;
  const successor = main !== undefined && main !== branch && branches.has(main) ? main : undefined;
  const [name, newName] = [shortName(branch), shortName(successor ?? '')];

  if (branches.has(branch)) {
    if (!wasMain || successor === undefined || follow === 'wiki') return branch;
    if (follow === 'remote') return successor;
    return askToChoose(`The remote's main branch is now ${newName}, and no longer ${name}.`, {
      remote: `the wiki syncs with ${newName}`,
      wiki: `it stays with ${name}`,
    });
  }

  const twin = usualNames.includes(branch)
    ? usualNames.find((each) => branches.has(each))
    : undefined;
  const renamed = wasMain ? (successor ?? twin) : twin;
  if (renamed !== undefined && follow !== 'wiki') {
    if (wasMain || (await isRelated(round, renamed, branches.get(renamed)))) return renamed;
  }
  if (seen === undefined || follow === 'wiki') return branch;
  if (follow === 'remote' && successor !== undefined) return successor;
  return askToChoose(`The remote no longer has the branch ${name}.`, {
    remote: successor === undefined ? 'nothing changes' : `the wiki syncs with ${newName}`,
    wiki: `${name} is pushed again`,
  });
}

/** Whether a branch there has any history in common with the wiki. */
async function isRelated(
  { wiki, remote, signal }: Round,
  branch: string,
  tip = '',
): Promise<boolean> {
  const { git } = wiki.repository;
  const { commit } = await wiki.repository.head();
  await remote.fetch(branch, signal);
  return commit === undefined || (await git.answer(['merge-base', commit, tip])) !== undefined;
}
