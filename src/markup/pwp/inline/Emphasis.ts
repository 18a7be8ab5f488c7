// An opener waits until its closer comes, so nothing is scanned twice. Only the latest opener of
// each spelling waits, which bounds both the search for it and how deep emphasis can nest. Openers
// that a closer passes over, or that are never closed, stay text.

import { matchAt, testAt } from '../../source/offsets.js';
import type { Span } from '../../types.js';

/** A marker that found its partner. */
export interface Delimiter extends Span {
  /** The element that an opener starts. A closer has none. */
  readonly opens?: string;
}

interface Opener extends Span {
  readonly marker: string;
  readonly tag: string;
}

const tags = new Map([
  ['+', 'strong'],
  ['++', 'strong'],
  ["'''", 'strong'],
  ['/', 'em'],
  ['//', 'em'],
  ["''", 'em'],
  ['_', 'u'],
  ['__', 'u'],
  ['--', 'del'],
  ['^', 'sup'],
  ['^^', 'sub'],
]);

/** The pattern for a run of signs that may be a marker. */
export const markerRun = String.raw`\++|/+|_+|\^+|--(?=-_)|-{2,}|'{2,}`;

const boldAndItalic = "'''''";

// Each of these is tested at the gap between two characters.
const afterWord = /(?<=[\p{L}\p{N}\p{M}])/uy;
const beforeWord = /[\p{L}\p{N}]/uy;
const afterSpace = /(?<!\S)/y;
const beforeSpace = /(?!\S)/y;
const afterBase = /(?<=[\p{L}\p{N}\p{M}()])/uy;
const afterOpeningPunctuation = /(?<=^|[\s([{"'“‘„‚«»‹›,])/y;

const pathSlashOrWordEnd = /\/[\p{L}\p{N}]|[\s[<]|$/gu;

/** Pairs the emphasis markers of one passage, as they are met from left to right. */
export class Emphasis {
  /** The markers paired so far, in no particular order. */
  readonly delimiters: Delimiter[] = [];
  readonly #text: string;
  #waiting: Opener[] = [];
  #lastMarkerEnd = -1;
  #pathEvidence: RegExpExecArray | null = null;

  constructor(text: string) {
    this.#text = text;
  }

  /** The spellings that are waiting to be closed. */
  get openMarkers(): string[] {
    return this.#waiting.map(({ marker }) => marker);
  }

  /** Notes that other markup ends here, after which a slash may open italics. */
  passMarker(end: number): void {
    this.#lastMarkerEnd = end;
  }

  /** Superscripts and subscripts close on their own line or not at all. */
  endLine(): void {
    this.#waiting = this.#waiting.filter(({ marker }) => !isScript(marker));
  }

  /** Takes a whole run of one marker character, and answers whether it completed a pair. */
  meet(run: string, start: number): boolean {
    const both = run === boldAndItalic;
    if (!both && !tags.has(run)) return false;
    const end = start + run.length;

    let at = start;
    if (this.#canClose(run, start, end)) {
      for (const marker of both ? this.#quotesInClosingOrder() : [run]) {
        if (this.#close(marker, at)) at += marker.length;
      }
    }
    const closed = at > start;
    if (!closed && this.#canOpen(run, start, end)) {
      for (const marker of both ? ["'''", "''"] : [run]) {
        this.#open(marker, at);
        at += marker.length;
      }
    }
    if (at > start) this.#lastMarkerEnd = at;
    return closed;
  }

  #canClose(run: string, start: number, end: number): boolean {
    if (this.#waiting.length === 0 || testAt(afterSpace, this.#text, start)) return false;
    return isScript(run) || !testAt(beforeWord, this.#text, end);
  }

  #canOpen(run: string, start: number, end: number): boolean {
    if (testAt(beforeSpace, this.#text, end)) return false;
    if (isScript(run)) return testAt(afterBase, this.#text, start);
    if (!run.startsWith('/')) return !testAt(afterWord, this.#text, start);
    const wellPlaced =
      start === this.#lastMarkerEnd || testAt(afterOpeningPunctuation, this.#text, start);
    return wellPlaced && !this.#isPath(end);
  }

  /** The last answer holds until the scan passes it, or a word full of slashes would be quadratic. */
  #isPath(from: number): boolean {
    if (!this.#pathEvidence || this.#pathEvidence.index < from) {
      this.#pathEvidence = matchAt(pathSlashOrWordEnd, this.#text, from);
    }
    return this.#pathEvidence?.[0].startsWith('/') ?? false;
  }

  #open(marker: string, start: number): void {
    const earlier = this.#indexOf(marker);
    if (earlier >= 0) this.#waiting.splice(earlier, 1);
    this.#waiting.push({ marker, tag: tags.get(marker) ?? '', start, end: start + marker.length });
  }

  #close(marker: string, start: number): boolean {
    if (marker === "'''") this.#putBoldInside();
    const index = this.#indexOf(marker);
    const opener = this.#waiting[index];
    if (!opener) return false;
    this.#waiting.length = index;
    this.delimiters.push(
      { start: opener.start, end: opener.end, opens: opener.tag },
      { start, end: start + marker.length },
    );
    return true;
  }

  /** Five quotes open bold round italics, but must be the reverse if the bold ends first. */
  #putBoldInside(): void {
    const index = this.#indexOf("'''");
    const [bold, italic] = [this.#waiting[index], this.#waiting[index + 1]];
    if (!bold || italic?.marker !== "''" || italic.start !== bold.end) return;
    this.#waiting[index] = { ...italic, start: bold.start, end: bold.start + 2 };
    this.#waiting[index + 1] = { ...bold, start: bold.start + 2, end: italic.end };
  }

  #quotesInClosingOrder(): string[] {
    return this.#indexOf("''") > this.#indexOf("'''") ? ["''", "'''"] : ["'''", "''"];
  }

  #indexOf(marker: string): number {
    return this.#waiting.findIndex((opener) => opener.marker === marker);
  }
}

function isScript(marker: string): boolean {
  return marker.startsWith('^');
}
