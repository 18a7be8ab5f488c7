import { PassThrough, Readable } from 'node:stream';
import { Refusal } from '../../Refusal.js';
import type { Git, Running, RunOptions } from '../Git.js';
import { proposalRefs, reviewRefs, talkBranch } from '../refs/TalkRefs.js';
import type { Repository } from '../Repository.js';
import { installPushHooks, openRelay, type Receiver, type Relay } from './push-hook.js';

/** Git's name for a clone or fetch, and for a push. */
export type Service = 'git-upload-pack' | 'git-receive-pack';

/** One request of git's smart HTTP protocol. */
export interface GitRequest {
  readonly service: Service;
  /** Without one, the request asks only what refs there are. */
  readonly body?: Readable;
  readonly header: (name: string) => string;
  /** Aborted when the answer has been sent, or the client has gone. */
  readonly ended: AbortSignal;
}

/** Git's answer. */
export interface GitAnswer {
  readonly status: number;
  readonly type: string;
  readonly body: Readable;
}

/** How a push is taken. */
export interface PushRules {
  readonly maxBytes: number;
  /** Moves the served branch. */
  readonly receive: Receiver;
  /** Takes what is pushed to `refs/for/…`. */
  readonly propose: Receiver;
  /** Is asked about all other refs. Without it, git takes them as they come. */
  readonly vet?: Receiver | undefined;
}

interface Push {
  readonly config: RunOptions['config'];
  readonly relay: Relay;
}

const maxTransfers = 32;
/** Cut off from its client, git ends by itself and tidies up. It is stopped only if it does not. */
const graceMilliseconds = 3000;

const config = {
  'http.getanyfile': 'false',
  'http.uploadpack': 'true',
  'http.receivepack': 'true',
  // The folder's stash, and what it tracks of other repositories, are nobody else's business.
  'transfer.hideRefs': ['refs', '!refs/heads', '!refs/tags', '!refs/notes'],
  'uploadpack.hideRefs': `!${proposalRefs}`,
  'receive.hideRefs': `!${reviewRefs}`,
  'receive.advertisePushOptions': 'true',
  'uploadpack.allowFilter': 'true',
  // A partial clone asks for blobs by hash, which protocol 2 allows anyway.
  'uploadpack.allowAnySHA1InWant': 'true',
  'pack.windowMemory': '32m',
  'core.bigFileThreshold': '16m',
  'receive.fsckObjects': 'true',
  'receive.autogc': 'false',
  'receive.denyCurrentBranch': 'refuse',
  'receive.denyDeleteCurrent': 'refuse',
  'receive.denyDeletes': 'false',
  'receive.denyNonFastForwards': 'false',
  // The served branch moves in a step of its own, so a push of several refs cannot be atomic.
  'receive.advertiseAtomic': 'false',
};

/** Clones and pushes, streamed through `git http-backend`, which is a CGI program. */
export class HttpBackend {
  readonly #repository: Repository;
  readonly #transfers = new Set<Promise<unknown>>();

  constructor(repository: Repository) {
    this.#repository = repository;
  }

  async answer(request: GitRequest, rules: PushRules): Promise<GitAnswer> {
    const isPush = request.service === 'git-receive-pack';
    if (this.#transfers.size >= maxTransfers) {
      throw new Refusal('busy', 'Too many clones and pushes are under way. Try again shortly.');
    }
    const push = isPush ? await this.#preparePush(rules) : undefined;
    if (request.ended.aborted) await push?.relay.close();
    request.ended.throwIfAborted();
    const overdue = new AbortController();
    const running = this.#repository.git.start(['http-backend'], {
      config: { ...config, ...push?.config },
      env: { ...this.#environment(request), ...push?.relay.env },
      signal: overdue.signal,
    });
    const transfer = running.done.catch(() => undefined).then(() => push?.relay.close());
    this.#transfers.add(transfer);
    void transfer.then(() => this.#transfers.delete(transfer));

    feed(request.body, running);
    const { stdin, stdout } = running.child;
    request.ended.addEventListener('abort', () => {
      stdin.destroy();
      // A broken pipe ends a clone at once, but would keep a push from removing what it received.
      if (isPush) stdout.unpipe().resume();
      else stdout.destroy();
      setTimeout(() => overdue.abort(), graceMilliseconds).unref();
    });
    return readAnswer(stdout.pipe(new PassThrough({ signal: request.ended })), running.done);
  }

