import { nameAt, normalPath } from '../../catalog/identity.js';
import type { Proposed, ProposedFile } from '../../catalog/talk/events.js';
import type { RefMove } from '../../git/refs/TalkRefs.js';
import type { Oid, Person } from '../../git/types.js';
import { movedPath } from '../../links/paths.js';
import { Refusal } from '../../Refusal.js';
import { inBatches } from '../../support/batches.js';
import { anonymous, type Note } from '../edit/note.js';
import { crossingOf, withRules, type Confirmable } from '../rules/crossing.js';
import { demandPaths } from '../rules/pushes.js';
import type { Wiki } from '../Wiki.js';
import { editsOf, fitAll, isChange, rebased } from './fit.js';
import { demandSay, existingProposal, openProposal } from './proposal.js';

/** A decision on a proposal. */
export interface Decision extends Note, Confirmable {
  readonly id: string;
}

/** Takes a proposal into the wiki as one commit by its author, if `head` is still its newest version. */
export function acceptProposal(wiki: Wiki, decision: Decision & { head: string }): Promise<Oid> {
  const { id, author: reviewer = anonymous } = decision;
  return wiki.write(async (write) => {
    const { tables } = write;
    const proposal = existingProposal(tables, id);
    demandPaths(wiki, 'write', tables.proposals.pathsOf(id));
    const { head, proposed } = openProposal(tables, proposal.id);
    if (head !== decision.head) {
      throw new Refusal(
        'conflict',
        'The proposal has changed since you looked at it, so it was not accepted. Look at it again.',
      );
    }
    const fits = await fitAll(wiki, { tables, commit: write.head.commit }, proposed.files);
    const clashing = fits.find(({ clash }) => clash);
    if (clashing) {
      throw new Refusal(
        'conflict',
        `"${nameAt(clashing.path)}" does not fit: ${clashing.clash ?? ''}. Settle that first.`,
      );
    }

    // After a crash between the commit and its record, nothing is left to change.
    const files = (await inBatches(fits, (fit) => rebased(write, fit))).filter(isChange);
    const renames = crossingOf(files);
    const moved = folderMoveOf(proposed, files);
    const note = {
      ...noteFor(id, proposed, reviewer),
      ...(moved
        ? { moved }
        : { renamedFrom: renames?.files.length === 1 ? renames.from : undefined }),
    };
    const closing = (revision: Oid): Promise<RefMove[]> =>
      write.recording(id, { kind: 'close', state: 'accepted', revision, head }, reviewer);
    if (files.length === 0) {
      const revision = write.head.commit ?? head;
      await write.moveRefs(await closing(revision));
      return revision;
    }
    const commit = (): Promise<Oid> => write.commit(editsOf(files), note, proposed.title, closing);
    const crossing = renames && { ...renames, ...moved, confirm: decision.confirm };
    return crossing ? withRules(wiki, write, crossing, commit) : commit();
  });
}

/** Closes a proposal without taking it. For its author, that is to withdraw it. Gives its head. */
export function declineProposal(wiki: Wiki, { id, author = anonymous }: Decision): Promise<Oid> {
  return wiki.write(async (write) => {
    demandSay(wiki.rights, write.tables, existingProposal(write.tables, id));
    const { head } = openProposal(write.tables, id);
    await write.record(id, { kind: 'close', state: 'declined' }, author);
    return head;
  });
}

/** The move of a folder, unless all its files have been left out since. */
function folderMoveOf({ moved }: Proposed, files: readonly ProposedFile[]): Proposed['moved'] {
  const goesAlong = ({ from, path }: ProposedFile): boolean =>
    moved !== undefined && movedPath(normalPath(from ?? ''), moved) === normalPath(path);
  return files.some(goesAlong) ? moved : undefined;
}

function noteFor(id: string, { author, coAuthors, description }: Proposed, reviewer: Person): Note {
  const signed = ({ name, email }: Person): string => `${name} <${email}>`;
  return {
    author,
    body: description,
    trailers: [
      ...coAuthors.map((each) => ['Co-authored-by', signed(each)] as const),
      ['Reviewed-by', signed(reviewer)],
      ['Proposal', id],
    ],
  };
}
