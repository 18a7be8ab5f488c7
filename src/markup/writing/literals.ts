// Makes some characters of a PWP text stay characters, wherever they stand. What the text should mean is
// found by parsing it with a sign in their place that no rule knows.

import { percentDecode, percentEncode } from '../../links/addresses.js';
import { bareAddressEnd } from '../content/bare-address.js';
import { tagAt } from '../html/read-tag.js';
import { parse, plainSettings } from '../parse.js';
import { bracketLinkAt, schemeStart } from '../pwp/inline/link-syntax.js';
import { findHidden } from '../pwp/passes/find-hidden.js';
import { MappedText } from '../source/MappedText.js';
import type { Edit } from '../source/offsets.js';
import type { Node, Target } from '../tree.js';
import type { Span } from '../types.js';
import { escapedPwp } from './spelling.js';

/** A text, and whether it was possible to make it read as it should. */
export interface Spelled {
  readonly text: string;
  readonly isFaithful: boolean;
}

/** Each character of ASCII has a stand-in, at this distance, among those for private use. */
const shift = 0xf100;
const standIns = /[\uf100-\uf17f]+/g;
const linkStart = new RegExp(String.raw`\[|${schemeStart}|\{\{[^{}\n]+\}\}`, 'gi');

/** It keeps `!` and `-` apart, and is gone before any other rule looks. */
const emptyComment = '!----!';

/** Spells a text so that no rule takes the characters at these offsets for markup. Escapes come only if needed. */
export function withLiterals(
  text: string,
  offsets: readonly number[],
  allowedTags: readonly string[],
): Spelled {
  const literals = new Set(offsets);
  const opensTag = (at: number): boolean => {
    const tag = tagAt(text, at);
    return (
      !!tag && allowedTags.includes(tag.name) && (literals.has(at) || literals.has(tag.end - 1))
    );
  };
  const masked = text.replace(/[\t\n -~]/g, (sign, at: number) => {
    const isLoneQuote = sign === "'" && text[at - 1] !== sign && text[at + 1] !== sign;
    const isAtRisk =
      sign === '<' ? opensTag(at) : literals.has(at) && !isLoneQuote && !'&">'.includes(sign);
    return isAtRisk ? String.fromCharCode(shift + sign.charCodeAt(0)) : sign;
  });
  if (masked === text) return { text, isFaithful: true };

  const meaningOf = (each: string): string =>
    gistOf(parse({ name: '', format: 'pwp', text: each }, { ...plainSettings, allowedTags }).nodes);
  const meant = meaningOf(masked);
  if (meaningOf(text) === meant) return { text, isFaithful: true };
  const escaped = new MappedText(masked).rewrite(editsFor(masked)).text;
  return { text: escaped, isFaithful: meaningOf(escaped) === meant };
}

function* editsFor(masked: string): Generator<Edit> {
  let done = 0;
  for (const { kind, start, end } of findHidden(masked)) {
    yield { start: done, end: start, text: inOpenText(masked.slice(done, start)) };
    const typed = masked.slice(start, end);
    yield { start, end, text: kind === 'verbatim' ? unmasked(typed) : inHidden(kind, typed) };
    done = end;
  }
  yield { start: done, end: masked.length, text: inOpenText(masked.slice(done)) };
}

/** There a character is literal already, unless it helps to spell the end. */
function inHidden(kind: 'comment' | 'escape', typed: string): string {
  if (typed === unmasked(typed)) return typed;
  if (kind === 'escape') return escapedPwp(unmasked(typed.slice(2, -2)));
  return `!--${unmasked(typed.slice(3, -3)).replace(/^-(?=!)|--(?=!)/g, '$& ')}--!`;
}

function inOpenText(masked: string): string {
  // An opener that was never closed must not find a closer among the escapes that are added.
  const escaped = (part: string): string =>
    part
      .replaceAll('!-', `!${emptyComment}-`)
      .replace(standIns, (run) => escapedPwp(unmasked(run)));
  let [result, done] = ['', 0];
  for (const { start, end } of namesIn(masked)) {
    result += escaped(masked.slice(done, start)) + inName(masked.slice(start, end));
    done = end;
  }
  return result + escaped(masked.slice(done));
}

/** An escape would end a link's target or a variable's name. */
function inName(masked: string): string {
  const encoded = (run: string): string => unmasked(run).replace(/[\s[\]{}|<]/g, percentEncode);
  return masked.replace(standIns, encoded).replaceAll('!-', `!${emptyComment}-`);
}

function* namesIn(masked: string): Generator<Span> {
  const whole = new MappedText(masked).slice();
  let done = 0;
  for (const { 0: opened, index } of masked.matchAll(linkStart)) {
    if (index < done) continue;
    const target = opened === '[' ? bracketLinkAt(whole, index)?.target : undefined;
    let end = opened.startsWith('{') ? index + opened.length : bareAddressEnd(masked, index);
    if (target) end = target.start + target.text.length;
    if (end === undefined) continue;
    yield { start: index, end };
    done = end;
  }
}

function unmasked(text: string): string {
  const own = (standIn: string): string => String.fromCharCode(standIn.charCodeAt(0) - shift);
  return text.replace(standIns, (run) => Array.from(run, own).join(''));
}

/** Equal for trees that a reader could not tell apart. */
function gistOf(nodes: readonly Node[]): string {
  const parts = nodes.map((node) => {
    const text = 'text' in node ? node.text : '';
    if (node.kind === 'text') return text;
    const { tag, level, attributes, target } = node as Partial<Facts>;
    const facts = [
      node.kind,
      tag,
      level,
      attributes?.class,
      attributes?.alt,
      target && nameOf(target),
    ];
    return `\0${facts.join()}\0${'children' in node ? gistOf(node.children) : text}\0`;
  });
  return unmasked(parts.join('')).replace(/\s+/g, ' ');
}

interface Facts {
  readonly tag: string;
  readonly level: number;
  readonly attributes: Record<string, string | undefined>;
  readonly target: Target;
}

function nameOf(target: Target): string {
  const name =
    target.kind === 'wiki'
      ? `${target.readings[0].text}#${target.readings[0].anchor ?? ''}`
      : target.href;
  return name.replace(/(?:%[\da-f]{2})+/gi, percentDecode);
}
