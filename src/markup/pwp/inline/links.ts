import { anchorSuffix, encodePath, percentDecode } from '../../../links/addresses.js';
import { isImage } from '../../../links/endings.js';
import { plainLine } from '../../content/plain-text.js';
import { addressTarget, namedTarget, pwpTarget } from '../../content/targets.js';
import type { Fragment } from '../../source/Fragment.js';
import { linkNode, textNode, type Node, type Target } from '../../tree.js';
import { lookUp, type Page } from '../page.js';
import type { LinkSyntax } from './link-syntax.js';

/** The InterWiki name of the wiki's own uploads. */
export const uploadsSite = 'file';

/** The node for a link as typed, given its parsed label, which may be empty. */
export function linkFor(link: LinkSyntax, label: Node[], page: Page): Node | undefined {
  const { target: typed } = link;
  switch (link.kind) {
    case 'wiki': {
      const [name, anchor] = typed.cut(/#/);
      const target = namedTarget(typed, 'pwp-name');
      return target && labelled(target, label, name.text || anchor.text);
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
      const target = interwikiTarget(name, typed, page);
      if (!target) {
        const shown = label.length > 0 ? `${text} ${plainLine(label)}` : text;
        return { kind: 'unknown', what: 'interwiki', name, text: shown, offset: typed.origin };
      }
      return link.embeds && isImage(typed.text)
        ? image(target, label)
        : labelled(target, label, text);
    }
  }
}

function interwikiTarget(site: string, typed: Fragment, { settings }: Page): Target | undefined {
  if (site === uploadsSite) return namedTarget(typed, 'upload-name');
  const prefix = lookUp(settings.interwiki, site);
  if (prefix === undefined) return undefined;

  const [name, anchor] = typed.cut(/#/);
  // Other wikis set namespaces off with a colon, and not all of them would decode it.
  const path = encodePath(percentDecode(name.text)).replaceAll('%3A', ':');
  return addressTarget(prefix + path + anchorSuffix(percentDecode(anchor.text)));
}

function labelled(target: Target, label: Node[], otherwise: string): Node {
  return linkNode(target, label.length > 0 ? label : [textNode(otherwise)]);
}

function image(target: Target, label: Node[]): Node {
  return { kind: 'image', target, attributes: { alt: plainLine(label) } };
}
