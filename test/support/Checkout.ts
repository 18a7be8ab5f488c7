import { execFile, execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { tempDir, writeFiles, type Files } from './folders.js';

const identity = {
  GIT_AUTHOR_NAME: 'Git User',
  GIT_AUTHOR_EMAIL: 'user@example.com',
  GIT_COMMITTER_NAME: 'Git User',
  GIT_COMMITTER_EMAIL: 'user@example.com',
  GIT_TERMINAL_PROMPT: '0',
  no_proxy: '*',
};

const commitAll = 'git add -A && git -c maintenance.auto=false commit -q --allow-empty';

/** A working tree, driven by the real git as a person would drive it. */
export class Checkout {
  env: Record<string, string> = {};

  constructor(readonly dir: string) {}

  /** A new repository, with one commit of these files if there are any. */
  static init(files?: Files, branch = 'main') {
    const checkout = new Checkout(tempDir());
    checkout.write(files ?? {});
    checkout.#script(`git init -q -b "$1" ${files ? `&& ${commitAll} -m First` : ''}`, branch);
    return checkout;
  }

  static async clone(address: string, ...options: string[]) {
    const checkout = new Checkout(tempDir());
    const { ok, output } = await checkout.attempt('clone', '-q', ...options, address, '.');
    if (!ok) throw new Error(output);
    return checkout;
  }

  git(...args: string[]) {
    return execFileSync('git', ['-c', 'core.quotePath=false', ...args], {
      ...this.#options,
      stdio: 'pipe',
    }).trimEnd();
  }

  /** For commands that may fail, or that talk to a server in this process. */
  attempt(...args: string[]) {
    return new Promise<{ ok: boolean; output: string }>((resolve) => {
      execFile('git', args, this.#options, (error, out, err) =>
        resolve({ ok: !error, output: out + err }),
      );
    });
  }

  push(...args: string[]) {
    return this.attempt('push', ...args);
  }

  write(files: Files) {
    writeFiles(this.dir, files);
  }

  read(path: string) {
    return readFileSync(join(this.dir, path));
  }

  /** Writes the files, commits everything, and gives the hash. */
  commit(files: Files = {}, message = 'Change', ...options: string[]) {
    this.write(files);
    return this.#script(`${commitAll} -m "$@" && git rev-parse HEAD`, message, ...options);
  }

  get head() {
    return this.git('rev-parse', 'HEAD');
  }

  get status() {
    return this.git('status', '--porcelain');
  }

  /** One line for each commit, newest first. */
  log(format = '%s', ...args: string[]) {
    return this.git('log', `--format=${format}`, ...args)
      .split('\n')
      .filter(Boolean);
  }

  /** Starting a program from a large process takes longer than git's work, so one shell runs several. */
  #script(script: string, ...args: string[]) {
    return execFileSync('sh', ['-c', script, 'sh', ...args], {
      ...this.#options,
      stdio: 'pipe',
    }).trimEnd();
  }

  get #options() {
    const env = { ...process.env, ...identity, ...this.env };
    return { cwd: this.dir, env, encoding: 'utf8', maxBuffer: 2 ** 28 } as const;
  }
}
