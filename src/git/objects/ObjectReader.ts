import { LRUCache } from 'lru-cache';
import { Refusal } from '../../Refusal.js';
import type { Git, Running } from '../Git.js';
import type { Oid } from '../types.js';

/** An object's type, size and, if it was asked for, content. */
interface StoredObject {
  readonly type: string;
  readonly size: number;
  readonly content: Buffer;
}

interface Request {
  readonly command: 'contents' | 'info';
  readonly resolve: (object: StoredObject | undefined) => void;
  readonly reject: (error: unknown) => void;
}

interface Session extends Running {
  readonly waiting: Request[];
}

/** An idle reader ends, and so lets go of packs that gc has deleted. */
const idleMilliseconds = 60_000;
const largestKept = 64 * 1024;

/** Reads objects through one long-lived `git cat-file`, so that packs stay out of our memory. */
export class ObjectReader {
  readonly #git: Git;
  readonly #idle = setTimeout(() => void this.close(), idleMilliseconds).unref();
  /** Saves come back to their commit, its parent and their blobs several times. */
  readonly #recent = new LRUCache<Oid, Buffer>({ max: 160 });
  #session: Session | undefined;

  constructor(git: Git) {
    this.#git = git;
  }

  /** The content of an object that must exist. */
  async read(oid: Oid): Promise<Buffer> {
    const content =
      this.#recent.get(oid) ?? existing(oid, await this.#ask('contents', oid)).content;
    this.keep(oid, content);
    return content;
  }

  /** Spares git the next questions about a small object that it has. */
  keep(oid: Oid, content: Buffer): void {
    if (content.length <= largestKept) this.#recent.set(oid, content);
  }

  /** The size of an object that must exist. */
  async size(oid: Oid): Promise<number> {
    return this.#recent.get(oid)?.length ?? existing(oid, await this.#ask('info', oid)).size;
  }

  /** Whether the repository holds a commit of this hash. */
  async isCommit(oid: Oid): Promise<boolean> {
    return (await this.#ask('info', oid))?.type === 'commit';
  }

  /** A blob of any size, piece by piece. */
  stream(oid: Oid): AsyncGenerator<Buffer> {
    return this.#git.stream(['cat-file', 'blob', oid]);
  }

  /** Ends the process once it has answered. A later read starts another. */
  async close(): Promise<void> {
    const session = this.#session;
    this.#session = undefined;
    session?.child.stdin.end();
    await session?.done.catch(() => undefined);
  }

  #ask(command: Request['command'], oid: Oid): Promise<StoredObject | undefined> {
    const session = (this.#session ??= this.#start());
    this.#idle.refresh();
    return new Promise((resolve, reject) => {
      session.waiting.push({ command, resolve, reject });
      session.child.stdin.write(`${command} ${oid}\n`);
    });
  }

  #start(): Session {
    const session: Session = { ...this.#git.start(['cat-file', '--batch-command']), waiting: [] };
    const end = (error: unknown): void => {
      if (this.#session === session) this.#session = undefined;
      for (const request of session.waiting.splice(0)) request.reject(error);
    };
    session.child.stdout.on('data', answerer(session.waiting));
    session.done.then(() => end(new Error('git cat-file ended without an answer')), end);
    return session;
  }
}

/** Each answer is a line `OID TYPE SIZE` or `OID missing`, then any content and a newline. */
function answerer(waiting: Request[]): (chunk: Buffer) => void {
  let chunks: Buffer[] = [];
  let missing = 0;
  return (chunk) => {
    chunks.push(chunk);
    missing -= chunk.length;
    if (missing > 0) return;

    let rest = Buffer.concat(chunks);
    for (let request = waiting[0]; request; request = waiting[0]) {
      const start = rest.indexOf('\n') + 1;
      if (start === 0) break;
      const [, type = '', sizeText] = rest.toString('latin1', 0, start - 1).split(' ');
      const size = Number(sizeText);
      const found = sizeText !== undefined;
      const end = found && request.command === 'contents' ? start + size + 1 : start;
      missing = end - rest.length;
      if (missing > 0) break;
      waiting.shift();
      request.resolve(found ? { type, size, content: rest.subarray(start, end - 1) } : undefined);
      rest = rest.subarray(end);
    }
    chunks = [rest];
  };
}

function existing(oid: Oid, object: StoredObject | undefined): StoredObject {
  if (object) return object;
  throw new Refusal(
    'bad_repository',
    `The repository lacks the object ${oid}. Run git fsck in it.`,
  );
}
