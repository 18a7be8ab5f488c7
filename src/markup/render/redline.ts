// Two renderings of a page as one, with what changed marked. Both are our own HTML, and so well formed. They
// are compared level by level, so that the result is too.

import { differences } from '../../text/align.js';
import { diffToken } from '../../text/diff.js';
import { blockTags, requiredParents, voidTags } from '../html/vocabulary.js';

/** A word, a space or sign, or an element. */
interface Part {
  html: string;
  readonly tag?: string;
  readonly opener?: string;
  readonly children?: Part[];
}

type Mark = 'ins' | 'del';

const ofHtml = /<math[^]*?<\/math>|<figure class="diagram">[^]*?<\/figure>|<(\/?)(\w+)[^>]*>|&\w+;/;
const token = new RegExp(`${ofHtml.source}|${diffToken.source}`, 'gu');

/** After this long, whatever differs is shown as replaced whole. */
const patience = 2000;

/** The newer HTML, with `ins` round what is new and `del` round what is gone. */
export function redline({ before, after }: { before: string; after: string }): string {
  return compared(partsOf(before), partsOf(after), performance.now() + patience);
}

function partsOf(html: string): Part[] {
  const root: Part[] = [];
  const open: { part: Part; start: number }[] = [];
  for (const { 0: typed, 1: slash, 2: tag, index } of html.matchAll(token)) {
    if (slash) {
      const closed = open.pop();
      if (closed) closed.part.html = html.slice(closed.start, index + typed.length);
      continue;
    }
    const holds = tag !== undefined && !voidTags.has(tag);
    const part = holds ? { html: typed, tag, opener: typed, children: [] } : { html: typed };
    (open.at(-1)?.part.children ?? root).push(part);
    if (holds) open.push({ part, start: index });
  }
  return root;
}

function compared(before: readonly Part[], after: readonly Part[], deadline: number): string {
  const [old, now] = [before.filter(isNoLineEnd), after.filter(isNoLineEnd)];
  const whole = [{ before: { start: 0, end: old.length }, after: { start: 0, end: now.length } }];
  const found = performance.now() < deadline ? differences(old.map(keyOf), now.map(keyOf)) : whole;
  let [html, done] = ['', 0];
  for (const { before: gone, after: come } of found) {
    html += joined(now.slice(done, come.start));
    html += changed(old.slice(gone.start, gone.end), now.slice(come.start, come.end), deadline);
    done = come.end;
  }
  return html + joined(now.slice(done));
}

/** Those between blocks would match, and keep a changed block from its older self. */
function isNoLineEnd(part: Part, at: number, parts: readonly Part[]): boolean {
  return part.html !== '\n' || !blockTags.has(parts[at - 1]?.tag ?? '');
}

/** An element is compared with the nearby one of its kind that shares most words with it. */
function changed(gone: readonly Part[], come: readonly Part[], deadline: number): string {
  let [html, next] = ['', 0];
  let fresh: Part[] = [];
  for (const part of come) {
    const near = part.children && performance.now() < deadline ? gone.slice(next, next + 8) : [];
    const likeness = near.map((old) => (kindOf(old) === kindOf(part) ? likenessOf(old, part) : 0));
    const best = Math.max(0, ...likeness);
    const at = best > 0 ? next + likeness.indexOf(best) : -1;
    const old = gone[at];
    if (!old?.children || !part.children) {
      fresh.push(part);
      continue;
    }
    html += marked(gone.slice(next, at), 'del') + marked(fresh, 'ins');
    html += `${part.opener ?? ''}${compared(old.children, part.children, deadline)}</${part.tag ?? ''}>`;
    [next, fresh] = [at + 1, []];
  }
  return html + marked(gone.slice(next), 'del') + marked(fresh, 'ins');
}

function likenessOf(one: Part, other: Part): number {
  const [a, b] = [one, other].map(
    ({ html }) => new Set(html.replace(/<[^>]*>/g, ' ').match(/\S+/g)),
  );
  const shared = [...(a ?? [])].filter((word) => b?.has(word)).length;
  const share = shared / Math.max(Math.min(a?.size ?? 0, b?.size ?? 0), 1);
  // A cell must keep its place in the row, however it has changed.
  return /^t[dh]$/.test(one.tag ?? '') ? 1 : share >= 0.3 ? share : 0;
}

/** A link that leads elsewhere is another link, but a heading's id changes with its words. */
function kindOf({ opener = '' }: Part): string {
  return opener.replace(/ id="[^"]*"/, '');
}

function keyOf({ html }: Part): string {
  if (html.length === 1) return html === '\n' ? ' ' : html;
  return html.replace(/ id="[^"]*"|<a class="anchor"[^>]*><\/a>/g, '');
}

function marked(parts: readonly Part[], mark: Mark): string {
  const inside = (html: string): string =>
    mark === 'del' ? html.replace(/(<\w[^>]*?) id="[^"]*"/g, '$1') : html;
  let [html, loose] = ['', ''];
  const endLoose = (): void => {
    html += loose && `<${mark} class="changed">${inside(loose)}</${mark}>`;
    loose = '';
  };
  for (const part of parts) {
    // An item, row or cell can stand only in its own kind of parent, so the mark goes inside.
    const { tag = '', opener = '', children = [] } = part;
    if (!(tag in requiredParents) && tag !== 'summary') loose += part.html;
    else {
      endLoose();
      html += `${inside(opener)}${marked(children.filter(isNoLineEnd), mark)}</${tag}>`;
    }
  }
  endLoose();
  return html;
}

function joined(parts: readonly Part[]): string {
  return parts.map(({ html }) => html).join('');
}
