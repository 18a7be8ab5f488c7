import type { Git } from '../Git.js';
import type { GitConfig } from '../gitconfig/GitConfig.js';
import { pathFromBytes } from '../paths.js';
import { noOid, type Entry, type Oid } from '../types.js';

/** A path, and what one commit holds there. */
export interface Version {
  readonly path: string;
  readonly entry: Entry | undefined;
}

/** A path that a commit changed, with what it came from in each parent. */
export interface LoggedChange extends Version {
  readonly sources: readonly Version[];
}

/** A commit. A merge lists only the paths that differ from every one of its parents. */
export interface LoggedCommit {
  readonly hash: Oid;
  readonly parents: readonly Oid[];
  readonly author: string;
  readonly email: string;
  /** In seconds since 1970, like `committed`. */
  readonly authored: number;
  readonly committed: number;
  readonly subject: string;
  readonly body: string;
  readonly changes: LoggedChange[];
}

/** What a log is about. */
export interface Scope {
  readonly git: Git;
  readonly config: GitConfig;
  /** Only commits that change something here count, and paths start here. */
  readonly folder: string;
}

// Each option is spelled out, because a user's git settings can change the default of each.
const plainly = ['-z', '--no-color', '--no-notes', '--no-show-signature', '--encoding=UTF-8'];
const withChanges = [
  ...['--reverse', '--topo-order', '--root', '--diff-merges=combined', '--combined-all-paths'],
  ...['-l2000', '--raw', '--no-abbrev', '--ignore-submodules=none', '-O/dev/null'],
  ...['--no-relative', '--no-ext-diff'],
];
const config = { 'log.follow': 'false' };
const fieldsAfterHash = 7;

/** The commits that `to` has and `from` lacks, parents first, in one pass of git. */
export async function* commitsBetween(
  scope: Scope,
  from: Oid | undefined,
  to: Oid,
): AsyncGenerator<LoggedCommit> {
  const { git, folder } = scope;
  const fields = ['%H', '%P', authorField(scope), '%ae', '%at', '%ct', '%s', '%b'];
  const args = [
    ...['log', ...plainly, ...withChanges, `--format=${fields.join('%x00')}`],
    // To tell how alike two files are, a partial clone would fetch both.
    scope.config.isPartial ? '-M100%' : '-M',
    // By default git leaves out a side branch that a merge discarded, with revisions that we have shown.
    ...(folder === '' ? [] : ['--parents', '--simplify-merges']),
    ...[from === undefined ? to : `${from}..${to}`, '--', ...(folder === '' ? [] : [folder])],
  ];
  const tokens = splitAtNul(git.stream(args, { config }));
  let commit: LoggedCommit | undefined;
  for await (const token of tokens) {
    const line = token.toString('latin1').trim();
    if (line.startsWith(':')) {
      commit?.changes.push(await readChange(line, tokens, folder));
    } else if (line !== '') {
      if (commit) yield commit;
      commit = await readCommit(line, tokens);
    }
  }
  if (commit) yield commit;
}

/** Every commit in the history of one, with its author as `git log` names them now. */
export async function* authorsUpTo(scope: Scope, to: Oid): AsyncGenerator<[Oid, author: string]> {
  const args = ['log', ...plainly, `--format=%H${authorField(scope)}`, to, '--'];
  for await (const token of splitAtNul(scope.git.stream(args))) {
    yield [token.toString('latin1', 0, noOid.length), token.toString('utf8', noOid.length)];
  }
}

function authorField({ config }: Scope): string {
  return config.isTrue('log.mailmap', true) ? '%aN' : '%an';
}

type Tokens = AsyncGenerator<Buffer, void>;

async function readCommit(hash: Oid, tokens: Tokens): Promise<LoggedCommit> {
  const values = (await take(tokens, fieldsAfterHash)).map(String);
  const [parents = '', author = '', email = '', authored, committed, subject = '', body = ''] =
    values;
  return {
    hash,
    parents: parents.split(' ').filter(Boolean),
    author,
    email,
    authored: Number(authored),
    committed: Number(committed),
    subject,
    body,
    changes: [],
  };
}

/** A line is one colon per parent, then the modes and the hashes (the result's last), and a status. */
async function readChange(line: string, tokens: Tokens, folder: string): Promise<LoggedChange> {
  const parents = line.lastIndexOf(':') + 1;
  const words = line.slice(parents).split(' ');
  const namesEveryPath = parents > 1 || words.at(-1)?.startsWith('R');
  const paths = (await take(tokens, namesEveryPath ? parents + 1 : 1)).map(pathFromBytes);
  const version = (side: number): Version => {
    const [mode = '', oid = noOid] = [words[side], words[parents + 1 + side]];
    return {
      path: (paths[side] ?? paths[0] ?? '').slice(folder.length),
      entry: oid === noOid ? undefined : { mode, oid },
    };
  };
  return { ...version(parents), sources: Array.from({ length: parents }, (_, at) => version(at)) };
}

async function take(tokens: Tokens, count: number): Promise<Buffer[]> {
  const taken: Buffer[] = [];
  while (taken.length < count) {
    const next = await tokens.next();
    if (next.done) throw new Error("Git's log ended in the middle of a commit.");
    taken.push(next.value);
  }
  return taken;
}

async function* splitAtNul(chunks: AsyncIterable<Buffer>): Tokens {
  let begun: Buffer[] = [];
  for await (const chunk of chunks) {
    let start = 0;
    for (let nul = chunk.indexOf(0); nul >= 0; nul = chunk.indexOf(0, start)) {
      yield Buffer.concat([...begun, chunk.subarray(start, nul)]);
      begun = [];
      start = nul + 1;
    }
    begun.push(chunk.subarray(start));
  }
}