  /** Resolves once the transfers under way have ended. */
  async drained(): Promise<void> {
    await Promise.all(this.#transfers);
  }

  async #preparePush({ maxBytes, receive, propose, vet }: PushRules): Promise<Push> {
    const { git, stateDir } = this.#repository;
    const branch = await this.#repository.writableBranch();
    const names = [branch, ...(await aliasesOf(git, branch))];
    return {
      config: {
        'core.hooksPath': await installPushHooks(stateDir),
        'receive.procReceiveRefs': vet ? 'refs' : [...names, reviewRefs, talkBranch],
        'receive.maxInputSize': String(maxBytes),
      },
      relay: await openRelay(branch, (ref, to, options) => {
        if (names.includes(ref)) return receive(branch, to, options);
        if (`${ref}/`.startsWith(`${reviewRefs}/`)) return propose(ref, to, options);
        if (!`${ref}/`.startsWith(`${talkBranch}/`)) return (vet ?? receive)(ref, to, options);
        return Promise.resolve({ refused: 'Only the wiki moves this branch.' });
      }),
    };
  }

  #environment({ service, body, header }: GitRequest): Record<string, string> {
    return {
      GIT_PROJECT_ROOT: this.#repository.location.gitDir,
      GIT_HTTP_EXPORT_ALL: '1',
      GIT_PROTOCOL: /^version=\d$/.exec(header('Git-Protocol'))?.[0] ?? '',
      REQUEST_METHOD: body ? 'POST' : 'GET',
      PATH_INFO: body ? `/${service}` : '/info/refs',
      QUERY_STRING: body ? '' : `service=${service}`,
      CONTENT_TYPE: header('Content-Type'),
      HTTP_CONTENT_ENCODING: header('Content-Encoding'),
    };
  }
}

/** The symbolic refs that lead to a branch. */
async function aliasesOf(git: Git, branch: string): Promise<string[]> {
  const format = '--format=%(if)%(symref)%(then)%(refname) %(symref)%(end)';
  const rows = (await git.text(['for-each-ref', format])).split('\n').map((row) => row.split(' '));
  return rows.flatMap(([name = '', target]) => (target === branch ? name : []));
}

function feed(body: Readable | undefined, { child }: Running): void {
  if (!body) child.stdin.end();
  // When git refuses a push midway, the client reads why only after it has sent the rest.
  body?.pipe(child.stdin).on('close', () => body.unpipe().resume());
}

/** A CGI program writes headers, an empty line, and the body. */
async function readAnswer(output: Readable, done: Promise<void>): Promise<GitAnswer> {
  const chunks = output[Symbol.asyncIterator]() as AsyncIterableIterator<Buffer>;
  let start = Buffer.alloc(0);
  while (!start.includes('\r\n\r\n')) {
    const next = await chunks.next();
    if (next.done) throw await done.then(() => new Error('git http-backend gave no answer'));
    start = Buffer.concat([start, next.value]);
  }
  const end = start.indexOf('\r\n\r\n');
  const headers = start.toString('latin1', 0, end);
  async function* body(): AsyncGenerator<Buffer> {
    yield start.subarray(end + 4);
    yield* chunks;
  }
  return {
    status: Number(/^Status: (\d+)/m.exec(headers)?.[1] ?? 200),
    type: /^Content-Type: (.*)/m.exec(headers)?.[1] ?? 'text/plain',
    body: Readable.from(body(), { objectMode: false }),
  };
}
