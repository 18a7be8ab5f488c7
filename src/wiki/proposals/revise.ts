// Changing a proposal from its own screen.

import { nameAt } from '../../catalog/identity.js';
import { formatOf } from '../../links/endings.js';
import { Refusal } from '../../Refusal.js';
import { inBatches } from '../../support/batches.js';
import { bothVersions } from '../../text/merge.js';
import { textOf } from '../../text/text-file.js';
import { conflictOn, type Conflict } from '../edit/conflicts.js';
import { draftOf, type Draft } from '../edit/draft.js';
import { anonymous, type Note } from '../edit/note.js';
import { readPageText } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import { fitAll, isChange, rebased, type Fit } from './fit.js';
import { demandSay, openProposal } from './proposal.js';
import { publishProposal } from './publish.js';

/** What the editor starts from, for a page of a proposal. */
export type ProposedDraft = (Draft | Conflict) & {
  readonly proposal: string;
  readonly proposedBlob: string;
};

/** New words for a proposal, or a decision on one of its files. */
export interface Amendment extends Note {
  readonly id: string;
  readonly title?: string | undefined;
  readonly description?: string | undefined;
  /** The full name of a file to leave out; or of one that is to replace whatever the wiki has now. */
  readonly drop?: string | undefined;
  readonly insist?: string | undefined;
}

/** A page of a proposal, merged with HEAD. In a clash, that is a conflict as a save would meet it. */
export async function proposedDraftOf(
  wiki: Wiki,
  id: string,
  name: string,
): Promise<ProposedDraft> {
  const tables = await wiki.tables();
  const proposal = openProposal(tables, id);
  demandSay(wiki.rights, tables, proposal);
  const fits = await fitAll(wiki, { tables, commit: tables.commit }, proposal.proposed.files);
  const fit = fits.find(({ path }) => nameAt(path) === name);
  const after = fit?.file.after;
  if (!fit || !after) return { ...(await draftOf(wiki, name)), proposal: id, proposedBlob: '' };

  const own = { proposal: id, proposedBlob: after.oid };
  const yours = await readPageText(wiki, { path: fit.file.path, blob: after.oid });
  const text = fit.merged ? textOf(fit.merged, wiki.settings.legacyEncoding) : yours;
  const page = tables.files.named('page', name);
  if (!page || !fit.clash) {
    return { ...own, name, format: formatOf(fit.path), text, base: page?.revision ?? '' };
  }
  const saved = await readPageText(wiki, page);
  const texts = { yours, saved, text: fit.merged ? text : bothVersions(yours, saved) };
  return {
    ...own,
    ...(await conflictOn(tables, page, `"${name}" does not fit: ${fit.clash}.`, texts)),
  };
}

/** Makes a new version of a proposal. */
export function amendProposal(wiki: Wiki, amendment: Amendment): Promise<void> {
  const { id, drop, insist, author: by = anonymous } = amendment;
  return wiki.write(async (write) => {
    const { tables, head } = write;
    const proposal = openProposal(tables, id);
    demandSay(wiki.rights, tables, proposal);
    const { proposed } = proposal;
    const fits = await fitAll(wiki, { tables, commit: head.commit }, proposed.files);
    const kept = await inBatches(
      fits.filter(({ path }) => nameAt(path) !== drop),
      (fit) => rebased(write, nameAt(fit.path) === insist ? insistingOn(fit) : fit),
    );
    const files = kept.filter(isChange);
    if (files.length === 0) {
      throw new Refusal(
        'bad_request',
        'That would leave nothing to propose. Withdraw or decline the proposal instead.',
      );
    }
    const { title = proposed.title, description = proposed.description } = amendment;
    const isTitled = proposed.isTitled || title !== proposed.title;
    const { author, coAuthors, topic, moved } = proposed;
    await publishProposal(
      wiki,
      write,
      { id, by },
      { title, isTitled, description, author, coAuthors, topic, moved, files },
    );
  });
}

function insistingOn({ file, source, path, current }: Fit): Fit {
  if (formatOf(path) === formatOf(file.path)) {
    return { file, path, current, source: current ? source : path };
  }
  throw new Refusal(
    'conflict',
    `"${nameAt(path)}" is in another markup by now. Edit it, or leave it out.`,
  );
}
