// One scan from the left stops at each character that could be markup. The rules in the table get
// the first look, and what they take is closed to emphasis. The scan notes only spans; the tree is
// built afterwards, and whatever no span covers is text.

import { bareSchemes } from '../../../links/addresses.js';
import { bareAddressEnd } from '../../content/bare-address.js';
import { readTag } from '../../html/read-tag.js';
import type { Fragment } from '../../source/Fragment.js';
import { endOf, matchAt } from '../../source/offsets.js';
import { element, textNode, type Node } from '../../tree.js';
import type { Span } from '../../types.js';
import type { Page } from '../page.js';
import { placeholderStart } from '../passes/Placeholders.js';
import { Emphasis, markerRun, type Delimiter } from './Emphasis.js';
import { bracketLinkAt, schemeStart, type LinkSyntax } from './link-syntax.js';
import { linkFor } from './links.js';

interface Scan {
  readonly passage: Fragment;
  readonly page: Page;
  readonly emphasis: Emphasis;
  /** A label may hold images, but no links. */
  readonly inLabel: boolean;
}

type Found = { readonly node: Node; readonly end: number } | undefined;

interface Atom extends Span {
  readonly node: Node;
}

/** The rule for each thing at which the scan stops. Any other stop is a run of emphasis markers. */
const inlineRules = new Map<string, (scan: Scan, start: number) => Found>([
  [placeholderStart, ({ passage, page }, start) => page.placeholders.read(passage.text, start)],
  ['[', (scan, start) => readLink(scan, start, bracketLinkAt(scan.passage, start))],
  ['<', ({ passage, page }, start) => readTag(passage, start, page.html)],
  ['-_', (_, start) => ({ node: element('br'), end: start + 2 })],
  ...bareSchemes.map((scheme) => [`${scheme}:`, readBareAddress] as const),
]);

const ruleStart = String.raw`${placeholderStart}|\[(?!\[\[)|<(?=[a-z/])|-_|${schemeStart}`;
const stop = new RegExp(String.raw`${ruleStart}|\n|${markerRun}`, 'gi');

/** Parses the inline markup of some lines that make one block. */
export function parseLines(lines: readonly Fragment[], page: Page): Node[] {
  const [only] = lines;
  return parseInline(only && lines.length === 1 ? only : page.text.join(lines).slice(), page);
}

/** Parses the inline markup of one block, item, cell or label. */
export function parseInline(passage: Fragment, page: Page, inLabel = false): Node[] {
  page.budget.spend('node');
  const { text } = passage;
  let match = matchAt(stop, text, 0);
  if (!match) return text === '' ? [] : [textNode(text)];

  const emphasis = new Emphasis(text);
  const scan = { passage, page, emphasis, inLabel };
  const atoms: Atom[] = [];
  while (match) {
    const { 0: met, index: start } = match;
    const found = inlineRules.get(met.toLowerCase())?.(scan, start);
    if (found) {
      page.budget.spend('node');
      atoms.push({ start, end: found.end, node: found.node });
      if (met === '-_' || found.node.kind === 'tag') emphasis.passMarker(found.end);
    } else if (met === '\n') {
      emphasis.endLine();
    } else if (emphasis.meet(met, start)) {
      page.budget.spend('node', 2);
    }
    match = matchAt(stop, text, found?.end ?? endOf(match));
  }
  const spans = [...atoms, ...emphasis.delimiters].sort((a, b) => a.start - b.start);
  return build(text, spans);
}

function build(text: string, spans: readonly (Atom | Delimiter)[]): Node[] {
  const root: Node[] = [];
  const open: Node[][] = [];
  let done = 0;
  for (const span of spans) {
    const siblings = open.at(-1) ?? root;
    if (span.start > done) siblings.push(textNode(text.slice(done, span.start)));
    done = span.end;

    if ('node' in span) {
      siblings.push(span.node);
    } else if (span.opens) {
      const node = element(span.opens);
      siblings.push(node);
      open.push(node.children);
    } else {
      open.pop();
    }
  }
  if (done < text.length) root.push(textNode(text.slice(done)));
  return root;
}

function readBareAddress(scan: Scan, start: number): Found {
  const { passage, emphasis } = scan;
  // A final slash is far more often the address's own than the end of italics.
  const closers = ['-_', ...emphasis.openMarkers.filter((marker) => !marker.startsWith('/'))];
  const end = bareAddressEnd(passage.text, start, closers);
  if (end === undefined) return undefined;
  const target = passage.slice(start, end);
  return readLink(scan, start, {
    kind: 'address',
    target,
    label: target.slice(0, 0),
    embeds: true,
    end,
  });
}

function readLink(
  { passage, page, inLabel }: Scan,
  start: number,
  link: LinkSyntax | undefined,
): Found {
  if (!link) return undefined;
  page.budget.spend('link');
  const { label, end } = link;
  const node = linkFor(link, label.text === '' ? [] : parseInline(label, page, true), page);
  if (inLabel && node?.kind === 'link') {
    return { node: textNode(page.placeholders.spelledOut(passage.text.slice(start, end))), end };
  }
  return node && { node, end };
}
