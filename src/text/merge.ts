// Each side's edits are ranges of the base. Edits whose ranges overlap form a group, and a group
// in which the two sides disagree is a conflict. diff3 and git also call edits to neighbouring
// lines a conflict; on a wiki those are two list items or two table rows, so here they merge.
import { differences, type Range } from './align.js';

/** The outcome of a merge. If it is not clean, the text holds both sides between markers. */
export interface Merged {
  readonly text: string;
  readonly clean: boolean;
}

type Side = 'yours' | 'theirs';

interface Edit extends Range {
  readonly side: Side;
  readonly lines: readonly string[];
}

interface Group {
  readonly start: number;
  end: number;
  readonly edits: Edit[];
}

/** The lines that frame the two sides of a conflict. */
export const markers = {
  open: '<<<<<<< your text',
  middle: '=======',
  close: '>>>>>>> saved text',
};

/** Combines two texts that both started from `base`, line by line. */
export function merge(base: string, yours: string, theirs: string): Merged {
  const lines = base.split('\n');
  const edits = [...editsOf(lines, yours, 'yours'), ...editsOf(lines, theirs, 'theirs')];
  const output: (readonly string[])[] = [];
  let clean = true;
  let done = 0;
  for (const group of overlapping(withoutEchoes(edits))) {
    const agreed = agreedLines(lines, group);
    clean &&= agreed !== undefined;
    output.push(
      lines.slice(done, group.start),
      agreed ?? marked(apply(lines, group, 'yours'), apply(lines, group, 'theirs')),
    );
    done = group.end;
  }
  output.push(lines.slice(done));
  return { text: output.flat().join('\n'), clean };
}

/** Two texts with no known ancestor, both whole, between markers. */
export function bothVersions(yours: string, theirs: string): string {
  const linesOf = (text: string): string[] => text.replace(/\n$/, '').split('\n');
  return `${marked(linesOf(yours), linesOf(theirs)).join('\n')}\n`;
}

/** A text with markers, as it would be if each clash went its editor's way. */
export function ownSide(text: string, savedText = ''): string {
  const kept: string[] = [];
  let clash: string[] | undefined;
  for (const line of text.split(/\r?\n/)) {
    if (line === markers.open && !clash) clash = [];
    else if (line !== markers.close || !clash) (clash ?? kept).push(line);
    else {
      const middle = middleOf(clash, savedText);
      for (const own of middle < 0 ? clash : clash.slice(0, middle)) kept.push(own);
      clash = undefined;
    }
  }
  return clash ? text : kept.join('\n');
}

/** Where the marker between a clash's sides is. It can also underline a Markdown heading. The real one has saved lines after it. */
export function middleOf(lines: readonly string[], savedText: string): number {
  const real = lines.findIndex(
    (line, at) => line === markers.middle && savedText.includes(lines.slice(at + 1).join('\n')),
  );
  return real >= 0 ? real : lines.indexOf(markers.middle);
}

function editsOf(base: readonly string[], text: string, side: Side): Edit[] {
  const lines = text.split('\n');
  return differences(base, lines).map(({ before, after }) => ({
    ...before,
    side,
    lines: lines.slice(after.start, after.end),
  }));
}

/** Drops an insertion that the other side made too, as part of a change to the lines beside it. */
function withoutEchoes(edits: readonly Edit[]): Edit[] {
  const changes = edits.filter(({ start, end }) => start < end);
  const ending = new Map(changes.map((edit) => [`${edit.side} ${edit.end}`, edit.lines]));
  const starting = new Map(changes.map((edit) => [`${edit.side} ${edit.start}`, edit.lines]));
  return edits.filter(({ start, end, side, lines }) => {
    const place = `${side === 'yours' ? 'theirs' : 'yours'} ${start}`;
    const beside = [
      ending.get(place)?.slice(-lines.length),
      starting.get(place)?.slice(0, lines.length),
    ];
    return start < end || !beside.some((other) => other && areEqual(other, lines));
  });
}

/** Where two edits that add lines meet, nothing says whose lines come first, or if they are the same. */
function bothAdd(a: Edit, b: Edit): boolean {
  const adds = ({ start, end, lines }: Edit): boolean => lines.length > end - start;
  return a.end === b.start && adds(a) && adds(b);
}

function areEqual(a: readonly string[], b: readonly string[]): boolean {
  return a.length === b.length && a.every((line, at) => line === b[at]);
}

function overlapping(edits: readonly Edit[]): Group[] {
  const groups: Group[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = groups.at(-1);
    if (last && (edit.start < last.end || last.edits.some((other) => bothAdd(other, edit)))) {
      last.edits.push(edit);
      last.end = Math.max(last.end, edit.end);
    } else {
      groups.push({ start: edit.start, end: edit.end, edits: [edit] });
    }
  }
  return groups;
}

function agreedLines(base: readonly string[], group: Group): readonly string[] | undefined {
  if (group.edits.length === 1) return group.edits[0]?.lines;
  const yours = apply(base, group, 'yours');
  const theirs = apply(base, group, 'theirs');
  return areEqual(yours, theirs) ? yours : undefined;
}

/** The group's stretch of the base, as one side left it. */
function apply(base: readonly string[], group: Group, side: Side): string[] {
  const parts: (readonly string[])[] = [];
  let done = group.start;
  for (const edit of group.edits.filter((each) => each.side === side)) {
    parts.push(base.slice(done, edit.start), edit.lines);
    done = edit.end;
  }
  return [...parts, base.slice(done, group.end)].flat();
}

function marked(yours: readonly string[], theirs: readonly string[]): string[] {
  return [markers.open, ...yours, markers.middle, ...theirs, markers.close];
}
