/** From the tree to a table whose cells are one passage each, and span nothing. */

import type { Element, Node } from '../../tree.js';
import {
  lineBreak,
  words,
  type Block,
  type Cell,
  type Run,
  type Side,
  type Titled,
} from '../model.js';
import type { Reader } from './runs.js';
import { tidied } from './tidy.js';

const empty: Cell = { runs: [], side: undefined };
const widestSpan = 100;

/** How an element aligns its content, unless that is to the left. */
export function sideOf({ tag, attributes }: Element): Side | undefined {
  const side = tag === 'center' ? tag : (attributes.align ?? attributes.class)?.toLowerCase();
  return side === 'center' || side === 'right' ? side : undefined;
}

/** A table, after its caption. One that only lays other blocks out gives those. */
export function tableBlocks(
  table: Element,
  reader: Reader,
  read: (nodes: readonly Node[]) => Block[],
): Block[] {
  const caption = read(elementsIn(table, 'caption'));
  const groups = [table, ...elementsIn(table, 'thead', 'tbody', 'tfoot')];
  const typed = groups
    .flatMap((group) => elementsIn(group, 'tr'))
    .map((row) => elementsIn(row, 'th', 'td'))
    .filter((cells) => cells.length > 0);
  if (table.attributes.role === 'presentation') {
    if (table.attributes.class) reader.losses.add('The cells of a grid follow one another.');
    return [...caption, ...typed.flat().flatMap(({ children }) => read(children))];
  }

  const rows = gridOf(typed, reader, (cell) => ({
    runs: tidied(flattened(read(cell.children), reader)),
    side: sideOf(cell),
  }));
  const [first = []] = typed;
  const hasHead = first.every(({ tag, children }) => tag === 'th' || children.length === 0);
  const hasBlankHead = hasHead && rows.length > 1 && rows[0]?.every(({ runs }) => !runs[0]);
  if (rows.length === 0) return caption;
  const shape = hasBlankHead ? { hasHead: false, rows: rows.slice(1) } : { hasHead, rows };
  return [...caption, { kind: 'table', ...shape }];
}

function elementsIn({ children }: Element, ...tags: string[]): Element[] {
  return children.filter(
    (child): child is Element => child.kind === 'element' && tags.includes(child.tag),
  );
}

/** A cell that spans others leaves those empty. */
function gridOf(
  typed: readonly Element[][],
  { losses, budget }: Reader,
  cellOf: (cell: Element) => Cell,
): Cell[][] {
  const spanOf = (given = ''): number => Math.min(Math.max(parseInt(given) || 1, 1), widestSpan);
  const rows = typed.map((): (Cell | undefined)[] => []);
  for (const [top, cells] of typed.entries()) {
    const own = rows[top] ?? [];
    let left = 0;
    for (const cell of cells) {
      while (own[left]) left++;
      const [width, height] = [spanOf(cell.attributes.colspan), spanOf(cell.attributes.rowspan)];
      if (width * height > 1) losses.add('Merged cells are split.');
      budget.spend('markdownStep', width * height);
      for (const row of rows.slice(top, top + height)) {
        for (let at = left; at < left + width; at++) row[at] = empty;
      }
      own[left] = cellOf(cell);
    }
  }
  const length = rows.reduce((most, row) => Math.max(most, row.length), 0);
  budget.spend('node', length * rows.length);
  return rows.map((row) => Array.from({ length }, (_, at) => row[at] ?? empty));
}

/** Blocks as the lines of one passage. */
function flattened(blocks: readonly Block[], reader: Reader): Run[] {
  return blocks.flatMap((block) => {
    if (block.kind !== 'paragraph' && block.kind !== 'aligned') {
      reader.losses.add('Lists, code and other blocks in a cell become lines of text.');
    }
    return [...linesOf(block, reader), lineBreak];
  });
}

function linesOf(block: Block, reader: Reader): readonly Run[] {
  const under = ({ title, blocks }: Titled): Run[] => [
    ...title,
    lineBreak,
    ...flattened(blocks, reader),
  ];
  switch (block.kind) {
    case 'paragraph':
    case 'heading':
      return block.runs;
    case 'quote':
    case 'aligned':
      return flattened(block.blocks, reader).slice(0, -1);
    case 'callout':
      return under(block);
    case 'tabs':
      return block.tabs.flatMap(under);
    case 'terms':
      return block.terms.flatMap(under);
    case 'list':
      return block.items
        .flatMap(({ blocks }, at) => [
          words(block.start === undefined ? '• ' : `${block.start + at}. `),
          ...flattened(blocks, reader),
        ])
        .slice(0, -1);
    case 'table':
      return block.rows.flatMap((row) => [
        ...row.flatMap(({ runs }) => [...runs, words(' ')]),
        lineBreak,
      ]);
    case 'embed': {
      const { aim } = block;
      const label = [words(aim.kind === 'wiki' ? aim.typed.text : aim.href)];
      return [{ kind: 'link', aim, label, styles: [] }];
    }
    case 'formula':
      return [{ kind: 'maths', text: block.text, isDisplayed: false, styles: [] }];
    case 'code':
    case 'diagram':
      return block.text
        .trimEnd()
        .split('\n')
        .flatMap((text): Run[] => [lineBreak, { kind: 'code', text, styles: [] }])
        .slice(1);
    default:
      return [];
  }
}
