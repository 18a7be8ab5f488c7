import type { Tables } from '../../catalog/tables/Tables.js';
import type { Proposed } from '../../catalog/talk/events.js';
import type { Oid, Person } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import { commitNote, oneLine } from '../edit/note.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import { editsOf } from './fit.js';
import { refOf } from './proposal.js';

/** A version of a proposal, before it has a commit. */
export type ProposalDraft = Omit<Proposed, 'head' | 'base'>;

const most = { files: 1000, title: 200, description: 20_000 };

/** Refuses a proposal that is too large, or one more than its user may have open. */
export function checkLimits(wiki: Wiki, tables: Tables, fileCount: number, isNew: boolean): void {
  if (fileCount > most.files) {
    throw new Refusal(
      'too_large',
      `A proposal can change ${most.files} files, and this would change ${fileCount}.`,
    );
  }
  const { openProposals } = wiki.settings.limits;
  if (!isNew || tables.proposals.openBy(wiki.rights.user?.name ?? '').length < openProposals) {
    return;
  }
  throw new Refusal(
    'too_large',
    `You have ${openProposals} open proposals, which is the limit (limits.openProposals). Add to one, or withdraw one.`,
  );
}

/**
 * Stores a version of a proposal, and gives its head.
 *
 * @param pushed The commits that it came in. Otherwise it gets one, on HEAD.
 */
export async function publishProposal(
  wiki: Wiki,
  write: Write,
  { id, by }: { id: string; by: Person },
  given: ProposalDraft,
  pushed?: Pick<Proposed, 'head' | 'base'>,
): Promise<Oid> {
  const title = Array.from(oneLine(given.title)).slice(0, most.title).join('');
  const draft = { ...given, title, description: given.description.slice(0, most.description) };
  const base = write.head.commit;
  const commit = (): Promise<Oid> =>
    wiki.repository.folder.commit(base, {
      edits: editsOf(draft.files),
      note: commitNote({ author: draft.author, body: draft.description }, title),
    });
  const commits = pushed ?? { head: await commit(), base };
  await write.record(id, { ...draft, ...commits, kind: 'propose' }, by, [
    { ref: refOf(id), to: commits.head },
  ]);
  return commits.head;
}
