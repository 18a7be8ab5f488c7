/** Background work that is asked for often, and runs once at a time. */
export class Chore {
  readonly #task: (signal: AbortSignal) => Promise<void>;
  readonly #stopping = new AbortController();
  #timer: NodeJS.Timeout | undefined;
  #due = Infinity;
  #running: Promise<void> | undefined;

  /** The task must handle its own failures, and end soon after its signal is aborted. */
  constructor(task: (signal: AbortSignal) => Promise<void>) {
    this.#task = task;
  }

  /** Has the task start within this time, or when the run under way has ended. */
  within(milliseconds: number): void {
    this.#due = Math.min(this.#due, performance.now() + milliseconds);
    this.#schedule();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    clearTimeout(this.#timer);
    await this.#running;
  }

  #schedule(): void {
    if (this.#running || this.#due === Infinity || this.#stopping.signal.aborted) return;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#run(), Math.max(this.#due - performance.now(), 0)).unref();
  }

  #run(): void {
    this.#due = Infinity;
    this.#running = this.#task(this.#stopping.signal).finally(() => {
      this.#running = undefined;
      this.#schedule();
    });
  }
}
