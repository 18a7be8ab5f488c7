// A page whose lines really clash takes the remote's text, and the wiki's side becomes a proposal. So only
// that page waits for a person.

import { createHash } from 'node:crypto';
import { identify, nameAt } from '../../catalog/identity.js';
import type { Unmerged } from '../../git/history/merge-commits.js';
import { theWiki } from '../../git/objects/ObjectWriter.js';
import { isFile, isSame, type Entry, type Oid, type Person } from '../../git/types.js';
import { chunksOf, inBatches } from '../../support/batches.js';
import { counted } from '../../text/counted.js';
import { commitNote } from '../edit/note.js';
import { editsOf } from '../proposals/fit.js';
import { publishProposal } from '../proposals/publish.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import type { Joined } from './merge.js';

/** The two commits that are being merged. */
interface Sides {
  readonly ours: Oid;
  readonly theirs: Oid;
}

/** Beyond this many, pages share proposals. */
const mostApart = 20;
const filesInOne = 1000;

/** Whether proposals can hold all these clashes. They cannot hold a file against a folder, or one that the wiki does not show. */
export async function areProposable(
  { repository }: Wiki,
  { ours, theirs }: Sides,
  clashes: readonly Unmerged[],
): Promise<boolean> {
  const { folder, trees } = repository;
  const verdicts = await inBatches(clashes, async (file) => {
    const inSides = [await trees.entryAt(ours, file.path), await trees.entryAt(theirs, file.path)];
    // Git gives a file that a folder displaces a name of its own making.
    const isReal = inSides.some(Boolean) || !(file.ours ?? file.theirs);
    const isShown =
      file.path.startsWith(folder.path) &&
      identify(file.path.slice(folder.path.length)) !== undefined;
    return (
      isReal &&
      isShown &&
      [file.base, file.ours, file.theirs, ...inSides].every((entry) => !entry || isFile(entry))
    );
  });
  return verdicts.every(Boolean);
}

/** Proposes the wiki's side of each clash, and gives the merged tree with the remote's. */
export async function proposeClashes(
  wiki: Wiki,
  write: Write,
  sides: Sides,
  { tree, clashes: unmerged }: Joined,
): Promise<Oid> {
  const { folder, trees } = wiki.repository;
  const { theirs } = sides;
  const clashes = await inBatches(unmerged, (file) => unmixed(wiki, sides, file));
  const files = clashes
    .filter(({ ours, theirs }) => !isSame(ours, theirs))
    .map(({ path, base, ours }) => ({
      path: path.slice(folder.path.length),
      before: base,
      after: ours,
    }))
    .filter(({ before, after }) => before ?? after);
  for (const some of chunksOf(files, files.length > mostApart ? filesInOne : 1)) {
    const [first = ''] = some.map(({ path }) => nameAt(path));
    const author = some.length === 1 ? await lastAuthor(wiki, write, some[0]?.path ?? '') : theWiki;
    const draft = {
      title: `Settle a clash in ${some.length === 1 ? first : counted(some.length, 'file')}`,
      description:
        'This was saved here while the same was changed on the remote, whose version the wiki now shows.',
      ...{ isTitled: true, author, coAuthors: [], files: some },
    };
    // The same clash gets the same proposal, should a crash come before the merge.
    const id = createHash('sha1')
      .update(JSON.stringify([theirs, some]))
      .digest('hex')
      .slice(0, 8);
    const head = await folder.commit(theirs, {
      edits: editsOf(some),
      note: commitNote({ author, body: draft.description }, draft.title),
    });
    await publishProposal(wiki, write, { id, by: author }, draft, { head, base: theirs });
    wiki.log.warn({ proposal: id }, `${draft.title}: the wiki's side has become a proposal.`);
  }
  return trees.edit(
    tree,
    clashes.map(({ path, theirs }) => ({ path, entry: theirs })),
  );
}

/** Where both sides have renamed a file, git gives each new name the merged text, which the one may not show. */
async function unmixed(
  { repository: { trees } }: Wiki,
  sides: Sides,
  file: Unmerged,
): Promise<Unmerged> {
  const own = async (side: keyof Sides): Promise<Entry | undefined> =>
    file[side] && ((await trees.entryAt(sides[side], file.path)) ?? file[side]);
  return { ...file, ours: await own('ours'), theirs: await own('theirs') };
}

async function lastAuthor(
  { repository: { git, folder } }: Wiki,
  { head }: Write,
  path: string,
): Promise<Person> {
  const args = [
    'log',
    '-1',
    '--no-show-signature',
    '--format=%an%x00%ae',
    head.commit ?? '',
    '--',
    folder.path + path,
  ];
  const [name, email] = (await git.text(args)).split('\0');
  return name && email ? { name, email } : theWiki;
}
