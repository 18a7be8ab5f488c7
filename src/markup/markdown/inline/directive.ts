/** ikiwiki's directives, such as `[[!meta title="A"]]`. One that we do not know is shown as code. */

import type { Env } from 'markdown-it';

import { isExternal } from '../../../links/addresses.js';
import { decodeEntities } from '../../../text/characters.js';
import { generated } from '../../content/generated.js';
import { mediaNode, sizeOf } from '../../content/media.js';
import { noteUnsupported } from '../../content/problem.js';
import { hashtags } from '../../content/tags.js';
import { addressTarget, namedTarget } from '../../content/targets.js';
import { noteTitle } from '../../findings.js';
import type { Fragment } from '../../source/Fragment.js';
import { endOf, matchAt } from '../../source/offsets.js';
import { element, textNode, type Node } from '../../tree.js';
import { addBlock, addInline, type Construct } from '../engine/construct.js';
import { linesAfter, startOf } from '../engine/lines.js';
import { chargeForScan } from '../engine/meter.js';
import type { Page } from '../page.js';

interface Parameters {
  /** The values that have no name. */
  readonly plain: readonly Fragment[];
  readonly named: ReadonlyMap<string, string>;
  readonly typed: string;
}

const opener = /\[\[!([a-z][\w-]{0,40})(?=\s|\]\])/iy;
const quoteOrBrackets = /"""|"|\]\]|\[\[/g;
const parameter = /(?:([\w-]{1,40})=)?(?:"""([^]*?)"""|"([^"]*)"|(\S+))/dg;

const known = new Map<string, (given: Parameters, page: Page) => Node[] | undefined>([
  ['meta', title],
  [
    'tag',
    ({ plain }, { budget }) =>
      hashtags(
        plain.map(({ text }) => text),
        budget,
      ),
  ],
  ['toc', ({ typed }, { findings }) => [generated('contents', typed, findings)]],
  ['img', image],
]);

/** A directive within a paragraph; or as a block, one whose quoted text holds empty lines. */
export const directive: Construct = {
  inline: {
    starts: '[',
    pattern: opener,
    read(match, state, silent) {
      const end = endOfDirective(state.src, endOf(match), state.env);
      if (end === undefined || end > state.posMax) return false;
      if (!silent) {
        addInline(state, state.src.slice(state.pos, end), ({ typed, page }) =>
          nodesFor(typed, match[1] ?? '', page),
        );
      }
      state.pos = end;
      return true;
    },
  },
  block: {
    starts: '[',
    pattern: new RegExp(`^${opener.source.replace('\\s', '\\s|$')}`, 'i'),
    read([, name = ''], at) {
      const { state, line, silent } = at;
      const start = startOf(state, line);
      const end = known.has(name) ? undefined : endOfDirective(state.src, start + 2, state.env);
      if (end === undefined || end <= (state.eMarks[line] ?? 0)) return false;
      for (const [last] of linesAfter(at)) {
        const lineEnd = state.eMarks[last] ?? 0;
        if (lineEnd < end) continue;
        if (silent || state.src.slice(end, lineEnd).trim() !== '') return silent;
        const text = state.getLines(line, last + 1, state.blkIndent, true);
        addBlock(at, ({ siblings, page }) => {
          noteUnsupported(page.findings, `the directive [[!${name}]]`, page.source.origin(start));
          siblings.push({ kind: 'code', language: '', text });
        });
        state.line = last + 1;
        return true;
      }
      return false;
    },
  },
};

/** The offset after the closing brackets, which do not count inside quotes. */
function endOfDirective(text: string, from: number, env: Env): number | undefined {
  let sign = matchAt(quoteOrBrackets, text, from);
  while (sign?.[0].startsWith('"')) {
    const closer = text.indexOf(sign[0], endOf(sign));
    chargeForScan(env, 0);
    sign = closer < 0 ? null : matchAt(quoteOrBrackets, text, closer + sign[0].length);
  }
  chargeForScan(env, (sign?.index ?? text.length) - from);
  return sign?.[0] === ']]' ? endOf(sign) : undefined;
}

function nodesFor(typed: Fragment, name: string, page: Page): Node[] {
  const inside = typed.slice('[[!'.length + name.length, typed.text.length - 2);
  const nodes = known.get(name)?.({ ...parametersIn(inside), typed: typed.text }, page);
  if (nodes) return nodes;
  noteUnsupported(page.findings, `the directive [[!${name}]]`, typed.origin);
  return [element('code', [textNode(typed.text)])];
}

function parametersIn(inside: Fragment): Omit<Parameters, 'typed'> {
  const plain: Fragment[] = [];
  const named = new Map<string, string>();
  for (const { 1: name, indices } of inside.text.matchAll(parameter)) {
    const value = inside.slice(...(indices?.[2] ?? indices?.[3] ?? indices?.[4] ?? [0, 0]));
    if (name === undefined) plain.push(value);
    else named.set(name, decodeEntities(value.text));
  }
  return { plain, named };
}

function title({ named }: Parameters, { findings }: Page): Node[] | undefined {
  const text = named.get('title');
  if (text === undefined) return undefined;
  noteTitle(findings, text);
  // So that a paragraph which held nothing else is dropped.
  findings.hasLooseBlocks = true;
  return [];
}

function image({ plain: [file], named }: Parameters, { budget }: Page): Node[] | undefined {
  budget.spend('link');
  const isAddress = file && isExternal(file.text);
  const target = isAddress
    ? addressTarget(file.text)
    : file && namedTarget(file, 'parameter', true);
  if (!target) return undefined;
  const caption = named.get('caption');
  const picture = mediaNode('image', target, {
    alt: named.get('alt') ?? '',
    title: named.get('title'),
    ...sizeOf(named.get('size') ?? ''),
  });
  return caption ? [picture, element('br'), element('small', [textNode(caption)])] : [picture];
}
