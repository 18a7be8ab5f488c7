// The built-in variables that stand for something other than text. To PWP 1.5 each was an undefined
// variable, which it showed as an error, so no sound page holds one by accident.

import { decodeEntities } from '../../../text/characters.js';
import { embedByName } from '../../content/embed.js';
import { generated } from '../../content/generated.js';
import { hashtags } from '../../content/tags.js';
import { checkBox } from '../../content/task.js';
import { noteAliases, noteTitle, type Work } from '../../findings.js';
import type { Fragment } from '../../source/Fragment.js';
import { textNode, type Node } from '../../tree.js';

type Directive = (value: Fragment, typed: Fragment, work: Work) => Node[] | undefined;

/** By what they start with. A colon is followed by a value. */
const directives = new Map<string, Directive>([
  ['title:', (value, _, work) => unseen(work, () => noteTitle(work.findings, textIn(value)))],
  ['aliases:', (value, _, work) => unseen(work, () => noteAliases(work.findings, listIn(value)))],
  ['tags:', (value, _, { budget }) => hashtags(listIn(value), budget)],
  ['include:', include],
  ['toc', (_, typed, { findings }) => [generated('contents', typed.text, findings)]],
  ['subpages', (_, typed, { findings }) => [generated('subpages', typed.text, findings)]],
  ['todo', (_, typed) => [checkBox(false, typed.origin)]],
  ['done', (_, typed) => [checkBox(true, typed.origin)]],
]);

/** The nodes for something in double braces, if it is a directive. */
export function readDirective(typed: Fragment, work: Work): Node[] | undefined {
  const inside = typed.slice(2, typed.text.length - 2).trim();
  const [name, value] = inside.cut(/:/);
  const key = name.text.length < inside.text.length ? `${name.text}:` : name.text;
  const nodes = directives.get(key)?.(value.trim(), typed, work);
  return nodes?.length === 0 ? undefined : nodes;
}

function include(value: Fragment, typed: Fragment, { budget, findings }: Work): Node[] {
  budget.spend('link');
  const node = embedByName(value, typed.text, 'pwp-name', findings);
  return node ? [node] : [];
}

/** An empty text holds the place, lest a space after it start the line. Its paragraph is dropped later. */
function unseen({ findings }: Work, note: () => void): Node[] {
  note();
  findings.hasLooseBlocks = true;
  return [textNode('')];
}

function listIn({ text }: Fragment): string[] {
  return text.split(',').map((part) => textIn({ text: part }));
}

/** A brace can be spelled only by its number. */
function textIn({ text }: Pick<Fragment, 'text'>): string {
  return text.replace(/&#\d+;/g, decodeEntities);
}
