/** Writes wiki text: the reverse of parsing, for renames and for generated pages. */

import { posix } from 'node:path';

import { encodePath, hasExtension, isImage, percentEncode } from '../../links/addresses.js';
import { uploadFolder } from '../content/targets.js';
import type { Format, Source, Spelling } from '../types.js';

/** The page on which a link will stand. */
export type LinkingPage = Pick<Source, 'name' | 'format'>;

/** Words, with single spaces, hyphens, dots or commas between them, which neither markup touches. */
const harmless = /^(?!\d+\.|.*www\.)[\p{L}\p{N}]+(?:(?:[ .-]|, )[\p{L}\p{N}]+)*$/u;

/** As much as one escape can hold: no `-!`, no leading hyphen, and no report marker's `%%`. */
const escapable = /-|[^-](?:(?!-!|(?<=%)%).)*/gs;

/** What would end a name in brackets, or be taken for other markup before the link is read. */
const unfitInName = /[[\]{}|#<\\`]|[^\S ]|^ | $|!(?=-)|(?<=-)!|%(?=%)|(?<=^mailto):/gi;

/**
 * Text that reads as itself wherever words may stand: in a paragraph, heading, item, term, cell or
 * label. Line breaks and tabs become spaces.
 */
export function escapeText(text: string, format: Format): string {
  const line = text.replace(/\r\n|[\r\n\t]/g, ' ');
  if (harmless.test(line)) return line;
  if (format === 'pwp') return line.replace(escapable, '!-$&-!');
  // Blocks trim their text, and a table takes any backslash before a bar for that bar's escape.
  return line.replace(/^\s|[\s\\]$|([!-/:-@[-`{-~])/g, (character, punctuation?: string) =>
    punctuation ? `\\${character}` : `&#${character.charCodeAt(0)};`,
  );
}

/** A link to the page `name`. The label is plain text, and is the name unless one is given. */
export function pageLink(name: string, on: LinkingPage, label = name): string {
  const spelled = on.format === 'pwp' ? pwpName(name) : markdownName(name);
  if (label === name && spelled === name) return `[[${name}]]`;
  if (on.format === 'pwp') return `[[${spelled}|${escapeText(label, 'pwp')}]]`;
  // Not `[[name|label]]`, whose bar would end a table's cell and whose label could be the page.
  return markdownLink(hasExtension(name) ? `${name}.md` : name, on, label);
}

/** A link to the upload `name`, even if that is an image. The label is as for `pageLink`. */
export function uploadLink(name: string, on: LinkingPage, label = name): string {
  if (on.format === 'md') return markdownLink(uploadFolder + name, on, label);
  return `[-{file|${bracketedName(name)}|${escapeText(label, 'pwp')}}]`;
}

/** What an author would type for the upload `name`: the picture if it is one, and else a link. */
export function uploadText(name: string, on: LinkingPage): string {
  if (on.format === 'pwp') return `[{file|${bracketedName(name)}}]`;
  return (isImage(name) ? '!' : '') + uploadLink(name, on);
}

/** How a spelling writes a page's name or a file's path on the page `pageName`, if it can. */
export function spellTarget(
  target: string,
  spelling: Spelling,
  pageName: string,
): string | undefined {
  const upload = target.startsWith(uploadFolder) ? target.slice(uploadFolder.length) : undefined;
  switch (spelling) {
    case 'pwp-wiki-link':
      return upload ? pwpPath(target) : pwpName(target);
    case 'markdown-wiki-link':
      return markdownName(target);
    case 'interwiki-file':
      return upload && bracketedName(upload);
    case 'upload-address':
      return upload && encodePath(upload);
    case 'relative-address':
      return relativeAddress(target, pageName);
    case 'root-address':
      return `/${encodePath(target)}`;
  }
}

function pwpName(name: string): string {
  return bracketedName(name).replaceAll(' ', '_');
}

/** A path is matched exactly, so `_` cannot stand for its spaces. */
function pwpPath(path: string): string {
  return path.includes(' ') ? encodedName(path).replaceAll(' ', '%20') : bracketedName(path);
}

/** In Markdown, `[[chart.png]]` is an image, so the page of that name needs another spelling. */
function markdownName(name: string): string {
  const spelled = bracketedName(name);
  return isImage(spelled) ? encodedName(name).replace(/\.(?=\w+$)/, percentEncode) : spelled;
}

function bracketedName(name: string): string {
  return name.search(unfitInName) < 0 ? name : encodedName(name);
}

/** A name is decoded as a whole, so once any of it is encoded, its own `%` must be too. */
function encodedName(name: string): string {
  return name.replaceAll('%', '%25').replace(unfitInName, percentEncode);
}

function markdownLink(path: string, on: LinkingPage, label: string): string {
  return `[${escapeText(label, 'md')}](${relativeAddress(path, on.name)})`;
}

/** Goes by way of the target's folder, because the page `Team` is not the folder `Team`. */
function relativeAddress(path: string, pageName: string): string {
  const folder = posix.relative(`/${posix.dirname(pageName)}`, `/${posix.dirname(path)}`);
  return encodePath(posix.join(folder, posix.basename(path)));
}
