// This asks git and not the catalog, because opening a wiki writes to it, and a dry run must not.
import { writableBranch } from '../../git/branch/writable.js';
import { Git } from '../../git/Git.js';
import { locateRepository } from '../../git/locate.js';
import { theWiki } from '../../git/objects/ObjectWriter.js';
import { pathsIn } from '../../git/paths.js';
import { HeadReader } from '../../git/refs/HeadReader.js';
import { isVacant, requireRecentGit } from '../../git/setup.js';
import type { Oid, Person } from '../../git/types.js';
import { starterSubject } from '../../wiki/edit/starter.js';
import { nameInSubject, unknownAuthor } from '../committing/commits.js';
import { nameKey, Occupants } from './Occupants.js';

/** What an import must know of the wiki that it goes into. */
export interface Destination {
  readonly commit: Oid | undefined;
  /** Every file but the `starters`. */
  readonly occupants: Occupants;
  /** The paths of the starter pages that nobody has edited, by their `nameKey`. */
  readonly starters: ReadonlyMap<string, string>;
  /** The full names that an earlier import brought, whatever has become of them since. */
  readonly imported: ReadonlySet<string>;
}

const empty: Destination = {
  commit: undefined,
  occupants: new Occupants([]),
  starters: new Map(),
  imported: new Set(),
};

/** Looks at the wiki in a folder, which may be vacant. Refuses one that takes no commits now. */
export async function surveyDestination(folder: string): Promise<Destination> {
  await requireRecentGit();
  if (await isVacant(folder)) return empty;
  const location = await locateRepository(folder);
  const git = new Git(location);
  const isCommit = async (oid: Oid): Promise<boolean> =>
    (await git.answer(['cat-file', '-t', oid], [128])) === 'commit';
  const head = await new HeadReader(location, git, isCommit).read();
  writableBranch(location, head);
  const { commit } = head;
  if (commit === undefined) return empty;

  const within = location.folder;
  const starters = within === '' ? await untouchedStarters(git, commit) : [];
  const paths = await pathsOf(git, commit, within);
  const subjects = await logBy(git, unknownAuthor, ['--format=%s', commit], within);
  return {
    commit,
    occupants: new Occupants(paths.filter((path) => !starters.includes(path))),
    starters: new Map(starters.map((path) => [nameKey(path), path])),
    imported: new Set(subjects.map(nameInSubject)),
  };
}

async function untouchedStarters(git: Git, head: Oid): Promise<string[]> {
  const filter = ['--max-parents=0', `--grep=${starterSubject}`];
  const [first] = await logBy(git, theWiki, [...filter, '--format=%H', head]);
  if (first === undefined) return [];
  const untouched: string[] = [];
  for (const path of await pathsOf(git, first)) {
    const change = await git.text(['rev-list', '-1', `${first}..${head}`, '--', path]);
    if (change === '') untouched.push(path);
  }
  return untouched;
}

async function pathsOf(git: Git, commit: Oid, folder = ''): Promise<string[]> {
  const listing = await git.run(['ls-tree', '-r', '-z', '--name-only', commit, folder || '.']);
  return pathsIn(listing).map((path) => path.slice(folder.length));
}

/** A line for each commit of one author. */
async function logBy(
  git: Git,
  { email }: Person,
  args: readonly string[],
  folder = '',
): Promise<string[]> {
  const only = folder === '' ? [] : [folder];
  const options = ['--no-commit-header', '--encoding=UTF-8', '-F', `--author=<${email}>`];
  return (await git.text(['rev-list', ...options, ...args, '--', ...only]))
    .split('\n')
    .filter(Boolean);
}
