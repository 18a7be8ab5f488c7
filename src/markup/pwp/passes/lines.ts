import type { Fragment } from '../../source/Fragment.js';
import { MappedText } from '../../source/MappedText.js';
import { matchAt, type Edit } from '../../source/offsets.js';
import { gridMarks } from '../blocks/grid.js';
import { bracketLinkAt } from '../inline/link-syntax.js';

const lineEnd = new RegExp(String.raw`\n|([${Object.values(gridMarks).join('')}])[ \t]*|$`, 'g');

const openAtLineEnd = /\[(?=[^[\]\n]+(?:\[[^[\]\n]*\][^[\]\n]*){0,8}\n)/g;
const overLines = /\[\[?[^[\]]+(?:\[[^[\]]*\][^[\]]*){0,8}\]\]?/y;
/** A bracket that was left open must not swallow the blocks after it. */
const startsBlock = /\n(?:[\s,*#;:=~!]|\|\||----|\{\{\/)|[\uFDD2-\uFDEF]/;

/** Appends each line that starts with a dot to the line before, unless that one is empty. So too a link's rest. */
export function joinLines(text: MappedText): MappedText {
  const joined = text.rewrite(joins(text.text));
  return joined.rewrite(breaksInLabels(joined.text));
}

function* joins(text: string): Generator<Edit> {
  for (let start = text.indexOf('\n.'); start >= 0; start = text.indexOf('\n.', start + 2)) {
    const previous = text.slice(text.lastIndexOf('\n', start - 1) + 1, start);
    if (previous.trim() !== '') yield { start, end: start + 2, text: ' ' };
  }
}

function* breaksInLabels(text: string): Generator<Edit> {
  let done = 0;
  for (const { index } of text.matchAll(openAtLineEnd)) {
    const start = text[index - 1] === '[' ? index - 1 : index;
    const typed = start < done ? undefined : matchAt(overLines, text, start)?.[0];
    if (typed === undefined || startsBlock.test(typed)) continue;
    const link = bracketLinkAt(new MappedText(typed.replaceAll('\n', ' ')).slice(), 0);
    if (!link || typed.indexOf('\n') < link.target.start + link.target.text.length) continue;
    for (const { index: at } of typed.slice(0, link.end).matchAll(/\n/g)) {
      yield { start: start + at, end: start + at + 1, text: ' ' };
    }
    done = start + link.end;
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
