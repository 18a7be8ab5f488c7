import { unescape } from 'node:querystring';
import { text } from 'node:stream/consumers';
import { messageOf } from '../../support/failures.js';
import { LfsRemote } from '../lfs/LfsRemote.js';
import type { Pointer } from '../lfs/pointer.js';
import { proposalRefs, talkBranch, type RefMove } from '../refs/TalkRefs.js';
import type { Repository } from '../Repository.js';
import type { Oid } from '../types.js';

/** What another repository holds. */
export interface Advertisement {
  /** By full name, such as `refs/heads/main`. */
  readonly branches: ReadonlyMap<string, Oid>;
  /** By full name too. */
  readonly proposals: ReadonlyMap<string, Oid>;
  /** Those by which the servers of one wiki agree. */
  readonly signals: ReadonlyMap<string, Oid>;
  /** The branch that its HEAD names, unless that is the talk branch: hosts choose the first that is pushed. */
  readonly main: string | undefined;
}

/** What became of some moves, which are taken or refused together. `stale` ones were not even sent. */
export interface PushVerdict {
  readonly kind: 'taken' | 'stale' | 'refused';
  readonly reason?: string;
  /** What its hooks have said, which may name any file. */
  readonly remarks?: string;
}

/** Under this, the servers of one wiki keep refs on their remote. */
export const signalRefs = 'refs/pwp';

const minute = 60_000;
const longestRemarks = 500;
const pushOptions = ['--porcelain', '--no-follow-tags', '--no-signed', '--recurse-submodules=no'];

const config = {
  'http.lowSpeedLimit': '1',
  'http.lowSpeedTime': '60',
};

/**
 * Another repository, reached by its address alone. Nothing about it is stored in ours: no setting
 * to hold a password, and no tracking ref whose lock a crash could leave behind.
 */
export class Remote {
  /** Without credentials, so fit for a page or a log. No error from here holds them either. */
  readonly shownAddress: string;
  readonly #repository: Repository;
  readonly #lfs: LfsRemote;
  readonly #address: string;
  readonly #secrets: readonly string[];
  readonly #patience: number;

