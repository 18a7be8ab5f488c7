import { isImage } from '../../../links/endings.js';
import { bareAddressEnd } from '../../../markup/content/bare-address.js';
import { Emphasis, markerRun } from '../../../markup/pwp/inline/Emphasis.js';
import {
  bracketLinkAt,
  indexOutsideLinks,
  schemeStart,
} from '../../../markup/pwp/inline/link-syntax.js';
import { MappedText } from '../../../markup/source/MappedText.js';
import { cellOf, span, type Cell, type Range, type Shape } from './shapes.js';

const stop = new RegExp(
  String.raw`\[(?!\[\[)|\{\{[^{}\n]+\}\}|-_|${schemeStart}|\n|${markerRun}`,
  'gi',
);

/** A text with some stretches blanked out, by the sign that the server's rules pass over. */
export function masked(text: string, spans: readonly { start: number; end: number }[]): string {
  let [result, done] = ['', 0];
  for (const { start, end } of spans) {
    result += text.slice(done, start) + '\uFDD0'.repeat(end - start);
    done = end;
  }
  return result + text.slice(done);
}

/** The cells of a masked row. */
export function rowCells(row: string): Cell[] {
  const [whole, length] = [new MappedText(row).slice(), row.trimEnd().length];
  const edge = Number(row.startsWith('||-') && row.slice(3, length).endsWith('-||'));
  const cells: Cell[] = [];
  for (let from = 0; from + 2 < length;) {
    const limit = indexOutsideLinks(whole, '||', from + 2);
    const tildes = /^~{0,2}/.exec(row.slice(from + 2 + edge))?.[0].length ?? 0;
    const side = [undefined, 'center', 'right'][tildes];
    cells.push(cellOf(row, [from, limit], [2 + edge + tildes, edge], side));
    from = limit;
  }
  return cells;
}

/** The shapes in one passage of a masked text. */
export function inlineShapes(open: string, { from, to }: Range): Shape[] {
  const text = open.slice(from, to);
  const emphasis = new Emphasis(text);
  const shapes: Shape[] = [];
  let done = 0;
  for (const { 0: met, index } of text.matchAll(stop)) {
    if (index < done) continue;
    const atom = atomAt(text, index, met, from);
    if (atom) {
      shapes.push(atom);
      done = atom.to - from;
      if (atom.kind === 'span' && met === '[') shapes.push(...inlineLabel(open, atom.inner));
      if (met === '-_') emphasis.passMarker(done);
    } else if (met === '\n') emphasis.endLine();
    else emphasis.meet(met, index);
  }
  const { delimiters } = emphasis;
  for (const [at, { opens, start, end }] of delimiters.entries()) {
    const closer = delimiters[at + 1];
    if (opens && closer) {
      shapes.push(span(opens, { from: from + start, to: from + closer.end }, end - start));
    }
  }
  return shapes;
}

/** A link's name holds no markup, but its label may. */
function inlineLabel(open: string, inner: Range): Shape[] {
  return /[|\s]/.test(open.charAt(inner.from - 1)) ? inlineShapes(open, inner) : [];
}

function atomAt(text: string, at: number, met: string, offset: number): Shape | undefined {
  const upTo = (end: number): Range => ({ from: offset + at, to: offset + end });
  const range = upTo(at + met.length);
  if (met === '-_') {
    return {
      kind: 'sign',
      ...range,
      text: '',
      look: /\S/.test(text.slice(at + 2).split('\n', 1)[0] ?? '') ? 'break' : 'plain',
    };
  }
  if (met === '{{toc}}') return { kind: 'sign', ...range, text: 'Contents list', look: 'chip' };
  if (/^\{\{(?:title|aliases|\|\||--)/.test(met)) return span('aside', range);
  if (met.startsWith('{{')) return { kind: 'drawn', ...range };
  if (met.endsWith(':')) {
    const end = bareAddressEnd(text, at);
    if (end === undefined) return undefined;
    return isImage(text.slice(at, end)) ? { kind: 'drawn', ...upTo(end) } : span('link', upTo(end));
  }

  const link = met === '[' ? bracketLinkAt(new MappedText(text).slice(), at) : undefined;
  if (!link) return undefined;
  if (link.kind !== 'wiki' && link.embeds && isImage(link.target.text)) {
    return { kind: 'drawn', ...upTo(link.end) };
  }
  // Whether a space starts the label depends on which pages there are.
  const isSpaced = link.kind === 'wiki' && !link.content.text.includes('|');
  const shown = isSpaced ? link.content : link.label.text === '' ? link.target : link.label;
  return span('link', upTo(link.end), shown.start - at, link.end - shown.start - shown.text.length);
}
