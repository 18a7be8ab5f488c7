import type { Fragment } from '../../source/Fragment.js';
import { element, textNode, type Node } from '../../tree.js';
import { parseLines } from '../inline/inline.js';
import type { Page } from '../page.js';
import { isBlank, type LineReader } from './LineReader.js';

/** Whether a line starts with a comma, or with a space and has more than that. */
export function isPreformatted(line: Fragment): boolean {
  return line.text.startsWith(',') || (line.text.startsWith(' ') && !isBlank(line));
}

/** Reads preformatted lines, and any lines of blanks between them. */
export function readPreformatted(first: Fragment, lines: LineReader, page: Page): Node[] {
  const taken = [first, ...lines.takeWhile((line) => isPreformatted(line) || isBlanks(line))];
  const content = taken.slice(0, taken.findLastIndex(isPreformatted) + 1);
  const nodes = parseLines(
    content.map((line) => line.slice(1)),
    page,
  );
  return [element('pre', withoutEscapeLines(nodes, content, page))];
}

/** Only spaces or tabs, but not quite empty. */
function isBlanks(line: Fragment): boolean {
  return line.text !== '' && isBlank(line);
}

/** The `,!-` above source code and the `-!` below it should leave no empty lines behind. */
function withoutEscapeLines(nodes: Node[], lines: Fragment[], { placeholders }: Page): Node[] {
  const wholeLines = new Set<Node>();
  for (const { text } of lines) {
    const held = placeholders.read(text, 1);
    if (held?.end === text.trimEnd().length) wholeLines.add(held.node);
  }
  return nodes.map((node) =>
    node.kind === 'text' && wholeLines.has(node)
      ? textNode(node.text.replace(/^[ \t]*\n|\n$/g, ''))
      : node,
  );
}