  /** @param patience How long a listing may take, in milliseconds. */
  constructor(repository: Repository, address: string, patience = minute) {
    this.#patience = patience;
    const [, scheme = '', credentials = '', place = address, query = ''] =
      /^(\w[\w+.-]*:\/\/)(?:(.*)@)?([^?]*)(.*)$/s.exec(address) ?? [];
    this.shownAddress = scheme + place;
    this.#repository = repository;
    this.#lfs = new LfsRemote(repository, address);
    this.#address = address;
    // Except in SSH, a token may stand as the user's name. Git may show a part of a malformed password.
    const secret = scheme.includes('ssh') ? credentials.replace(/^[^:]*:?/, '') : credentials;
    const parts = [secret, query, ...secret.split(/[:/@?#]/)];
    this.#secrets = [...parts, ...parts.map((part) => unescape(part))]
      .filter((secret) => secret.length > 3 && !this.shownAddress.includes(secret))
      .sort((a, b) => b.length - a.length);
  }

  async list(signal: AbortSignal): Promise<Advertisement> {
    const listing = await this.#run(
      ['ls-remote', '--symref'],
      ['HEAD', 'refs/heads/*', `${proposalRefs}/*`, `${signalRefs}/*`],
      this.#patience,
      signal,
    );
    const rows = [...listing.matchAll(/^([\da-f]{40})\t(refs\/.+)$/gm)];
    const under = (start: string): Map<string, Oid> =>
      new Map(
        rows.flatMap(([, oid = '', name = '']) => (name.startsWith(start) ? [[name, oid]] : [])),
      );
    const main = /^ref: (refs\/heads\/.+)\tHEAD$/m.exec(listing)?.[1];
    return {
      branches: under('refs/heads/'),
      proposals: under(`${proposalRefs}/`),
      signals: under(`${signalRefs}/`),
      main: main === talkBranch ? undefined : main,
    };
  }

  /** Brings in the objects of some refs. No ref changes. */
  async fetch(refs: string | readonly string[], signal: AbortSignal): Promise<void> {
    const options = ['--quiet', '--no-tags', '--no-write-fetch-head', '--no-recurse-submodules'];
    await this.#run(['fetch', ...options], [refs].flat(), 60 * minute, signal);
  }

  /** The same for one ref, unless the commit that it was listed with is here. */
  async obtain(ref: string, tip: Oid | undefined, signal: AbortSignal): Promise<void> {
    if (tip === undefined || (await this.#repository.reader.isCommit(tip))) return;
    await this.fetch(ref, signal);
  }

  /** Moves refs there, each by itself. One that names no `from` is overwritten. A refusal is thrown. */
  async push(moves: readonly RefMove[], signal: AbortSignal): Promise<void> {
    const { kind, reason = '', remarks = '' } = await this.#send(moves, [], signal);
    if (kind !== 'taken') {
      throw new Error(`The remote refused a push: ${reason}. ${remarks}`.trim());
    }
  }

  /** The same for all or none, where a refusal is to be expected. After a failure, nobody knows whether they were taken. */
  offer(moves: readonly RefMove[], stop: AbortSignal): Promise<PushVerdict> {
    return this.#send(moves, moves.length > 1 ? ['--atomic'] : [], stop);
  }

  fetchContent(pointers: readonly Pointer[], stop: AbortSignal): Promise<void> {
    return this.#attempt((signal) => this.#lfs.fetch(pointers, signal), 60 * minute, stop);
  }

  pushContent(pointers: readonly Pointer[], stop: AbortSignal): Promise<void> {
    return this.#attempt((signal) => this.#lfs.push(pointers, signal), 60 * minute, stop);
  }

  /** What git last saw of a branch there, if the repository has this remote under a name. */
  async tracked(branch: string): Promise<{ tips: Oid[]; wasMain?: boolean }> {
    const { git, config } = this.#repository;
    const bare = (address = ''): string =>
      address
        .replace(/^file:\/\//, '')
        .replace(/\/\/.*@/, '//')
        .replace(/(?:\.git)?\/?$/, '');
    const isThis = (name: string): boolean =>
      bare(config.latest.get(`remote.${name}.url`)) === bare(this.#address);
    const name = config.latest.namesIn('remote').find(isThis);
    if (name === undefined) return { tips: [] };
    const ref = branch.replace('refs/heads/', () => `refs/remotes/${name}/`);
    const main = await git.answer(['symbolic-ref', '-q', `refs/remotes/${name}/HEAD`]);
    const tip = await git.answer(['rev-parse', '-q', '--verify', ref]);
    // By that ref's log, the newest of our commits that it has ever held.
    const fork = tip && (await git.answer(['merge-base', '--fork-point', ref, branch], [1, 128]));
    return { tips: [tip ?? [], fork ?? []].flat(), wasMain: main === ref };
  }

  #send(moves: readonly RefMove[], options: string[], stop: AbortSignal): Promise<PushVerdict> {
    const args = [
      ...['push', ...pushOptions, ...options],
      // Otherwise a branch that was forced back a moment ago would simply be moved forward again.
      ...moves.flatMap(({ ref, from }) => (from ? `--force-with-lease=${ref}:${from}` : [])),
      ...[
        '--',
        this.#address,
        ...moves.map(({ ref, from, to }) => `${from ? '' : '+'}${to}:${ref}`),
      ],
    ];
    const offering = async (signal: AbortSignal): Promise<PushVerdict> => {
      const { child, done } = this.#repository.git.start(args, { config, signal });
      child.stdin.end();
      const [report, errors] = await Promise.all([text(child.stdout), text(child.stderr)]);
      const refusals = [...report.matchAll(/^!\t\S+\t\[(remote )?rejected\] \((.*)\)$/gm)];
      if (refusals.length === 0) return done.then(() => ({ kind: 'taken' }));
      return {
        kind: refusals.some(([, isRemote]) => isRemote) ? 'refused' : 'stale',
        reason: this.#hide([...new Set(refusals.map(([, , words]) => words))].join(', ')),
        remarks: this.#hide(remarksIn(errors)).slice(0, longestRemarks),
      };
    };
    return this.#attempt(offering, 60 * minute, stop);
  }

  #run(command: string[], refs: string[], patience: number, stop: AbortSignal): Promise<string> {
    const args = [...command, '--', this.#address, ...refs];
    const { git } = this.#repository;
    return this.#attempt((signal) => git.text(args, { config, signal }), patience, stop);
  }

  async #attempt<T>(
    task: (signal: AbortSignal) => Promise<T>,
    patience: number,
    stop: AbortSignal,
  ): Promise<T> {
    stop.throwIfAborted();
    const attempt = new AbortController();
    const abort = (): void => attempt.abort();
    const timer = setTimeout(abort, patience);
    stop.addEventListener('abort', abort);
    const outcome = await task(attempt.signal).then(
      (output) => ({ output }),
      (error: unknown) => ({ complaint: messageOf(error) }),
    );
    clearTimeout(timer);
    stop.removeEventListener('abort', abort);
    if ('output' in outcome) return outcome.output;
    throw new Error(
      attempt.signal.aborted ? 'The remote did not answer in time.' : this.#hide(outcome.complaint),
    );
  }

  #hide(words: string): string {
    const plain = words.replaceAll(this.#address, this.shownAddress);
    return this.#secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), plain);
  }
}

function remarksIn(errors: string): string {
  const lines = Array.from(errors.matchAll(/^remote: +(\S.*)/gm), ([, line = '']) => line.trim());
  return [...new Set(lines)].join(' ');
}
