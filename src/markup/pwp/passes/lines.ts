import type { Fragment } from '../../source/Fragment.js';
import type { MappedText } from '../../source/MappedText.js';
import type { Edit } from '../../source/offsets.js';
import { gridMarks } from '../blocks/grid.js';

const lineEnd = new RegExp(String.raw`\n|([${Object.values(gridMarks).join('')}])[ \t]*|$`, 'g');

/** Appends each line that starts with a dot to the line before, unless that one is empty. */
export function joinLines(text: MappedText): MappedText {
  return text.rewrite(joins(text.text));
}

function* joins(text: string): Generator<Edit> {
  for (let start = text.indexOf('\n.'); start >= 0; start = text.indexOf('\n.', start + 2)) {
    const previous = text.slice(text.lastIndexOf('\n', start - 1) + 1, start);
    if (previous.trim() !== '') yield { start, end: start + 2, text: ' ' };
  }
}

/** The page's lines. A grid mark gets a line to itself, wherever it was typed. */
export function splitLines(text: MappedText): Fragment[] {
  const lines: Fragment[] = [];
  let start = 0;
  for (const { 0: ending, 1: mark, index } of text.text.matchAll(lineEnd)) {
    lines.push(text.slice(start, index));
    if (mark) lines.push(text.slice(index, index + mark.length));
    start = index + ending.length;
  }
  return lines;
}
