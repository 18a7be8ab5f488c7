/** Reads what a link names. Where that leads is for the resolver in `links/` to say. */

import {
  anchorSuffix,
  hasKnownScheme,
  isExternal,
  safeAddress,
  splitAddress,
} from '../../links/addresses.js';
import type { Reference, Spelling } from '../../links/references.js';
import type { Fragment } from '../source/Fragment.js';
import type { AddressTarget, Target, WikiTarget } from '../tree.js';

/** An address as its markup reads it, and as it was typed, escapes and all. */
export interface Address {
  readonly value: string;
  readonly typed: Fragment;
  readonly role: 'link' | 'image';
}

/** An address that is none of the wiki's business, unless it is unsafe. */
export function addressTarget(address: string, typed?: Fragment): AddressTarget | undefined {
  const href = safeAddress(address);
  if (href === undefined) return undefined;
  return { kind: 'address', href, offset: href.startsWith('#') ? typed?.origin : undefined };
}

/** `Name`, `Name#Anchor` or `#Anchor`, as wiki links and `[{file|name}]` have it. */
export function namedTarget(
  typed: Fragment,
  spelling: Spelling,
  isMedia = false,
): Target | undefined {
  const [before, after] = typed.cut(/#/);
  // GitHub's wikis are full of `a.png?raw=true`.
  const name = (isMedia ? before.cut(/\?/)[0] : before).trim();
  const anchor = after.text.trim() || undefined;
  if (name.text === '') return anchor ? addressTarget(anchorSuffix(anchor), typed) : undefined;
  return wikiTarget({ spelling, text: name.text, isMedia }, anchor, name);
}

/** An address in a PWP page, where only `upload/x` points into the repository. */
export function pwpTarget({ value, typed, role }: Address): Target | undefined {
  const prefix = /^(?:\.\/)?upload\/(?=[^?#])/.exec(value)?.[0];
  if (prefix === undefined) return addressTarget(value, typed);

  const { path: text, anchor } = splitAddress(value.slice(prefix.length));
  const reference = { spelling: 'upload-address', text, isMedia: role === 'image' } as const;
  const target = wikiTarget(reference, anchor, typedPath(typed).slice(prefix.length));
  const [reading] = target.readings;
  return typed.text.startsWith(prefix)
    ? target
    : { ...target, readings: [{ ...reading, span: undefined }] };
}

/** An address in a Markdown page, where any path may point into the repository. */
export function markdownTarget({ value, typed, role }: Address): Target | undefined {
  const plain = addressTarget(value, typed);
  const { path: text, anchor } = splitAddress(value);
  const isOfRevision = /^\/(?:wiki|raw)\/[^#]*\?/.test(value);
  if (!plain || text === '' || text === '/' || isOfRevision) return plain;

  const isMedia = role === 'image';
  const hasScheme = isExternal(value);
  if (hasScheme && (isMedia || hasKnownScheme(value) || /^[^/]*\/\//.test(value))) return plain;
  const target = wikiTarget({ spelling: 'address', text, isMedia }, anchor, typedPath(typed));
  // GitLab links to the page `Plan: Spring` as `Plan:-Spring`.
  return hasScheme ? { ...target, fallback: plain } : { ...target, href: plain.href };
}

/** The `#` of a character reference such as `&#39;` starts no anchor. */
function typedPath(typed: Fragment): Fragment {
  return typed.cut(/\?|(?<!&)#/)[0];
}

function wikiTarget(
  { spelling, text, isMedia }: Reference,
  anchor: string | undefined,
  typed: Fragment,
): WikiTarget {
  const reading = { spelling, text, isMedia, anchor, span: typed.span };
  return { kind: 'wiki', readings: [reading], offset: typed.origin };
}
