/** `[[Page]]`, `[[Page#Heading|label]]` and `[[picture.png]]`. */

import type { StateInline } from 'markdown-it';

import { isImage } from '../../../links/endings.js';
import { embedByName, isMediaOption, withoutBackslash } from '../../content/embed.js';
import { generated } from '../../content/generated.js';
import { addressTarget, markdownTarget, namedTarget } from '../../content/targets.js';
import type { Fragment } from '../../source/Fragment.js';
import { linkNode, textNode, type Node, type Target, type WikiTarget } from '../../tree.js';
import { addInline, type Construct } from '../engine/construct.js';
import { readDestination } from '../engine/destinations.js';
import { budgetOf } from '../engine/meter.js';
import type { Page } from '../page.js';

/** `[[1]](address)` is an ordinary link whose label is `[1]`. A label before a bar may be wrapped. */
export const doubleBrackets = /\[\[(?![^[\]]*<!--)((?:[^[\]|]*\|)?[^[\]\n]*)(?<!\[)\]\](?!\()/y;

const webAddress = /^(?:https?:\/\/|ftp:\/\/|mailto:)\S+$/i;
const generatedList = /^_TO(C|SP)_\s*(?:\||$)/;
const includePrefix = 'include:';

/** Anything in double brackets. */
export const wikiLink: Construct = {
  inline: {
    starts: '[',
    pattern: doubleBrackets,
    read([whole, inside = ''], state, silent) {
      const definition = definitionOf(inside, state);
      // With emphasis in it, this is CommonMark's link by reference, between brackets.
      if (definition !== undefined && inside.includes('*')) return false;
      if (!silent) {
        budgetOf(state.env).spend('link');
        addInline(state, whole, ({ typed, page }) => {
          const node = nodeFor(typed, page);
          return node && [definition === undefined ? node : defined(node, definition, page)];
        });
      }
      state.pos += whole.length;
      return true;
    },
  },
};

/** The link for something in double brackets that has a page or file in it. */
export function wikiLinkNode(typed: Fragment, isLabelFirst = false): Node | undefined {
  const [before, after] = insideOf(typed).cut(/\|/);
  const [first, second] = [withoutBackslash(before).trim(), after.trim()];
  if (second.text === '') return oneField(first, isLabelFirst);
  return isLabelFirst ? twoFields(second, first) : twoFields(first, second);
}

function nodeFor(typed: Fragment, { findings, flavour }: Page): Node | undefined {
  const inside = insideOf(typed);
  const list = generatedList.exec(inside.text)?.[1];
  if (list) return generated(list === 'C' ? 'contents' : 'subpages', typed.text, findings);
  if (inside.text.startsWith(includePrefix)) {
    return embedByName(inside.slice(includePrefix.length), typed.text, 'markdown-name', findings);
  }
  const [name, rest] = inside.cut(/\|/);
  const isPicture = isImage(withoutBackslash(name).text.trim());
  if (isPicture && (rest.text.trim() === '' || isMediaOption(rest.text))) {
    return embedByName(inside, typed.text, 'markdown-name', findings);
  }
  if (flavour === 'ikiwiki' && isImage(rest.text) && !rest.text.includes('|')) {
    const target = targetOf(rest.trim(), true);
    return target && { kind: 'image', target, attributes: { alt: name.text.replaceAll('_', ' ') } };
  }
  return wikiLinkNode(typed, flavour === 'ikiwiki');
}

function insideOf(typed: Fragment): Fragment {
  return typed.slice(2, typed.text.length - 2);
}

/** ikiwiki cannot have a space in a link, and shows an underscore as one. */
function oneField(field: Fragment, isIkiwiki: boolean): Node | undefined {
  const target = targetOf(field);
  if (webAddress.test(field.text)) return target && linkNode(target, [textNode(field.text)]);
  const [name, anchor] = field.cut(/#/);
  const label = name.text.trim() || anchor.text;
  return target && linkNode(target, [textNode(isIkiwiki ? label.replaceAll('_', ' ') : label)]);
}

/** Most wikis put the page first and GitHub's put the label first, so either may be the page. */
function twoFields(likelier: Fragment, other: Fragment): Node | undefined {
  const [usual, reversed] = [targetOf(likelier), targetOf(other)];
  if (usual?.kind === 'wiki' && reversed?.kind === 'wiki') {
    // A name has no line end in it.
    if (likelier.text.includes('\n')) return linkNode(reversed, [textNode(likelier.text)]);
    if (other.text.includes('\n')) return linkNode(usual, [textNode(other.text)]);
    const readings: WikiTarget['readings'] = [
      { ...usual.readings[0], field: likelier.span },
      { ...reversed.readings[0], field: other.span },
    ];
    const target = { ...usual, readings, labels: [other.text, likelier.text] };
    // Whichever is the label, a search should find it.
    return linkNode(target, [textNode(`${likelier.text} ${other.text}`)]);
  }
  // `[[Bugs|#12]]` is a link to a page, but `[[Docs|https://example.com]]` is not.
  if (reversed && (!usual || webAddress.test(other.text)) && !webAddress.test(likelier.text)) {
    return linkNode(reversed, [textNode(likelier.text || other.text)]);
  }
  return usual && linkNode(usual, [textNode(other.text)]);
}

function targetOf(field: Fragment, isMedia = false): Target | undefined {
  return webAddress.test(field.text)
    ? addressTarget(field.text)
    : namedTarget(field, 'markdown-name', isMedia);
}

/** Foam writes a definition for each wiki link, so that other tools can follow it. */
function definitionOf(label: string, { env, md }: StateInline): string | undefined {
  return env.references?.[md.utils.normalizeReference(label)]?.href;
}

/** The same link, which now tries its definition first. One that leads out of the wiki comes last. */
function defined(node: Node, definition: string, { source, budget }: Page): Node {
  if (node.kind !== 'link' || node.target.kind !== 'wiki') return node;
  budget.spend('repeatedCharacter', definition.length);
  const { address: value, start, end } = readDestination(definition);
  const target = markdownTarget({ value, typed: source.slice(start, end), role: 'link' });
  if (target?.kind === 'address') return { ...node, target: { ...node.target, fallback: target } };
  if (target?.kind !== 'wiki') return node;

  const { readings, labels } = node.target;
  const [reading] = target.readings;
  const first = { ...reading, anchor: reading.anchor ?? readings[0].anchor };
  const all = {
    readings: [first, ...readings] as const,
    labels: labels && [labels[0] ?? '', ...labels],
  };
  return { ...node, target: { ...node.target, ...all } };
}
