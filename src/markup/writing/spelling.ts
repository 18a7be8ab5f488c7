/** Writes wiki text: the reverse of parsing, for generated pages and the editor's links. */

import { encodePath } from '../../links/addresses.js';
import { hasExtension, isImage, uploadFolder } from '../../links/endings.js';
import { folderOf, pathFrom } from '../../links/paths.js';
import { bracketedName, markdownName, pwpName } from '../../links/spell.js';
import type { Format, Source } from '../types.js';

/** The page on which a link will stand. */
export type LinkingPage = Pick<Source, 'name' | 'format'>;

/** Words, with single spaces, hyphens, dots or commas between them, which neither markup touches. */
const harmless = /^(?!\d+\.|.*www\.)[\p{L}\p{N}]+(?:(?:[ .-]|, )[\p{L}\p{N}]+)*$/u;

/** As much as one escape can hold: no `-!`, no leading hyphen, and no report marker's `%%`. */
const escapable = /-|[^-](?:(?!-!|(?<=%)%).)*/gs;

/**
 * Text that reads as itself wherever words may stand: in a paragraph, heading, item, term, cell or
 * label. Line breaks and tabs become spaces.
 */
export function escapeText(text: string, format: Format): string {
  const line = text.replace(/\r\n|[\r\n\t]/g, ' ');
  if (harmless.test(line)) return line;
  if (format === 'pwp') return escapedPwp(line);
  // Blocks trim their text, and a table takes any backslash before a bar for that bar's escape.
  return line.replace(/^\s|[\s\\]$|([!-/:-@[-`{-~])/g, (character, punctuation?: string) =>
    punctuation ? `\\${character}` : `&#${character.charCodeAt(0)};`,
  );
}

/** Any text inside PWP's escapes. */
export function escapedPwp(text: string): string {
  return text.replace(escapable, '!-$&-!');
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

function markdownLink(path: string, on: LinkingPage, label: string): string {
  return `[${escapeText(label, 'md')}](${encodePath(pathFrom(folderOf(on.name), path))})`;
}
