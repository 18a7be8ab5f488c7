/** Runs tasks one at a time, in the order given. A failed task does not stop the next. */
export class Queue {
  #last: Promise<unknown> = Promise.resolve();
  #length = 0;

  /** How many tasks are running or waiting. */
  get length(): number {
    return this.#length;
  }

  run<T>(task: () => Promise<T>): Promise<T> {
    this.#length++;
    const result = this.#last.then(task).finally(() => this.#length--);
    this.#last = result.catch(() => undefined);
    return result;
  }

  /** Resolves once nothing is running or waiting. */
  async drained(): Promise<void> {
    while (this.#length > 0) await this.#last;
  }
}
