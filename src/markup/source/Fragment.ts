import type { Span } from '../types.js';

/** Text that knows where in a page's source its characters came from. */
export interface Traceable {
  readonly text: string;
  origin(offset: number): number;
  span(start: number, end: number): Span | undefined;
}

/** A stretch of such a text. Cut it as you would a string, and it still knows where it is. */
export class Fragment {
  readonly text: string;
  /** Its offset in the whole. */
  readonly start: number;
  readonly #whole: Traceable;

  constructor(whole: Traceable, start: number, end: number) {
    this.#whole = whole;
    this.start = start;
    this.text = whole.text.slice(start, end);
  }

  /** Where it came from in the page's source. */
  get origin(): number {
    return this.#whole.origin(this.start);
  }

  /** Where the page's source spells exactly this text, if it does. */
  get span(): Span | undefined {
    return this.#whole.span(this.start, this.start + this.text.length);
  }

  /** Offsets beyond the end mean the end. They may not be negative. */
  slice(start: number, end = Infinity): Fragment {
    const { length } = this.text;
    return new Fragment(
      this.#whole,
      this.start + Math.min(start, length),
      this.start + Math.min(end, length),
    );
  }

  trim(): Fragment {
    const rest = this.text.trimStart();
    const start = this.text.length - rest.length;
    return this.slice(start, start + rest.trimEnd().length);
  }

  /** What comes before and after the first match of a one-character pattern. */
  cut(separator: RegExp): [before: Fragment, after: Fragment] {
    const found = this.text.search(separator);
    const at = found < 0 ? this.text.length : found;
    return [this.slice(0, at), this.slice(at + 1)];
  }
}
