// Thousands of commits, written as loose objects, would each leave a whole copy of their tree.
// `git fast-import` streams them into one pack. It writes into a folder apart, so a run that fails
// leaves nothing, and its branch is emptied before the end, so no ref is ever written.
import { mkdir, mkdtemp, readdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { pipeline } from 'node:stream/promises';
import { renameDurably } from '../../support/durable.js';
import { hasCode } from '../../support/failures.js';
import { quotedPath } from '../paths.js';
import type { Repository } from '../Repository.js';
import { modes, type Oid, type Person } from '../types.js';
import { theWiki, type CommitNote } from './ObjectWriter.js';

/** A file's bytes, which need not fit in memory. There must be exactly `size` of them. */
export interface Content {
  readonly size: number;
  chunks(): AsyncIterable<Buffer> | Iterable<Buffer>;
}

/** A commit that writes one file, or with no `content` removes it. */
export interface FileCommit extends CommitNote {
  /** In the wiki's folder. Whatever stands in its way is replaced. */
  readonly path: string;
  readonly content: Content | undefined;
  /** The author's date, in seconds since 1970. */
  readonly date: number;
}

const branch = 'refs/pwp/import';

const config = { 'fastimport.unpackLimit': '0', 'core.bigFileThreshold': '16m' };

/** Writes commits, unsigned and with their content as it is, and gives the last. No ref moves. */
export async function fastImport(
  repository: Repository,
  parent: Oid | undefined,
  commits: AsyncIterable<FileCommit>,
): Promise<Oid> {
  const objects = join(repository.location.commonDir, 'objects');
  // Should this process be killed, `git gc` knows a name with this beginning for litter.
  const apart = await mkdtemp(join(objects, 'tmp_objdir-import-'));
  try {
    for (const folder of ['info', 'pack']) await mkdir(join(apart, folder));
    await writeFile(join(apart, 'info', 'alternates'), '..\n');
    const tip = await runFastImport(
      repository,
      apart,
      commands(parent, commits, repository.folder.path),
    );
    await movePacks(join(apart, 'pack'), join(objects, 'pack'));
    return tip;
  } finally {
    await rm(apart, { recursive: true, force: true });
  }
}

async function runFastImport(
  { git }: Repository,
  objects: string,
  input: AsyncIterable<Buffer | string>,
): Promise<Oid> {
  const stopper = new AbortController();
  const options = { config, env: { GIT_OBJECT_DIRECTORY: objects }, signal: stopper.signal };
  const { child, done } = git.start(['fast-import', '--quiet', '--done'], options);
  const output = text(child.stdout);
  try {
    // Input that merely ends would make git leave a crash report, so a failure stops it instead.
    await pipeline(input, child.stdin, { end: false });
    child.stdin.end();
  } catch (error) {
    if (hasCode(error, 'EPIPE', 'ERR_STREAM_PREMATURE_CLOSE', 'ERR_STREAM_DESTROYED')) await done;
    stopper.abort();
    await done.catch(() => undefined);
    throw error;
  }
  await done;
  return (await output).trim();
}

async function* commands(
  parent: Oid | undefined,
  commits: AsyncIterable<FileCommit>,
  folder: string,
): AsyncGenerator<Buffer | string> {
  // Git's walks through history rely on a commit being no older, by this date, than its parent.
  const committer = signature(theWiki, Math.floor(Date.now() / 1000));
  if (parent !== undefined) yield `reset ${branch}\nfrom ${parent}\n`;
  for await (const { author, date, message, content, ...file } of commits) {
    const path = quotedPath(folder + file.path);
    yield (
      `commit ${branch}\nmark :1\nauthor ${signature(author, date)}\ncommitter ${committer}\n` +
      `data ${Buffer.byteLength(message)}\n${message}\n` +
      (content ? `M ${modes.file} inline ${path}\ndata ${content.size}\n` : `D ${path}\n`)
    );
    if (content) yield* content.chunks();
    yield '\n';
  }
  yield `reset ${branch}\n\nget-mark :1\ndone\n`;
}

function signature({ name, email }: Person, date: number): string {
  return `${name} <${email}> ${date} +0000`;
}

/** A pack counts as there once its index is, so that goes last. */
async function movePacks(from: string, to: string): Promise<void> {
  const names = await readdir(from);
  await mkdir(to, { recursive: true });
  for (const ending of ['.pack', '.idx']) {
    for (const name of names.filter((each) => each.endsWith(ending))) {
      await renameDurably(join(from, name), join(to, name));
    }
  }
}
