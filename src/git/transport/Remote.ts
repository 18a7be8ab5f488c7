import { unescape } from 'node:querystring';
import { messageOf } from '../../support/failures.js';
import type { Git } from '../Git.js';
import type { Oid } from '../types.js';

/** What another repository holds. */
export interface Advertisement {
  /** By full name, such as `refs/heads/main`. */
  readonly branches: ReadonlyMap<string, Oid>;
  /** The branch that its HEAD names. */
  readonly main: string | undefined;
}

const minute = 60_000;
const config = {
  'fetch.fsckObjects': 'true',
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
  readonly #git: Git;
  readonly #address: string;
  readonly #secrets: readonly string[];

  constructor(git: Git, address: string) {
    const [, scheme = '', credentials = '', place = address, query = ''] =
      /^(\w[\w+.-]*:\/\/)(?:(.*)@)?([^?]*)(.*)$/s.exec(address) ?? [];
    this.shownAddress = scheme + place;
    this.#git = git;
    this.#address = address;
    // A token may stand as the user's name, and git may show a part of a malformed password.
    const parts = [credentials, query, ...credentials.split(/[:/@?#]/)];
    this.#secrets = [...parts, ...parts.map((part) => unescape(part))]
      .filter((secret) => secret.length > 3)
      .sort((a, b) => b.length - a.length);
  }

  async list(signal: AbortSignal): Promise<Advertisement> {
    const listing = await this.#run(
      ['ls-remote', '--symref'],
      ['HEAD', 'refs/heads/*'],
      minute,
      signal,
    );
    const rows = listing.matchAll(/^([\da-f]{40})\t(refs\/heads\/.+)$/gm);
    return {
      branches: new Map(Array.from(rows, ([, oid = '', name = '']) => [name, oid])),
      main: /^ref: (refs\/heads\/.+)\tHEAD$/m.exec(listing)?.[1],
    };
  }

  /** Brings in a branch's objects, checked. No ref changes. */
  async fetch(branch: string, signal: AbortSignal): Promise<void> {
    const options = ['--quiet', '--no-tags', '--no-write-fetch-head', '--no-recurse-submodules'];
    await this.#run(['fetch', ...options], [branch], 60 * minute, signal);
  }

  /** Moves a branch there forward to a commit. */
  async push(commit: Oid, branch: string, signal: AbortSignal): Promise<void> {
    const options = ['--quiet', '--no-follow-tags', '--no-signed', '--recurse-submodules=no'];
    await this.#run(['push', ...options], [`${commit}:${branch}`], 60 * minute, signal);
  }

  async #run(
    command: string[],
    refs: string[],
    patience: number,
    stop: AbortSignal,
  ): Promise<string> {
    const attempt = new AbortController();
    const abort = (): void => attempt.abort();
    const timer = setTimeout(abort, patience);
    stop.throwIfAborted();
    stop.addEventListener('abort', abort);
    const args = [...command, '--', this.#address, ...refs];
    const outcome = await this.#git.text(args, { config, signal: attempt.signal }).then(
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

  #hide(text: string): string {
    const plain = text.replaceAll(this.#address, this.shownAddress);
    return this.#secrets.reduce((rest, secret) => rest.replaceAll(secret, '***'), plain);
  }
}
