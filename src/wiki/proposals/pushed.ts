import { newId, type Proposed, type ProposedFile } from '../../catalog/talk/events.js';
import { contains, ownCommits, pathsChanged, type OwnCommit } from '../../git/history/ancestry.js';
import { changesWithRenames } from '../../git/history/renames.js';
import { readablePath } from '../../git/paths.js';
import { reviewRefs } from '../../git/refs/TalkRefs.js';
import type { Reception } from '../../git/transport/push-hook.js';
import type { Oid, Person } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import { anonymous, oneLine } from '../edit/note.js';
import { demandPaths } from '../rules/pushes.js';
import { shortName } from '../sync/round.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import { existingProposal, refOf, type Proposal } from './proposal.js';
import { refuseEmpty } from './propose.js';
import { checkLimits, publishProposal } from './publish.js';

/** Who pushes, and how to write a proposal's whole address. */
export interface Pusher {
  readonly author: Person | undefined;
  addressOf(id: string): string;
}

const mostCommits = 250;

/** Opens a proposal for a push to `refs/for/BRANCH[/TOPIC]`, or updates that of the same user and topic. */
export function proposePush(
  wiki: Wiki,
  { ref, to, options }: { ref: string; to: Oid | undefined; options: readonly string[] },
  pusher: Pusher,
): Promise<Reception> {
  return wiki.write(async (write) => {
    const { tables, head } = write;
    const topic = topicIn(ref, head.branch ?? '');
    if (to === undefined || !(await wiki.repository.reader.isCommit(to))) {
      throw new Refusal(
        'bad_request',
        'A proposal must be a commit. To withdraw one, go to its screen.',
      );
    }
    const own = tables.proposals.openBy(wiki.rights.user?.name ?? '');
    const old = own.find((each) => each.topic === topic || each.id === topic);
    if (old && !options.includes('replace')) {
      await refuseDropping(wiki, existingProposal(tables, old.id), to);
    }
    const { base, commits, files } = await contentOf(wiki, write, to);
    checkLimits(wiki, tables, files.length, !old);

    const author = pusher.author ?? commits[0]?.author ?? anonymous;
    const others = new Map(commits.map((commit) => [commit.author.email, commit.author]));
    others.delete(author.email);
    const words = wordsFor(
      commits,
      options.find((option) => option.startsWith('title='))?.slice('title='.length),
    );
    const id = old?.id ?? newId(8);
    const draft = {
      ...words,
      isTitled: true,
      isPushed: true,
      topic: old?.topic ?? topic,
      author,
      coAuthors: [...others.values()],
      files,
    };
    if (old?.head !== to) {
      await publishProposal(wiki, write, { id, by: author }, draft, { head: to, base });
    }

    const lines = old
      ? [
          `Updated the proposal "${old.title}":`,
          `  ${pusher.addressOf(id)}`,
          ...(topic ? [] : [`For a separate one, push to ${ref}/TOPIC.`]),
        ]
      : [`Opened the proposal "${oneLine(words.title)}":`, `  ${pusher.addressOf(id)}`];
    return { ref: refOf(id), from: old?.head, note: `\n${lines.join('\n')}\n\n` };
  });
}

/** The pusher's own commits are theirs to rewrite. What was changed in the wiki since, they may not have seen. */
async function refuseDropping(
  { repository }: Wiki,
  { id, head, proposed, lastBy }: Proposal,
  to: Oid,
): Promise<void> {
  if (proposed.isPushed || (await contains(repository.git, to, head))) return;
  throw new Refusal(
    'conflict',
    `${lastBy} has changed the proposal in the wiki. Fetch ${refOf(id)} and build on it, or push with -o replace.`,
  );
}

function topicIn(ref: string, branch: string): string {
  const own = `${reviewRefs}/${shortName(branch)}`;
  if (`${ref}/`.startsWith(`${own}/`)) return ref.slice(own.length + 1);
  throw new Refusal(
    'bad_request',
    `Proposals are for the wiki's branch. Push to ${own} or ${own}/TOPIC.`,
  );
}

async function contentOf(
  wiki: Wiki,
  { head, tables }: Write,
  to: Oid,
): Promise<{ base: Oid; commits: OwnCommit[]; files: ProposedFile[] }> {
  const { git, folder, trees } = wiki.repository;
  const base = head.commit && (await git.answer(['merge-base', head.commit, to]));
  if (!base || !head.commit) {
    throw new Refusal('bad_request', 'These commits share no history with the wiki.');
  }
  if (Number(await git.text(['rev-list', '--count', `${head.commit}..${to}`])) > mostCommits) {
    throw new Refusal('too_large', `A proposal can hold ${mostCommits} commits. Squash some.`);
  }
  const plain = await trees.changes(base, to);
  if (plain.length === 0) refuseEmpty();
  // Finding renames among very many files takes long.
  checkLimits(wiki, tables, Math.ceil(plain.length / 2), false);

  const inside = (path: string): string => {
    if (path.startsWith(folder.path)) return path.slice(folder.path.length);
    throw new Refusal('forbidden', `"${readablePath(path)}" is outside the wiki's folder.`);
  };
  const touched = [
    ...plain.map(({ path }) => path),
    ...(await pathsChanged(git, to, [head.commit])),
  ];
  demandPaths(wiki, 'propose', touched.map(inside));
  wiki.repository.refuseTrespass(plain);
  const files = (await changesWithRenames(git, base, to)).map((change) => ({
    ...change,
    path: inside(change.path),
    from: change.from && inside(change.from),
  }));
  return { base, files, commits: await ownCommits(git, to, [head.commit]) };
}

/** The first commit gives the title, and the rest of all the messages the description. */
function wordsFor(
  commits: readonly OwnCommit[],
  typed = '',
): Pick<Proposed, 'title' | 'description'> {
  const title = oneLine(typed);
  const [first = '', ...later] = commits.map(({ message }) => message.trim());
  const [subject = '', ...body] = first.split('\n\n');
  const listed = (title ? [first, ...later] : later).map(
    (message) => `* ${message.replace(/\n(?=.)/g, '\n  ')}`,
  );
  const description = [...(title ? [] : body), ...listed].join('\n\n');
  return { title: title || subject || 'A pushed change', description };
}
