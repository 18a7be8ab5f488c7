// Parsers work on text that is no longer the source: comments are gone, variables are filled in,
// lines have lost their prefixes. Each such step makes a new MappedText, which records the run of
// its parent that each of its own runs came from. An offset finds its way home up that chain.

import type { Span } from '../types.js';
import { Fragment } from './Fragment.js';
import { countUpTo, type Edit } from './offsets.js';

interface Run {
  readonly origin: number;
  /** Copied from the parent, as opposed to put in the place of something there. */
  readonly copied: boolean;
}

/** Text derived from a page's source, whose offsets can be traced back to that source. */
export class MappedText {
  #text: string;
  readonly #parent: MappedText | undefined;
  readonly #starts: number[] = [];
  readonly #runs: Run[] = [];

  /** With no parent, the text is the source itself. */
  constructor(text: string, parent?: MappedText) {
    this.#text = text;
    this.#parent = parent;
  }

  /** Text that is not in the source, but stands for whatever is at this offset there. */
  static insertedAt(origin: number, text: string): MappedText {
    const result = new MappedText('', new MappedText(''));
    result.#append(text, { origin, copied: false });
    return result;
  }

  get text(): string {
    return this.#text;
  }

  slice(start = 0, end = this.#text.length): Fragment {
    return new Fragment(this, start, end);
  }

  /** The text after these edits, which are in order and do not overlap. */
  rewrite(edits: Iterable<Edit>): MappedText {
    const result = new MappedText('', this);
    let done = 0;
    for (const { start, end, text } of edits) {
      result.#append(this.#text.slice(done, start), { origin: done, copied: true });
      result.#append(text, { origin: start, copied: false });
      done = end;
    }
    if (done === 0 && result.#text === '') return this;
    result.#append(this.#text.slice(done), { origin: done, copied: true });
    return result;
  }

  /** Some fragments of this text, one to a line. */
  join(lines: readonly Fragment[]): MappedText {
    const result = new MappedText('', this);
    for (const [index, { text, start }] of lines.entries()) {
      result.#append(index < lines.length - 1 ? `${text}\n` : text, {
        origin: start,
        copied: true,
      });
    }
    return result;
  }

  /**
   * Maps an extract that someone else made of the text after `from`, by dropping characters and
   * changing white space. The match is greedy, so it is exact from the first character of a kind
   * that is never dropped. `end` is where it ends in this text.
   */
  align(extract: string, from: number): { extract: MappedText; end: number } {
    const result = new MappedText(extract, this);
    let origin = from;
    let shift = NaN;
    for (let at = 0; at < extract.length; at++) {
      const code = extract.charCodeAt(at);
      if (code <= 0x20) continue;
      while (origin < this.#text.length && this.#text.charCodeAt(origin) !== code) origin++;
      if (origin - at !== shift) {
        shift = origin - at;
        result.#starts.push(at);
        result.#runs.push({ origin, copied: true });
      }
      origin++;
    }
    return { extract: result, end: origin };
  }

  /** The offset in the source of this character, or of whatever it replaced. */
  origin(offset: number): number {
    if (!this.#parent) return offset;
    const { start, origin, copied } = this.#runAt(offset);
    return this.#parent.origin(copied ? origin + offset - start : origin);
  }

  /** Where the source has this very text, unless it was inserted or pieced together. */
  span(start: number, end: number): Span | undefined {
    if (!this.#parent) return { start, end };
    const run = this.#runAt(start);
    if (!run.copied || end > run.end) return undefined;
    const shift = run.origin - run.start;
    return this.#parent.span(start + shift, end + shift);
  }

  #append(text: string, run: Run): void {
    if (text === '') return;
    this.#starts.push(this.#text.length);
    this.#runs.push(run);
    this.#text += text;
  }

  #runAt(offset: number): Run & Span {
    const index = Math.max(0, countUpTo(this.#starts, offset) - 1);
    const { origin, copied } = this.#runs[index] ?? { origin: 0, copied: false };
    const start = this.#starts[index] ?? 0;
    return { origin, copied, start, end: this.#starts[index + 1] ?? this.#text.length };
  }
}
