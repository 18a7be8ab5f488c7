// Which signs need an escape depends on all that stands round them. So this does not reason about it: it
// writes a passage with more and more care, and takes the first text that the parser reads back right.

import { percentDecode } from '../../../links/addresses.js';
import { parse } from '../../parse.js';
import { styles, textOf, words, type Conversion, type Run, type Style } from '../model.js';
import { blocksOf } from '../reading/blocks.js';
import { readerFor } from '../reading/page.js';
import type { Reader } from '../reading/runs.js';
import { isGap, tidied } from '../reading/tidy.js';

/** As one would type it; with the likely signs escaped; with every sign escaped. */
export type Care = 'none' | 'some' | 'all';

/** Where a passage stands. */
export interface Setting {
  /** The smallest page that has a passage in such a place. */
  readonly around: (passage: string) => string;
  readonly hasLines?: boolean;
  readonly isCell?: boolean;
}

/** How a passage is being written. */
export interface Manner extends Setting {
  readonly care: Care;
  readonly conversion: Conversion;
}

/** How one markup spells what is in a passage. */
export interface Spelling {
  /** The same runs, or the nearest that the markup has. */
  fit(runs: readonly Run[], conversion: Conversion): readonly Run[];
  write(runs: readonly Run[], manner: Manner): string;
}

/** Words and the commonest punctuation, which neither markup touches anywhere. */
const harmless = /^(?!.*www\.)\p{L}[\p{L}\p{N}]*(?:[,.?]? [\p{L}\p{N}]+)*[.?]?$/u;

const cares: readonly Care[] = ['none', 'some', 'all'];
/** What goes, in turn, if no care helps. */
const sacrifices: readonly (readonly [string, readonly Style[]])[] = [
  ['raised or lowered text', ['sup', 'sub']],
  ['emphasis', styles],
];
const standIn = 'passage';

/** Writes the passages of one conversion. */
export class Passages {
  readonly conversion: Conversion;
  readonly #spelling: Spelling;
  readonly #reader: Reader;
  readonly #frames = new Map<Setting, string>();

  constructor(conversion: Conversion, spelling: Spelling) {
    this.conversion = conversion;
    this.#spelling = spelling;
    this.#reader = { ...readerFor(conversion), losses: new Set(), lead: () => undefined };
  }

  write(given: readonly Run[], setting: Setting): string {
    const { conversion } = this;
    const plain = textOf(given);
    const isPlain = given.every(({ kind, styles }) => kind === 'text' && styles.length === 0);
    if (isPlain && (plain === '' || (plain.length < 2000 && harmless.test(plain)))) return plain;

    const runs = tidied(this.#spelling.fit(given, conversion));
    const faithful = this.#attempt(runs, setting);
    if (faithful !== undefined) return faithful;
    const start = `${plain.slice(0, 40).toWellFormed()}${plain.length > 40 ? '…' : ''}`;
    for (const [what, lost] of sacrifices) {
      const text = this.#attempt(tidied(runs.map((run) => without(lost, run))), setting);
      if (text === undefined) continue;
      conversion.losses.add(`“${start}” loses its ${what}.`);
      return text;
    }
    conversion.losses.add(`“${start}” becomes plain text.`);
    return this.#spelling.write(tidied([words(plain)]), { ...setting, care: 'all', conversion });
  }

  #attempt(runs: readonly Run[], setting: Setting): string | undefined {
    const frame = this.#frames.get(setting) ?? this.#read(setting.around(standIn));
    this.#frames.set(setting, frame);
    const meant = frame.replace(JSON.stringify(standIn), () => JSON.stringify(gistOf(runs)));
    for (const care of cares) {
      const text = this.#spelling.write(runs, { ...setting, care, conversion: this.conversion });
      if (
        runs.length === 0 ||
        this.conversion.isRehearsal?.() ||
        this.#read(setting.around(text)) === meant
      ) {
        return text;
      }
    }
    return undefined;
  }

  #read(text: string): string {
    const { format, settings } = this.conversion;
    const { nodes } = parse({ name: '', format, text }, settings);
    return JSON.stringify(blocksOf(nodes, this.#reader), (key, value: unknown) =>
      key === 'runs' || key === 'title' ? gistOf(value as Run[]) : value,
    );
  }
}

/**
 * Joins the texts of some runs, with markers round each stretch that has a style.
 *
 * @param textOf Is given each run with its position.
 */
export function withMarkers(
  runs: readonly Run[],
  textOf: (run: Run, at: number) => string,
  markersOf: (style: Style) => readonly [open: string, close: string],
): string {
  function stretch(start: number, end: number, open: readonly Style[]): string {
    let text = '';
    for (let at = start, run = runs[at]; run && at < end; run = runs[at]) {
      const fresh = isGap(run) ? [] : run.styles.filter((style) => !open.includes(style));
      const [widest] = fresh
        .map((style) => ({ style, end: endOf(style, at, end) }))
        .sort((a, b) => b.end - a.end);
      const [opener, closer] = widest ? markersOf(widest.style) : ['', ''];
      const inside = widest ? stretch(at, widest.end, [...open, widest.style]) : textOf(run, at);
      text += opener + inside + closer;
      at = widest?.end ?? at + 1;
    }
    return text;
  }

  function endOf(style: Style, start: number, limit: number): number {
    let end = start + 1;
    for (
      let at = end, run = runs[at];
      at < limit && run?.styles.includes(style);
      run = runs[++at]
    ) {
      if (!isGap(run)) end = at + 1;
    }
    return end;
  }
  return stretch(0, runs.length, []);
}

/** A character that stands for what comes before a run. There is none at the start of a line. */
export function leadOf(runs: readonly Run[], at: number): string {
  const before = runs[at - 1];
  if (!before || before.kind === 'break') return '';
  return before.kind === 'text' && isGap(before) ? (before.text === '\n' ? '' : ' ') : '\uFDD0';
}

function without(lost: readonly Style[], run: Run): Run {
  const inside = run.kind === 'link' ? { label: run.label.map((each) => without(lost, each)) } : {};
  return { ...run, ...inside, styles: run.styles.filter((style) => !lost.includes(style)) };
}

/** Equal for passages that read alike. Where a link into the wiki leads is settled before it is written. */
function gistOf(runs: readonly Run[]): string {
  const contentOf = (run: Run): string => {
    if (run.kind === 'text') return run.text;
    if (run.kind === 'break') return '\0break\0';
    if (run.kind !== 'link' && run.kind !== 'media') return `\0${run.kind} ${run.text}\0`;
    const href = run.aim.kind === 'address' ? run.aim.href : '';
    const address = /^(?:https?|mailto):/i.test(href) ? percentDecode(href) : '';
    return `\0${run.kind} ${address} ${run.kind === 'link' ? gistOf(run.label) : ''}\0`;
  };
  let [gist, look] = ['', ''];
  for (const run of runs) {
    const own = isGap(run) ? look : run.styles.join();
    gist += (own === look ? '' : `\0${own}\0`) + contentOf(run);
    look = own;
  }
  return gist.replace(/\s+/g, ' ');
}
