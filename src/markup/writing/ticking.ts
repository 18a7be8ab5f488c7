/** Ticks a task in a page that may have changed since its reader saw it. */

import { origins } from '../../text/align.js';
import { plainLine } from '../content/plain-text.js';
import { parse } from '../parse.js';
import { matchAt } from '../source/offsets.js';
import { walk, type Element, type Node } from '../tree.js';
import type { MarkupSettings, Source } from '../types.js';

/** Which task of a page, counted from 0 in the text that was seen, is to be done or not. */
export interface Ticking extends Source {
  readonly seen: Pick<Source, 'text' | 'format'>;
  readonly task: number;
  readonly done: boolean;
  readonly settings: MarkupSettings;
}

interface Task {
  readonly offset: number;
  readonly isDone: boolean;
  readonly words: string;
  /** With the heading above it, and the items that it is under. */
  readonly place: string;
}

const box = /\[[ xX]\]|\{\{\s*(?:todo|done)\s*\}\}/y;

/** The new text. There is none if the task is gone, reworded, or cannot be told from another. */
export function ticked(page: Ticking): string | undefined {
  const { text, format, seen, done, settings } = page;
  const task = sameTask(
    tasksIn({ ...page, ...seen }, settings),
    page.task,
    tasksIn(page, settings),
  );
  const typed = task && matchAt(box, text, task.offset)?.[0];
  if (!task || typed === undefined) return undefined;
  if (task.isDone === done) return text;
  const mark = format === 'md' ? `[${done ? 'x' : ' '}]` : `{{${done ? 'done' : 'todo'}}}`;
  return text.slice(0, task.offset) + mark + text.slice(task.offset + typed.length);
}

function sameTask(before: readonly Task[], at: number, now: readonly Task[]): Task | undefined {
  const task = before[at];
  if (!task) return undefined;
  for (const key of ['place', 'words'] as const) {
    const [old = [], present = []] = [before, now].map((tasks) =>
      tasks.filter((each) => each[key] === task[key]),
    );
    const isSure = old.length === present.length && (key === 'place' || old.length === 1);
    if (isSure) return present[old.indexOf(task)];
  }
  // Twins have come or gone, so it goes by its neighbours, if they leave no doubt.
  const [old = [], present = []] = [before, now].map((tasks) => tasks.map(({ place }) => place));
  const found = origins(old, present).indexOf(at);
  const hasTwinBeside = [found - 1, found + 1].some((each) => present[each] === task.place);
  return hasTwinBeside || old[at - 1] === task.place || old[at + 1] === task.place
    ? undefined
    : now[found];
}

/** In the order in which they are shown, which for a footnote's is not that of the source. */
function tasksIn(page: Source, settings: MarkupSettings): Task[] {
  const tasks: Task[] = [];
  let heading = '';
  const above = new Map<Node, Pick<Task, 'place' | 'words'>>();
  const isList = (node: Node): boolean => node.kind === 'element' && /^[ou]l$/.test(node.tag);
  walk(parse(page, settings).nodes, (node) => {
    if (node.kind === 'heading') heading = plainLine(node.children);
    const outer = above.get(node) ?? { place: '', words: '' };
    if (isBox(node)) {
      const [offset, isDone] = [node.offset ?? -1, node.attributes.checked !== undefined];
      tasks.push({ offset, isDone, words: outer.words, place: heading + outer.place });
    }
    if (!('children' in node)) return;
    const hasWords = (node.kind === 'element' && node.tag === 'li') || node.children.some(isBox);
    const words = hasWords ? plainLine(node.children.filter((each) => !isList(each))) : '';
    const place = outer.place + (words && `\n${words}`);
    for (const child of node.children) above.set(child, { place, words });
  });
  return tasks;
}

function isBox(node: Node): node is Element & { readonly tag: 'input' } {
  return node.kind === 'element' && node.tag === 'input';
}
