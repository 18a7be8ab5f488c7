// GitHub's autolinks. markdown-it's own would also link any word that ends like a domain, such as
// `setup.sh`, and its patterns are slow on long input.

import type { StateCore, StateInline } from 'markdown-it';

import type { Budget } from '../../Budget.js';
import { bareAddressEnd } from '../../content/bare-address.js';
import { addressTarget } from '../../content/targets.js';
import { endOf, matchAt } from '../../source/offsets.js';
import { linkNode, textNode, type Node } from '../../tree.js';
import { addInline, type Construct } from '../engine/construct.js';
import { budgetOf } from '../engine/meter.js';

const emphasisMarkers = ['*', '_', '~'];

const schemeBefore = /(?<=(https?|ftp|mailto)):/iy;

const wwwOrEmail =
  /(?<![\w.+@/-])(?:(www\.)|[\w.+-]{1,64}@(?:[a-z\d-]{1,63}\.){1,8}[a-z]{2,24}(?![\w@-]))/gi;

/** Addresses in running text. Those without a scheme are found later, by `linkify`. */
export const autolinks: Construct = {
  plugin(md) {
    md.inline.ruler.before('linkify', 'bare_address', bareAddress);
    md.core.ruler.before('text_join', 'escaped_addresses', keepEscapesApart);
  },
};

/** An inline rule for an address with a scheme, which must be read before emphasis can split it. */
function bareAddress(state: StateInline, silent: boolean): boolean {
  if (silent || state.linkLevel > 0 || state.src[state.pos] !== ':') return false;
  const scheme = matchAt(schemeBefore, state.src, state.pos)?.[1];
  if (scheme === undefined || state.pending.length < scheme.length) return false;
  const start = state.pos - scheme.length;
  const end = bareAddressEnd(state.src, start, emphasisMarkers);
  if (end === undefined) return false;

  // The scheme went by as plain text before the colon gave us a turn.
  state.pending = state.pending.slice(0, -scheme.length);
  budgetOf(state.env).spend('link');
  addInline(state, state.src.slice(start, end), ({ typed }) => [autolink(typed.text)], start);
  state.pos = end;
  return true;
}

/** A core rule that keeps `\@` and `\.` out of the text round them, so that they stop a link. */
function keepEscapesApart({ tokens }: StateCore): void {
  for (const { children } of tokens) {
    for (const token of children ?? []) {
      if (token.markup === '\\@' || token.markup === '\\.') token.type = 'escaped';
    }
  }
}

/** A link that shows its own address. */
export function autolink(text: string, scheme = ''): Node {
  const target = addressTarget(scheme + text);
  return target ? linkNode(target, [textNode(text)]) : textNode(text);
}

/** Plain text, with links for the `www.` and mail addresses in it. */
export function linkify(text: string, budget: Budget): Node[] {
  if (!text.includes('@') && !text.includes('www.')) return [textNode(text)];
  const nodes: Node[] = [];
  let done = 0;
  for (let match = matchAt(wwwOrEmail, text, 0); match;) {
    const { 1: www, index: start } = match;
    const end = www ? bareAddressEnd(text, start) : endOf(match);
    if (end !== undefined) {
      budget.spend('link');
      nodes.push(textNode(text.slice(done, start)));
      nodes.push(autolink(text.slice(start, end), www ? 'http://' : 'mailto:'));
      done = end;
    }
    match = matchAt(wwwOrEmail, text, end ?? endOf(match));
  }
  nodes.push(textNode(text.slice(done)));
  return nodes;
}
