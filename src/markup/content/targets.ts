/** Decides what a link may mean. Rendering, the outline and renaming all go by these answers. */

import { posix } from 'node:path';

import {
  anchorSuffix,
  hasExtension,
  isExternal,
  percentDecode,
  safeAddress,
  splitAddress,
} from '../../links/addresses.js';
import type { Fragment } from '../source/Fragment.js';
import type { AddressTarget, Target, WikiTarget } from '../tree.js';
import type { Candidate, Spelling } from '../types.js';

/** The repository's folder of uploads. */
export const uploadFolder = 'files/';

/** What a page's file name adds to its name. */
export const pageEnding = /\.(?:md|pwp)$/;

const endingInAnyCase = new RegExp(pageEnding, 'i');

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
export function namedTarget(typed: Fragment, spelling: Spelling): Target | undefined {
  const [before, after] = typed.cut(/#/);
  const name = before.trim();
  const anchor = after.text.trim() || undefined;
  if (name.text === '') return anchor ? addressTarget(anchorSuffix(anchor), typed) : undefined;

  const target = spelling === 'interwiki-file' ? uploadFolder + name.text : name.text;
  // No page can stand among the uploads.
  const kind = target.startsWith(uploadFolder) ? 'file' : 'page';
  const asTyped: Candidate = { kind, target, anchor, spelling, span: name.span };
  // Percent-encoding lets a link reach a name such as `C#`, which it could not otherwise spell.
  const decoded = percentDecode(target);
  const others = decoded === target ? [] : [{ ...asTyped, target: decoded }];
  return wikiTarget(name, [asTyped, ...others]);
}

/** An address in a PWP page, where only `upload/x` points into the repository. */
export function pwpTarget({ value, typed }: Address): Target | undefined {
  const prefix = /^(?:\.\/)?upload\/(?=[^?#])/.exec(value)?.[0];
  if (prefix === undefined) return addressTarget(value, typed);

  const { path, anchor } = splitAddress(value.slice(prefix.length));
  const span = typed.text.startsWith(prefix)
    ? typedPath(typed).slice(prefix.length).span
    : undefined;
  const target = uploadFolder + percentDecode(path);
  return wikiTarget(typed, [{ kind: 'file', target, anchor, spelling: 'upload-address', span }]);
}

/** An address in the Markdown page `pageName`, where any path may point into the repository. */
export function markdownTarget(address: Address, pageName: string): Target | undefined {
  const { value, typed, role } = address;
  const plain = addressTarget(value, typed);
  if (!plain || isExternal(value)) return plain;

  const { path: typedAs, anchor } = splitAddress(value);
  const path = repositoryPath(typedAs, pageName);
  if (path === undefined) return plain;

  const rooted = typedAs.startsWith('/');
  const spelling = rooted ? 'root-address' : 'relative-address';
  const file: Candidate = {
    kind: 'file',
    target: path,
    anchor,
    spelling,
    span: typedPath(typed).span,
  };
  const target = wikiTarget(typed, role === 'image' ? [file] : pageOrFile(file));
  // The host may serve other things beside the wiki.
  return rooted ? { ...target, fallback: plain } : target;
}

/** Both are tried, as `Angular.js` may be a page and `LICENSE` a file. The likelier comes first. */
function pageOrFile(file: Candidate): WikiTarget['candidates'] {
  const { target: path } = file;
  const stem = path.replace(endingInAnyCase, '');
  const page: Candidate = { ...file, kind: 'page', target: stem };
  // `Notes.MD` is no page's file. It means the page `Notes` only if nothing has that very name.
  if (stem !== path && !pageEnding.test(path)) return [file, { ...page, target: path }, page];
  const looksLikeFile = path.startsWith(uploadFolder) || (stem === path && hasExtension(path));
  return looksLikeFile ? [file, page] : [page, file];
}

/** Where an address's path leads from a page. Nowhere if it is empty, the root, or beyond that. */
export function repositoryPath(path: string, pageName: string): string | undefined {
  if (path === '') return undefined;
  const folder = path.startsWith('/') ? '.' : posix.dirname(pageName);
  const segments: string[] = [];
  for (const segment of `${folder}/${percentDecode(path)}`.split('/')) {
    if (segment === '..') {
      if (segments.pop() === undefined) return undefined;
    } else if (segment !== '' && segment !== '.') {
      segments.push(segment);
    }
  }
  return segments.join('/') || undefined;
}

/** The `#` of a character reference such as `&#39;` starts no anchor. */
function typedPath(typed: Fragment): Fragment {
  return typed.cut(/\?|(?<!&)#/)[0];
}

function wikiTarget(typed: Fragment, candidates: WikiTarget['candidates']): WikiTarget {
  return { kind: 'wiki', candidates, offset: typed.origin };
}
