import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from '../../Refusal.js';
import { hasCode } from '../../support/failures.js';
import { stampOf } from '../../support/stamp.js';
import type { Git } from '../Git.js';
import type { Location, Oid } from '../types.js';
import { lastLogged } from './reflog.js';

/** Where HEAD stands. */
export interface Head {
  /** The full name, such as `refs/heads/main`; `undefined` if HEAD is detached. */
  readonly branch: string | undefined;
  /** `undefined` until the first commit. */
  readonly commit: Oid | undefined;
}

interface Glance {
  /** The last name on the way from HEAD, and what its own file holds if it has one. */
  readonly name: string;
  readonly content: string | undefined;
  /** Differs whenever HEAD may resolve differently. */
  readonly fingerprint: string;
}

/** As git writes it for a name that no rule of git's could object to. */
const plainHead = /^ref: refs\/heads(?:\/[\w-]+)+\n([\da-f]{40})\n$/;
const maxDepth = 5;

/** Tells where HEAD stands, cheaply enough to be asked on every request. */
export class HeadReader {
  readonly #location: Location;
  readonly #git: Git;
  readonly #isCommit: (oid: Oid) => Promise<boolean>;
  #known: { readonly fingerprint: string; readonly head: Promise<Head> } | undefined;

  constructor(location: Location, git: Git, isCommit: (oid: Oid) => Promise<boolean>) {
    this.#location = location;
    this.#git = git;
    this.#isCommit = isCommit;
  }

  /** Refuses a ref that is broken. */
  read(): Promise<Head> {
    const glance = this.#glance();
    const { fingerprint } = glance;
    if (this.#known?.fingerprint === fingerprint) return this.#known.head;
    const head = this.#resolve(glance);
    this.#known = { fingerprint, head };
    head.catch(() => (this.#known = undefined));
    return head;
  }

  /** Synchronous, since two tiny reads cost less than one trip through Node's thread pool. */
  #glance(): Glance {
    const { gitDir, commonDir } = this.#location;
    let [name, content] = ['HEAD', refFile(join(gitDir, 'HEAD'))];
    let fingerprint = content ?? '';
    for (let depth = 0; depth < maxDepth && content?.startsWith('ref:'); depth++) {
      name = content.slice('ref:'.length).trim();
      content = refFile(join(commonDir, name));
      fingerprint += content ?? `\0${stampOf(join(commonDir, 'packed-refs'))}`;
    }
    return { name, content, fingerprint };
  }

  async #resolve({ name, content, fingerprint }: Glance): Promise<Head> {
    const plain = plainHead.exec(fingerprint)?.[1];
    if (plain !== undefined && (await this.#isCommit(plain))) {
      return { branch: name, commit: plain };
    }

    const ask = (...args: string[]): Promise<string | undefined> =>
      this.#git.answer(args, [1, 128]);
    const [branch, commit] = await Promise.all([
      ask('symbolic-ref', '-q', 'HEAD'),
      ask('rev-parse', '-q', '--verify', 'HEAD'),
    ]);
    if (this.#glance().fingerprint !== fingerprint) return this.read();
    if (commit !== undefined && (await this.#isCommit(commit))) return { branch, commit };

    // Git removes a branch's log with the branch, so one that is left tells of a lost file.
    const logged = lastLogged(this.#location, name);
    const isUnborn = branch !== undefined && (commit ?? content ?? logged) === undefined;
    if (isUnborn) return { branch, commit };
    const isPackSound = await ask('for-each-ref', '--count=1', name);
    throw isPackSound === undefined && name !== 'HEAD'
      ? brokenPack(name, logged)
      : broken(name, logged);
  }
}

function refFile(file: string): string | undefined {
  try {
    return readFileSync(file, 'utf8');
  } catch (error) {
    if (hasCode(error, 'ENOENT', 'ENOTDIR', 'EISDIR', 'ERR_INVALID_ARG_VALUE')) return undefined;
    throw error;
  }
}

function brokenPack(name: string, logged: Oid | undefined): Refusal {
  const hint = logged === undefined ? '' : ` By its reflog, ${name} last stood at ${logged}.`;
  const message = `Git cannot read its file packed-refs, so the wiki reads and writes nothing. Mend or remove the damaged line there.${hint}`;
  return new Refusal('bad_repository', message);
}

function broken(name: string, logged: Oid | undefined): Refusal {
  const source =
    logged === undefined
      ? 'It has no reflog, so find its last COMMIT with git fsck --lost-found.'
      : `By its reflog, it last stood at ${logged}.`;
  const commit = logged ?? 'COMMIT';
  const remedy =
    name === 'HEAD'
      ? "echo 'ref: refs/heads/BRANCH' > .git/HEAD"
      : `rm -f "$(git rev-parse --git-common-dir)/${name}" && git update-ref ${name} ${commit}`;
  return new Refusal(
    'bad_repository',
    `The ref ${name} is broken, so the wiki reads and writes nothing. ${source} To mend it, run this at the top of the repository: ${remedy}`,
  );
}
