import { cleanCharacters, decodeEntities } from '../../../text/characters.js';
import { readTag } from '../../html/read-tag.js';
import { safeTags } from '../../html/vocabulary.js';
import { MappedText } from '../../source/MappedText.js';
import { countLines, endOf, type Edit } from '../../source/offsets.js';
import { textNode } from '../../tree.js';
import { isBoxLine } from '../blocks/boxes.js';
import { gridMarks, maxGridDepth } from '../blocks/grid.js';
import { lookUp, type Context } from '../page.js';
import { readDirective } from './directives.js';
import { hide } from './hidden.js';

const variable = /\{\{([^{}\n\uFDD0]+)\}\}|\{v(?:ar?)?:([^{}\n\uFDD0]+)\}/gi;

const gridVariables = new Map([
  ['||--', gridMarks.open],
  ['||', gridMarks.cell],
  ['--', gridMarks.row],
  ['--||', gridMarks.close],
]);

const tagOrEntity = /<!--(?:(?!<!--)[^])*?-->|<|&#?\w+;/g;

/** Fills in every variable, once: a variable in a value stays as it is. */
export function expandVariables(text: MappedText, context: Context): MappedText {
  return text.rewrite(expansions(text, context));
}

function* expansions(text: MappedText, context: Context): Generator<Edit> {
  const { settings, budget, placeholders } = context;
  let gridDepth = 0;

  /** Nothing for a mark that no grid is open for, or that would nest too deep. */
  function gridMark(mark: string): string | undefined {
    if (gridDepth === (mark === gridMarks.open ? maxGridDepth : 0)) return undefined;
    if (mark === gridMarks.open) gridDepth++;
    if (mark === gridMarks.close) gridDepth--;
    return mark;
  }

  function valueOf(name: string, offset: number): string {
    const value = lookUp(settings.variables, name);
    if (value === undefined) {
      return placeholders.hold({
        kind: 'unknown',
        what: 'variable',
        name,
        text: `{${name}}`,
        offset,
      });
    }
    budget.spend('repeatedCharacter', value.length);
    budget.spend('line', countLines(value));
    return prepareValue(value, offset, context);
  }

  for (const match of text.text.matchAll(variable)) {
    const name = (match[1] ?? match[2] ?? '').trim();
    if (name === '') continue;
    budget.spend('placeholder');
    const [start, end] = [match.index, endOf(match)];
    // The administrator's variables come before the built-in ones.
    const mayBeBuiltIn = match[1] !== undefined && lookUp(settings.variables, name) === undefined;
    if (mayBeBuiltIn && isBoxLine(text.text, start, end)) continue;
    const nodes = mayBeBuiltIn ? readDirective(text.slice(start, end), context) : undefined;
    const mark = gridVariables.get(name);
    const replacement =
      nodes?.map((node) => placeholders.hold(node)).join('') ??
      (mark ? gridMark(mark) : valueOf(name, text.origin(start)));
    yield { start, end, text: replacement ?? placeholders.hold(textNode(match[0])) };
  }
}

/** The administrator may write HTML where authors may not, so it is read before the two mix. */
function prepareValue(value: string, offset: number, context: Context): string {
  // As an insertion at the variable's offset, a link in the value has a line but no span.
  const inserted = MappedText.insertedAt(offset, cleanCharacters(value));
  const text = hide(inserted, context);
  return text.rewrite(htmlEdits(text, context)).text;
}

function* htmlEdits(value: MappedText, { placeholders, html }: Context): Generator<Edit> {
  const rules = { ...html, tags: safeTags };
  let done = 0;
  for (const match of value.text.matchAll(tagOrEntity)) {
    const [found] = match;
    const start = match.index;
    if (start < done) continue;

    if (found === '<') {
      const tag = readTag(value.slice(), start, rules);
      if (!tag) continue;
      done = tag.end;
      yield { start, end: done, text: placeholders.hold(tag.node) };
    } else {
      const text = found.startsWith('&') ? decodeEntities(found) : '';
      // A placeholder keeps `&#91;` from being markup, but would cut an address short at `&amp;`.
      const held = /^[!-%'-~]/.test(text) ? placeholders.hold(textNode(text)) : text;
      yield { start, end: endOf(match), text: held };
    }
  }
}
