import type { Fragment } from '../../source/Fragment.js';

/** Whether a line holds nothing but white space. */
export function isBlank(line: Fragment): boolean {
  return line.text.trim() === '';
}

/** A cursor over lines, from which each block rule takes its own. */
export class LineReader {
  readonly #lines: readonly Fragment[];
  #next = 0;

  constructor(lines: readonly Fragment[]) {
    this.#lines = lines;
  }

  /** The next line, or one that many further on. */
  peek(ahead = 0): Fragment | undefined {
    return this.#lines[this.#next + ahead];
  }

  take(): Fragment | undefined {
    return this.#lines[this.#next++];
  }

  /** Takes the next line if it passes the test. */
  takeIf(test: (line: Fragment) => boolean): Fragment | undefined {
    const line = this.peek();
    return line && test(line) ? this.take() : undefined;
  }

  takeWhile(test: (line: Fragment) => boolean): Fragment[] {
    const taken: Fragment[] = [];
    for (let line = this.takeIf(test); line; line = this.takeIf(test)) taken.push(line);
    return taken;
  }
}
