/** Writes a name as the text of a reference. */

import { encodePath, percentEncode } from './addresses.js';
import { mediumOf, uploadFolder } from './endings.js';
import type { Spelling } from './references.js';

/** What would end a name in brackets, or be taken for other markup before the link is read. */
const unfitInName =
  /[[\]{}|#<\\`]|[^\S ]|^[ !]| $|!(?=-)|(?<=-)!|%(?=%)|(?<=^(?:mailto|include)):|^_(?=TO(?:C|SP)_$)/gi;

/** How a spelling writes a page's name or a file's path, if it can. */
export function spell(name: string, spelling: Spelling, kind: 'page' | 'file'): string | undefined {
  const upload = name.startsWith(uploadFolder) ? name.slice(uploadFolder.length) : undefined;
  switch (spelling) {
    case 'pwp-name':
      return kind === 'file' ? pwpPath(name) : pwpName(name);
    case 'markdown-name':
    case 'label':
      return kind === 'file' ? bracketedName(name) : markdownName(name);
    case 'parameter':
      return /[\s"=]/.test(name) ? encodePath(name) : bracketedName(name);
    case 'upload-name':
      return upload && bracketedName(upload);
    case 'upload-address':
      return upload && encodePath(upload);
    case 'address':
      return encodePath(name);
  }
}

/** A page's name in PWP's double brackets. */
export function pwpName(name: string): string {
  return bracketedName(name).replaceAll(' ', '_');
}

/** In Markdown, `[[chart.png]]` is an image, so the page of that name needs another spelling. */
export function markdownName(name: string): string {
  const spelled = bracketedName(name);
  return mediumOf(spelled) ? encodedName(name).replace(/\.(?=\w+$)/, percentEncode) : spelled;
}

/** A name as it is, unless it holds something that a link in brackets cannot. */
export function bracketedName(name: string): string {
  return name.search(unfitInName) < 0 ? name : encodedName(name);
}

/** Files often differ only in `_` and spaces, so the one does not stand for the other. */
function pwpPath(path: string): string {
  return path.includes(' ') ? encodedName(path).replaceAll(' ', '%20') : bracketedName(path);
}

/** A name is decoded as a whole, so once any of it is encoded, its own `%` must be too. */
function encodedName(name: string): string {
  return name.replaceAll('%', '%25').replace(unfitInName, percentEncode);
}
