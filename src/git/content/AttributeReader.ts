import type { Git, Running } from '../Git.js';
import { nulTerminated } from '../paths.js';

const names = ['filter', 'ident', 'working-tree-encoding', 'text', 'crlf', 'eol'] as const;

/** The attributes that can make a file differ from its blob. Each is `set`, `unset`, a value or absent. */
export type Values = Partial<Record<(typeof names)[number], string>>;

/** One running `git check-attr`. It reads each attributes file once, so it must not outlive a change. */
export class AttributeReader {
  readonly #running: Running;
  readonly #waiting: { resolve(values: Values): void; reject(error: unknown): void }[] = [];
  #fields = [''];
  #hasEnded = false;

  constructor(git: Git) {
    this.#running = git.start(['check-attr', '-z', '--stdin', ...names], {
      env: { GIT_FLUSH: '1' },
    });
    this.#running.child.stdout.setEncoding('utf8').on('data', (text: string) => this.#take(text));
    const end = (error: unknown): void => {
      this.#hasEnded = true;
      for (const request of this.#waiting.splice(0)) request.reject(error);
    };
    this.#running.done.then(() => end(new Error('git check-attr ended without an answer')), end);
  }

  get hasEnded(): boolean {
    return this.#hasEnded;
  }

  ask(path: string): Promise<Values> {
    return new Promise((resolve, reject) => {
      this.#waiting.push({ resolve, reject });
      this.#running.child.stdin.write(nulTerminated([path]));
    });
  }

  /** Ends the process once it has answered. */
  async close(): Promise<void> {
    this.#hasEnded = true;
    this.#running.child.stdin.end();
    await this.#running.done.catch(() => undefined);
  }

  /** For each name, an answer has three fields: the path, the name and the value. */
  #take(text: string): void {
    const begun = this.#fields.pop() ?? '';
    this.#fields = this.#fields.concat((begun + text).split('\0'));
    while (this.#fields.length > 3 * names.length) {
      const fields = this.#fields.splice(0, 3 * names.length);
      const pairs = names.map((name, at) => [name, fields[3 * at + 2]] as const);
      const given = pairs.filter(([, value]) => value !== 'unspecified');
      this.#waiting.shift()?.resolve(Object.fromEntries(given));
    }
  }
}
