/** Shows how long work is getting on: on a terminal in place, and in a log every few seconds. */
export class ProgressLine {
  readonly #isTerminal = process.stderr.isTTY;
  #due = performance.now() + (this.#isTerminal ? 300 : 2000);
  #isShown = false;

  show(text: string): void {
    if (performance.now() < this.#due) return;
    this.#due = performance.now() + (this.#isTerminal ? 100 : 5000);
    this.#isShown = true;
    process.stderr.write(this.#isTerminal ? `\r${text}\x1b[K` : `${text}\n`);
  }

  /** Follows the first reading of a repository. */
  readonly reading = (what: string, count: number): void => {
    this.show(`Reading the repository: ${count} ${what}`);
  };

  clear(): void {
    if (this.#isShown && this.#isTerminal) process.stderr.write('\r\x1b[K');
    this.#isShown = false;
  }
}
