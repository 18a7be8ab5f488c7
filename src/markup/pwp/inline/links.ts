import { anchorSuffix, encodePath, percentDecode } from '../../../links/addresses.js';
import { isImage } from '../../../links/endings.js';
import { plainLine } from '../../content/plain-text.js';
import { namedTarget, pwpTarget, type Address } from '../../content/targets.js';
import type { Fragment } from '../../source/Fragment.js';
import { linkNode, textNode, type Node, type Target } from '../../tree.js';
import type { MarkupSettings } from '../../types.js';
import { lookUp, type Page } from '../page.js';
import type { LinkSyntax } from './link-syntax.js';

/** The InterWiki name of the wiki's own uploads. */
export const uploadsSite = 'file';

/** Those that PWP is shipped with. */
const builtInSites = { [uploadsSite]: 'upload/', '.': '' };

/** The InterWiki targets that can lead to an upload, and so decide what a page links to. */
export function sitesOfUploads(interwiki: MarkupSettings['interwiki']): Record<string, string> {
  const counts = ([name, prefix]: [string, string]): boolean =>
    /^$|^(?:\.\/)?upload\//.test(prefix) && lookUp(builtInSites, name) !== prefix;
  return Object.fromEntries(Object.entries(interwiki).filter(counts).sort());
}

/** The node for a link as typed, given its parsed label, which may be empty. */
export function linkFor(link: LinkSyntax, label: Node[], page: Page): Node | undefined {
  const { target: typed } = link;
  switch (link.kind) {
    case 'wiki': {
      const [name, anchor] = typed.cut(/#/);
      const target = namedTarget(typed, 'pwp-name');
      return (
        target && labelled(withSpacedName(target, link, label), label, name.text || anchor.text)
      );
    }
    case 'address': {
      const role = link.embeds && isImage(typed.text) ? 'image' : 'link';
      const target = pwpTarget({ value: typed.text, typed, role });
      return (
        target && (role === 'image' ? image(target, label) : labelled(target, label, typed.text))
      );
    }
    case 'interwiki': {
      const name = link.site.text;
      const text = `${name}:${typed.text}`;
      const prefix = lookUp(page.settings.interwiki, name) ?? lookUp(builtInSites, name);
      const role = link.embeds && isImage((prefix ?? '') + typed.text) ? 'image' : 'link';
      const isUpload = name === uploadsSite && typed.text !== '';
      const target = isUpload
        ? namedTarget(typed, 'upload-name')
        : prefix !== undefined && expanded(prefix, typed, role);
      if (!target) {
        const shown = label.length > 0 ? `${text} ${plainLine(label)}` : text;
        return { kind: 'unknown', what: 'interwiki', name, text: shown, offset: typed.origin };
      }
      return role === 'image' ? image(target, label) : labelled(target, label, text);
    }
  }
}

/** PWP's names had no spaces, so there one starts the label. If no page has the first word, it does not. */
function withSpacedName(
  target: Target,
  link: LinkSyntax & { kind: 'wiki' },
  label: Node[],
): Target {
  if (link.label.text === '' || target.kind !== 'wiki' || link.target.text.includes('#')) {
    return target;
  }
  const [name, afterBar] = link.content.cut(/\|/);
  if (!/^[^\s[\uFDD0]+ +[^\s[\uFDD0][^[\uFDD0]*$/.test(name.text)) return target;
  const whole = namedTarget(name, 'pwp-name');
  if (whole?.kind !== 'wiki') return target;
  const own = afterBar.text.trim() && plainLine(label).replace(/^[^|]*\|\s*/, '');
  const labels = [undefined, own || whole.readings[0].text];
  return { ...target, readings: [...target.readings, ...whole.readings], labels };
}

/** The address that an InterWiki link stands for is read like any other. */
function expanded(prefix: string, typed: Fragment, role: Address['role']): Target | undefined {
  if (prefix === '') {
    return typed.text === '' ? undefined : pwpTarget({ value: typed.text, typed, role });
  }
  const [name, anchor] = typed.cut(/#/);
  // Other wikis set namespaces off with a colon, and not all of them would decode it.
  const path = encodePath(percentDecode(name.text)).replaceAll('%3A', ':');
  const value = prefix + path + anchorSuffix(percentDecode(anchor.text));
  const target = pwpTarget({ value, typed: typed.slice(0, 0), role });
  if (target?.kind !== 'wiki' || !/^(?:\.\/)?upload\/$/.test(prefix)) return target;
  return { ...target, readings: [{ ...target.readings[0], span: name.span }] };
}

function labelled(target: Target, label: Node[], otherwise: string): Node {
  return linkNode(target, label.length > 0 ? label : [textNode(otherwise)]);
}

function image(target: Target, label: Node[]): Node {
  return { kind: 'image', target, attributes: { alt: plainLine(label) } };
}
