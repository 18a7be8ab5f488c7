import type { Git } from '../Git.js';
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
  /** In seconds since 1970, like `committed`. */
  readonly authored: number;
  readonly committed: number;
  readonly subject: string;
  readonly body: string;
  readonly changes: LoggedChange[];
}

const fields = ['%H', '%P', '%an', '%at', '%ct', '%s', '%b'];

// Each option is spelled out, because a user's git settings can change the default of each.
const logOptions = [
  ...['--reverse', '--topo-order', '--root', '--diff-merges=combined', '--combined-all-paths'],
  ...['-M', '-l2000', '-z', '--raw', '--no-abbrev', '--ignore-submodules=none', '-O/dev/null'],
  ...['--no-relative', '--no-ext-diff'],
  ...['--no-color', '--no-notes', '--no-show-signature', '--encoding=UTF-8'],
  `--format=${fields.join('%x00')}`,
];

/** The commits that `to` has and `from` lacks, parents first, in one pass of git. */
export async function* commitsBetween(
  git: Git,
  from: Oid | undefined,
  to: Oid,
): AsyncGenerator<LoggedCommit> {
  const range = from === undefined ? to : `${from}..${to}`;
  const tokens = splitAtNul(git.stream(['log', ...logOptions, range, '--']));
  let commit: LoggedCommit | undefined;
  for await (const token of tokens) {
    const line = token.toString('latin1').trim();
    if (line.startsWith(':')) {
      commit?.changes.push(await readChange(line, tokens));
    } else if (line !== '') {
      if (commit) yield commit;
      commit = await readCommit(line, tokens);
    }
  }
  if (commit) yield commit;
}

type Tokens = AsyncGenerator<Buffer, void>;

async function readCommit(hash: Oid, tokens: Tokens): Promise<LoggedCommit> {
  const values = (await take(tokens, fields.length - 1)).map(String);
  const [parents = '', author = '', authored, committed, subject = '', body = ''] = values;
  return {
    hash,
    parents: parents.split(' ').filter(Boolean),
    author,
    authored: Number(authored),
    committed: Number(committed),
    subject,
    body,
    changes: [],
  };
}

/** A line is one colon per parent, then the modes and the hashes (the result's last), and a status. */
async function readChange(line: string, tokens: Tokens): Promise<LoggedChange> {
  const parents = line.lastIndexOf(':') + 1;
  const words = line.slice(parents).split(' ');
  const namesEveryPath = parents > 1 || words.at(-1)?.startsWith('R');
  const paths = (await take(tokens, namesEveryPath ? parents + 1 : 1)).map(pathFromBytes);
  const version = (side: number): Version => {
    const [mode = '', oid = noOid] = [words[side], words[parents + 1 + side]];
    return {
      path: paths[side] ?? paths[0] ?? '',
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
