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
export const markers = { open: '<<<<<<< your text', middle: '=======', close: '>>>>>>> saved text' };

/** Combines two texts that both started from `base`, line by line. */
export function merge(base: string, yours: string, theirs: string): Merged {
  const lines = base.split('\n');
  const edits = [...editsOf(lines, yours, 'yours'), ...editsOf(lines, theirs, 'theirs')];
  const output: (readonly string[])[] = [];
  let clean = true;
  let done = 0;
  for (const group of overlapping(edits)) {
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

function editsOf(base: readonly string[], text: string, side: Side): Edit[] {
  const lines = text.split('\n');
  return differences(base, lines).map(({ before, after }) => ({
    ...before,
    side,
    lines: lines.slice(after.start, after.end),
  }));
}

function overlapping(edits: readonly Edit[]): Group[] {
  const groups: Group[] = [];
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    const last = groups.at(-1);
    // Two insertions at one place have no order, so they overlap although both are empty.
    if (last && (edit.start < last.end || edit.end === last.start)) {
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
  const same = yours.length === theirs.length && yours.every((line, at) => line === theirs[at]);
  return same ? yours : undefined;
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
