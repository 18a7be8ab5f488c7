// `{#id .class}` and `^id` say something of a block that has been built already, or is still being built.
// So they are noted against the block, and acted on once the whole tree stands.

import { callout } from '../../content/callout.js';
import { tab, tabSet } from '../../content/tabs.js';
import { isBlock } from '../../html/vocabulary.js';
import { areBlank, element, textNode, type Element, type Node } from '../../tree.js';
import { addBlock, type Line, type Place } from '../engine/construct.js';
import type { Marks, Page } from '../page.js';

/** Reads a line that holds only marks. They are for the block above it. */
export function readMarksLine(marks: Marks, at: Line): boolean {
  if (at.silent) return true;
  addBlock(at, ({ siblings, parent, page }) => {
    const above = siblings.at(-1);
    note(above && isBlock(above) ? above : parent, marks, page);
  });
  at.state.line = at.line + 1;
  return true;
}

/** Takes marks that end the text of a block. */
export function takeLastMarks(marks: Marks, { siblings, block, page }: Place): Node[] {
  const before = siblings.at(-1);
  if (before?.kind === 'text' && before.code === undefined) {
    siblings.splice(-1, 1, textNode(before.text.trimEnd()));
  }
  note(block, marks, page);
  return [];
}

function note(block: Node | undefined, { id, classes }: Marks, { marks, budget }: Page): void {
  if (!block) return;
  budget.spend('anchor');
  const earlier = marks.get(block);
  const all = [...(earlier?.classes ?? []), ...classes].slice(0, 20);
  marks.set(block, { id: earlier?.id ?? id, classes: all });
}

/** The tree with ids set, and with the callouts and tabs that Wiki.js asks for by classes. */
export function withMarksApplied(nodes: Node[], marks: ReadonlyMap<Node, Marks>): Node[] {
  if (marks.size === 0) return nodes;
  const marked = nodes.map((node) => {
    const shaped = asCallout(node, marks) ?? node;
    if ('children' in shaped) shaped.children = withMarksApplied(shaped.children, marks);
    const id = marks.get(node)?.id;
    return id === undefined ? shaped : withId(shaped, id);
  });
  return withTabs(marked, marks);
}

/** `{.is-warning}` may follow the quote, or be its last line. */
function asCallout(quote: Node, marks: ReadonlyMap<Node, Marks>): Node | undefined {
  if (quote.kind !== 'element' || quote.tag !== 'blockquote') return undefined;
  const classes = [quote, ...quote.children.slice(-1)].flatMap(
    (each) => marks.get(each)?.classes ?? [],
  );
  const type = classes.find((name) => name.startsWith('is-'))?.slice('is-'.length);
  if (!type) return undefined;
  const { node } = callout(type);
  return { ...node, children: node.children.concat(quote.children) };
}

function withId(node: Node, id: string): Node {
  // A heading that is marked as a block keeps the id that its text gives it.
  if (node.kind === 'heading' && id.startsWith('^')) {
    node.children.push(element('span', [], { id }));
  } else if ('attributes' in node) node.attributes = { ...node.attributes, id };
  else return element('div', [node], { id });
  return node;
}

/** Beneath a heading with `{.tabset}`, each heading of the next level starts a tab. */
function withTabs(nodes: readonly Node[], marks: ReadonlyMap<Node, Marks>): Node[] {
  const result: Node[] = [];
  let open: { level: number; set: Element; tab?: Element } | undefined;
  for (const node of nodes) {
    if (node.kind === 'heading' && open && node.level <= open.level) open = undefined;
    if (node.kind === 'heading' && open && node.level === open.level + 1) {
      if (areBlank(open.set.children)) result.push(open.set);
      open.set.children.push((open.tab = tab(node)));
      continue;
    }
    (open?.tab?.children ?? result).push(node);
    if (node.kind === 'heading' && !open && marks.get(node)?.classes.includes('tabset')) {
      open = { level: node.level, set: tabSet() };
    }
  }
  return result;
}
