// What all that is done with a proposal must know of it.

import { nameAt } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Proposed } from '../../catalog/talk/events.js';
import type { ProposalRecord } from '../../catalog/talk/Proposals.js';
import { proposalRefs } from '../../git/refs/TalkRefs.js';
import { Refusal } from '../../Refusal.js';
import type { Rights } from '../../rights/Rights.js';

/** A proposal, with its latest version. */
export type Proposal = ProposalRecord & { readonly proposed: Proposed };

/** The one of an id. To someone who may not read all its paths, there is none. */
export function existingProposal({ proposals }: Tables, id: string): Proposal {
  const proposal = proposals.withId(id);
  if (proposal) return proposal;
  throw new Refusal('not_found', `There is no proposal ${id.slice(0, 40)}.`);
}

/** The same, if it is still open. */
export function openProposal(tables: Tables, id: string): Proposal {
  const proposal = existingProposal(tables, id);
  if (proposal.state === 'open') return proposal;
  throw new Refusal(
    'conflict',
    `${proposal.lastBy} has ${proposal.state} the proposal ${id} already.`,
  );
}

/** The full names of all that it touches. */
export function namesIn({ proposals }: Tables, { id }: Pick<Proposal, 'id'>): string[] {
  return proposals.pathsOf(id).map(nameAt);
}

/** Only someone who may write every path accepts. */
export function mayAccept(rights: Rights, tables: Tables, proposal: Pick<Proposal, 'id'>): boolean {
  return (
    rights.mayEverywhere('write') ||
    namesIn(tables, proposal).every((name) => rights.may('write', name))
  );
}

/** Whether it is the user's own. Strangers cannot be told apart, so theirs is any stranger's who could make it. */
export function isOwn(rights: Rights, tables: Tables, proposal: Proposal): boolean {
  if (proposal.user !== (rights.user?.name ?? '')) return false;
  return rights.user
    ? rights.hasVoice([], { isOnProposal: true })
    : namesIn(tables, proposal).every((name) => rights.mayEdit(name));
}

/** Refuses all but its author, and those who could accept it. */
export function demandSay(rights: Rights, tables: Tables, proposal: Proposal): void {
  if (isOwn(rights, tables, proposal)) return;
  for (const name of namesIn(tables, proposal)) rights.demand('write', name);
}

/** The name of its ref. */
export function refOf(id: string): string {
  return `${proposalRefs}/${id}`;
}
