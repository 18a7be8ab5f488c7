import type { StateInline } from 'markdown-it';

import { isImage, splitAddress } from '../../../links/addresses.js';
import type { Fragment } from '../../source/Fragment.js';
import { endOf, matchAt } from '../../source/offsets.js';
import {
  addressTarget,
  markdownTarget,
  namedTarget,
  repositoryPath,
  uploadFolder,
} from '../../content/targets.js';
import { linkNode, textNode, type Node, type Target } from '../../tree.js';

/** `[[1]](address)` is an ordinary link whose label is `[1]`. */
const doubleBrackets = /\[\[[^[\]\n]+\]\](?!\()/y;

const webAddress = /^(?:https?:\/\/|ftp:\/\/|mailto:)\S+$/i;

/** An inline rule that makes a `wiki_link` token of anything in double brackets. */
export function wikiLink(state: StateInline, silent: boolean): boolean {
  if (state.src[state.pos] !== '[') return false;
  const match = matchAt(doubleBrackets, state.src, state.pos);
  if (!match || endOf(match) > state.posMax || match[0].includes('<!--')) return false;
  if (!silent) state.push('wiki_link', '', 0).content = match[0];
  state.pos = endOf(match);
  return true;
}

/** The node for a `wiki_link` token in the page `pageName`. */
export function wikiLinkNode(typed: Fragment, pageName: string): Node {
  const [before, after] = typed.slice(2, typed.text.length - 2).cut(/\|/);
  const [first, second] = [before.trim(), after.trim()];
  const node = second.text === '' ? oneField(first, pageName) : twoFields(first, second);
  return node ?? textNode(typed.text);
}

function oneField(field: Fragment, pageName: string): Node | undefined {
  if (isImage(field.text)) {
    const target = imageTarget(field, pageName);
    return target && { kind: 'image', target, attributes: {} };
  }
  const target = targetOf(field);
  const [name, anchor] = field.cut(/#/);
  const label = webAddress.test(field.text) ? field.text : name.text.trim() || anchor.text;
  return target && linkNode(target, [textNode(label)]);
}

/** A path from the page's folder. Failing that, `files/x` is an upload, as it is in a link. */
function imageTarget(field: Fragment, pageName: string): Target | undefined {
  const target = markdownTarget({ value: field.text, typed: field, role: 'image' }, pageName);
  if (target?.kind !== 'wiki' || !field.text.startsWith(uploadFolder)) return target;
  const [nearby] = target.candidates;
  const upload = repositoryPath(`/${splitAddress(field.text).path}`, pageName);
  if (upload === undefined || upload === nearby.target) return target;
  const candidates = [nearby, { ...nearby, target: upload, spelling: 'root-address' }] as const;
  return { ...target, candidates };
}

/** Most wikis put the page first and GitHub's put the label first, so either may be the page. */
function twoFields(first: Fragment, second: Fragment): Node | undefined {
  const [ours, githubs] = [targetOf(first), targetOf(second)];
  if (ours?.kind === 'wiki' && githubs?.kind === 'wiki') {
    const candidates = [...ours.candidates, ...githubs.candidates] as const;
    const labels = candidates.map((_, at) => (at < ours.candidates.length ? second : first).text);
    const target = { ...ours, candidates, labels };
    // Whichever is the label, a search should find it.
    return linkNode(target, [textNode(`${first.text} ${second.text}`)]);
  }
  // `[[Bugs|#12]]` is a link to a page, but `[[Docs|https://example.com]]` is not.
  if (githubs && (!ours || webAddress.test(second.text)) && !webAddress.test(first.text)) {
    return linkNode(githubs, [textNode(first.text || second.text)]);
  }
  return ours && linkNode(ours, [textNode(second.text)]);
}

function targetOf(field: Fragment): Target | undefined {
  return webAddress.test(field.text)
    ? addressTarget(field.text)
    : namedTarget(field, 'markdown-wiki-link');
}
