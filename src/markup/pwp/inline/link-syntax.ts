// Recognises the links in brackets. By now a link is on one line, and its label may hold brackets one
// level deep, for an icon. So a failed match stops at the next bracket or two, and costs little.

import { bareSchemes, hasKnownScheme, splitAddress } from '../../../links/addresses.js';
import { hasExtension } from '../../../links/endings.js';
import { bareAddressEnd } from '../../content/bare-address.js';
import type { Fragment } from '../../source/Fragment.js';
import { endOf, matchAt } from '../../source/offsets.js';
import { placeholderStart } from '../passes/Placeholders.js';

/** The parts of a link as typed. */
export type LinkSyntax = {
  readonly target: Fragment;
  readonly label: Fragment;
  readonly end: number;
} & (
  | { readonly kind: 'wiki'; readonly content: Fragment }
  | { readonly kind: 'address'; readonly embeds: boolean }
  | { readonly kind: 'interwiki'; readonly embeds: boolean; readonly site: Fragment }
);

const inside = String.raw`[^[\]\n]+(?:\[[^[\]\n]*\][^[\]\n]*){0,8}`;
const doubleBrackets = new RegExp(String.raw`\[\[(?![\s|])${inside}\]\]`, 'y');
const singleBrackets = new RegExp(String.raw`\[(?![\s|])${inside}\]`, 'y');

/** The pattern for where an address without brackets may start. */
export const schemeStart = `(?:${bareSchemes.join('|')}):`;

const separatorOrLink = {
  ':': new RegExp(String.raw`:|\[|\b${schemeStart}`, 'gi'),
  '||': /\|\||\[/g,
};

/** The link in brackets that starts at this offset, if one does. */
export function bracketLinkAt(text: Fragment, start: number): LinkSyntax | undefined {
  const double = text.text[start + 1] === '[';
  const match = matchAt(double ? doubleBrackets : singleBrackets, text.text, start);
  if (!match) return undefined;

  const end = endOf(match);
  const link = double
    ? wikiLink(text.slice(start + 2, end - 2), end)
    : singleBracketLink(text.slice(start + 1, end - 1), end);
  // An escape or an undefined variable cannot be part of a name.
  return link && !link.target.text.includes(placeholderStart) && !link.target.text.includes('[')
    ? link
    : undefined;
}

function wikiLink(content: Fragment, end: number): LinkSyntax {
  return { kind: 'wiki', content, ...targetAndLabel(content), end };
}

function singleBracketLink(typed: Fragment, end: number): LinkSyntax | undefined {
  const embeds = !typed.text.startsWith('-');
  const content = embeds ? typed : typed.slice(1);

  const fields = interwikiFields(content);
  if (fields) {
    const [site, after] = fields.cut(/[\s|:]/);
    const hasBarLater =
      /^\s/.test(fields.text.slice(site.text.length)) && after.trim().text.startsWith('|');
    const [page, label] = (hasBarLater ? after.trim().slice(1) : after).cut(/\|/);
    if (site.text === fields.text || !/^[^\uFDD0]+$/.test(site.text)) return undefined;
    return { kind: 'interwiki', site, target: page.trim(), label: label.trim(), embeds, end };
  }

  const { target, label } = targetAndLabel(content);
  return looksLikeAddress(target.text)
    ? { kind: 'address', target, label, embeds, end }
    : undefined;
}

/** The inside of `{name|page}`, or the rest of the older `wiki:name|page`, whose word may be cut short. */
function interwikiFields(content: Fragment): Fragment | undefined {
  const { text } = content;
  const prefix = /^\{\s*(?=.*\}$)|^w(?:i(?:ki?)?)?:\s*/i.exec(text)?.[0];
  if (prefix === undefined) return undefined;
  return content.slice(prefix.length, text.length - Number(prefix.startsWith('{')));
}

/** The first space or bar ends the target, and spaces round a bar do not count. */
function targetAndLabel(content: Fragment): { target: Fragment; label: Fragment } {
  const [target] = content.cut(/[\s|]/);
  const rest = content.slice(target.text.length).trim();
  return { target, label: rest.text.startsWith('|') ? rest.slice(1).trim() : rest };
}

function looksLikeAddress(target: string): boolean {
  if (/^[^/?#]*:/.test(target)) return hasKnownScheme(target) && !target.endsWith(':');
  return target.includes('/') || hasExtension(splitAddress(target).path);
}

/** The offset of the next separator that is not part of a link, or else the text's length. */
export function indexOutsideLinks(text: Fragment, separator: ':' | '||', from: number): number {
  let match = matchAt(separatorOrLink[separator], text.text, from);
  while (match && match[0] !== separator) {
    const { index } = match;
    const end =
      match[0] === '[' ? bracketLinkAt(text, index)?.end : bareAddressEnd(text.text, index);
    match = matchAt(separatorOrLink[separator], text.text, end ?? index + 1);
  }
  return match?.index ?? text.text.length;
}
