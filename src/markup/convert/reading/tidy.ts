// Neither markup allows a space just inside a marker, and both run white space together. So a passage
// has one tidy form, and two that a reader could not tell apart have the same.

import { words, type Run, type Style } from '../model.js';

/** Whether a run is white space or a line break. */
export function isGap(run: Run): boolean {
  return run.kind === 'break' || (run.kind === 'text' && run.text.trim() === '');
}

/** The tidy form of a passage. A gap has the styles that both its neighbours have. */
export function tidied(given: readonly Run[]): Run[] {
  const runs: Run[] = [];
  let gap: Run[] = [];
  for (const run of joined(given).flatMap(apart)) {
    if (isGap(run)) {
      gap.push(run);
      continue;
    }
    const last = runs.at(-1);
    const shared = last?.styles.filter((style) => run.styles.includes(style)) ?? [];
    const between = last ? collapsed(gap, shared) : [];
    for (const each of between) runs.push(each);
    runs.push(run);
    gap = [];
  }
  return runs;
}

function haveOneLook(a: Run, b: Run): boolean {
  return a.kind === b.kind && a.styles.join() === b.styles.join();
}

/** Neighbours of one look become one run, and so do the pieces of one link. */
function joined(runs: readonly Run[]): Run[] {
  const result: Run[] = [];
  let label: Run[] = [];
  for (const run of runs) {
    const last = result.at(-1);
    if (run.kind === 'link') {
      const goesOn = last?.kind === 'link' && JSON.stringify(last.aim) === JSON.stringify(run.aim);
      if (!goesOn || !haveOneLook(last, run)) result.push({ ...run, label: (label = []) });
      for (const each of run.label) label.push(each);
    } else if (isWords(run) && last && isWords(last) && haveOneLook(last, run)) {
      result[result.length - 1] = { ...last, text: last.text + run.text };
    } else if (!isWords(run) || run.text !== '') {
      result.push(run);
    }
  }
  return result;
}

function isWords(run: Run): run is Run & { kind: 'text' | 'code' } {
  return run.kind === 'text' || run.kind === 'code';
}

/** A run, and the white space at its ends as runs of their own. */
function apart(run: Run): Run[] {
  if (run.kind === 'link') {
    const edge = (inner: Run | undefined, space: RegExp): Run[] =>
      inner?.kind === 'text' && space.test(inner.text) ? [words(' ')] : [];
    const label = tidied(run.label);
    const core = label.length > 0 ? [{ ...run, label }] : [];
    return [...edge(run.label[0], /^\s/), ...core, ...edge(run.label.at(-1), /\s$/)];
  }
  if (!isWords(run)) return [run];
  const core = run.text.trim();
  const [lead, trail] = [run.text.length - run.text.trimStart().length, run.text.trimEnd().length];
  if (core === '') return [words(run.text)];
  const text = run.kind === 'code' ? core.replaceAll('\n', ' ') : withSingleSpaces(core);
  const gap = (space: string): Run[] => (space === '' ? [] : [words(space)]);
  return [...gap(run.text.slice(0, lead)), { ...run, text }, ...gap(run.text.slice(trail))];
}

function collapsed(gap: readonly Run[], styles: readonly Style[]): Run[] {
  const breaks = gap.filter(({ kind }) => kind === 'break');
  if (breaks.length > 0 || gap.length === 0) return breaks.map((run) => ({ ...run, styles }));
  const text = withSingleSpaces(gap.map((run) => ('text' in run ? run.text : '')).join(''));
  return [{ kind: 'text', text, styles }];
}

/** A line end stays, so that the lines of a paragraph are as long as their author made them. */
function withSingleSpaces(text: string): string {
  return text.replace(/\s{2,}|[\t\u2028\u2029]/g, (space) => (space.includes('\n') ? '\n' : ' '));
}
