import { identify, nameAt, normalPath, sourceFrom } from '../../catalog/identity.js';
import { mapPaged, pagedByOffset, type Paged, type Window } from '../../catalog/paging.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { ProposalRecord, ProposalState } from '../../catalog/talk/Proposals.js';
import { isFile, modes, type Entry, type Oid } from '../../git/types.js';
import { run } from '../../jobs/run.js';
import { Refusal } from '../../Refusal.js';
import { inBatches } from '../../support/batches.js';
import type { Diff } from '../../text/diff.js';
import { textOf } from '../../text/text-file.js';
import { comparableText } from '../page-bytes.js';
import { downloadOf, type Download } from '../read/download.js';
import { LiveSite } from '../read/LiveSite.js';
import type { Wiki } from '../Wiki.js';
import { fitAll, type Fit } from './fit.js';
import { existingProposal, isOwn, mayAccept, type Proposal } from './proposal.js';

/** A proposal in a list. */
export interface ListedProposal {
  readonly id: string;
  readonly title: string;
  readonly author: string;
  readonly state: ProposalState;
  readonly head: Oid;
  readonly date: Date;
}

/** One file that a proposal changes. */
export interface ReviewedFile {
  readonly name: string;
  readonly path: string;
  readonly action: 'create' | 'edit' | 'rename' | 'erase';
  /** The old name, in a rename. */
  readonly from: string | undefined;
  readonly clash: string | undefined;
  readonly isPage: boolean;
  /** Of anything but an ordinary file, such as `symlink`, if it is or was that. */
  readonly oddity: string | undefined;
  /** The rest is there only for the files that are shown in full. `diff` is absent for what is not text. */
  readonly isShown: boolean;
  readonly size?: number | undefined;
  readonly diff?: Diff | undefined;
  readonly html?: string | undefined;
}

/** A proposal, as it would change the wiki now; or once it is closed, as it was last proposed. */
export interface Review extends ListedProposal {
  readonly description: string;
  readonly files: readonly ReviewedFile[];
  readonly next: string | undefined;
  readonly changed: { readonly by: string; readonly date: Date; readonly isByAuthor: boolean };
  readonly revision: Oid | undefined;
  readonly isOwn: boolean;
  readonly mayAccept: boolean;
}

/** The proposals in a state, newest first. */
export async function listProposals(
  wiki: Wiki,
  state: ProposalState,
  window: Window,
): Promise<Paged<ListedProposal>> {
  return mapPaged((await wiki.tables()).proposals.list(state, window), listedProposal);
}

/** The user's own open ones, which a change can be added to. */
export async function ownProposals(wiki: Wiki): Promise<ListedProposal[]> {
  const { user } = wiki.rights;
  return user ? (await wiki.tables()).proposals.openBy(user.name).map(listedProposal) : [];
}

/** Lists every file of a proposal, and shows a stretch of them in full. */
export async function reviewOf(wiki: Wiki, id: string, window: Window): Promise<Review> {
  const tables = await wiki.tables();
  const proposal = existingProposal(tables, id);
  const fits = await fitsOf(wiki, tables, proposal);
  const shown = pagedByOffset(window, ({ offset, limit }) => fits.slice(offset, offset + limit));
  const site = new LiveSite(wiki.addresses, { wiki, tables });
  const files = await inBatches(fits, async (fit) => ({
    ...outlineOf(fit),
    ...(shown.items.includes(fit) && (await detailsOf(wiki, site, fit))),
  }));
  const { proposed, lastBy, lastUser, user, at, revision } = proposal;
  return {
    ...listedProposal(proposal),
    description: proposed.description,
    files,
    next: shown.next,
    changed: { by: lastBy, date: new Date(at), isByAuthor: lastUser === user && user !== '' },
    revision: revision ?? undefined,
    isOwn: isOwn(wiki.rights, tables, proposal),
    mayAccept: mayAccept(wiki.rights, tables, proposal),
  };
}

/** The bytes that a proposal has for a file. */
export async function proposedFile(wiki: Wiki, id: string, path: string): Promise<Download> {
  const { files } = existingProposal(await wiki.tables(), id).proposed;
  const file = files.find((each) => normalPath(each.path) === path);
  if (isFile(file?.after)) return downloadOf(wiki, { path: file.path, blob: file.after.oid });
  throw new Refusal('not_found', `The proposal has no file "${path}".`);
}

/** The user's view of a proposal in the catalog. */
export function listedProposal({
  id,
  title,
  author,
  state,
  head,
  opened,
}: ProposalRecord): ListedProposal {
  return { id, title, author, state, head, date: new Date(opened) };
}

async function fitsOf(
  wiki: Wiki,
  tables: Tables,
  { state, head, proposed: { files } }: Proposal,
): Promise<Fit[]> {
  if (!(await wiki.repository.reader.isCommit(head))) {
    // Its discussion is still worth reading.
    if (state !== 'open') return [];
    throw new Refusal(
      'missing_content',
      "This server lacks the proposal's commit. The next sync may bring it, unless history has been rewritten.",
    );
  }
  if (state === 'open') return fitAll(wiki, { tables, commit: tables.commit }, files);
  return files.map((file) => ({
    file,
    path: file.path,
    source: file.from ?? file.path,
    current: file.before,
  }));
}

function outlineOf({ file: { after }, path, source, current, clash }: Fit): ReviewedFile {
  const odd = [after, current].find((entry) => entry && entry.mode !== modes.file)?.mode;
  const isRename = path !== source;
  return {
    ...{ name: nameAt(path), path: normalPath(path), clash, isShown: false },
    action: after ? (isRename ? 'rename' : current ? 'edit' : 'create') : 'erase',
    from: isRename ? nameAt(source) : undefined,
    isPage: identify(path)?.kind === 'page',
    oddity: Object.entries(modes).find(([, mode]) => mode === odd)?.[0],
  };
}

async function detailsOf(wiki: Wiki, site: LiveSite, fit: Fit): Promise<Partial<ReviewedFile>> {
  const { file, path, source, merged, clash } = fit;
  const read = (at: string, entry: Entry | undefined): ReturnType<typeof comparableText> =>
    entry?.mode === modes.submodule
      ? Promise.resolve({ size: 0, text: entry.oid })
      : comparableText(wiki, entry && { path: at, blob: entry.oid });
  // In a clash, all that can be shown is what the proposal did to the text that it started from.
  const before = await (clash
    ? read(file.from ?? file.path, file.before)
    : read(source, fit.current));
  const proposed = await read(file.path, file.after);
  const after = merged && !clash ? textOf(merged, wiki.settings.legacyEncoding) : proposed.text;
  if (before.text === undefined || after === undefined) {
    return { isShown: true, size: proposed.size };
  }

  const htmlOf = (at: string, text = ''): Promise<string> =>
    site.inset(sourceFrom({ name: nameAt(path), path: at }, text), wiki.settings);
  const isRendered = identify(path)?.kind === 'page' && isFile(file.after ?? file.before);
  return {
    isShown: true,
    size: proposed.size,
    diff: await run('diff', { before: before.text, after }),
    html: isRendered
      ? await run('redline', {
          before: await htmlOf(source, before.text),
          after: await htmlOf(path, after),
        })
      : undefined,
  };
}
