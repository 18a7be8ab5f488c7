/** Cuts a part out of one page's tree, to stand in another's. */

import { anchorSuffix, percentDecode } from '../../links/addresses.js';
import type { Anchors } from '../../links/Anchors.js';
import { isBlock, requiredParents } from '../html/vocabulary.js';
import { walk, type Node, type Target } from '../tree.js';

/** What an id names: a heading with its section, or else the block that holds it. */
export function partWithId(nodes: readonly Node[], id: string): readonly Node[] | undefined {
  for (const [at, node] of nodes.entries()) {
    const isNamed = 'attributes' in node && node.attributes.id === id;
    const inside = !isNamed && 'children' in node ? partWithId(node.children, id) : undefined;
    if (!isNamed && !inside) continue;
    if (inside?.every(standsAlone)) return inside;
    if (inside && node.kind === 'element' && inside.every(isItem)) {
      return [{ ...node, attributes: {}, children: [...inside] }];
    }
    if (!isNamed || node.kind !== 'heading') return [node];
    const end = nodes.findIndex(
      (next, index) => index > at && next.kind === 'heading' && next.level <= node.level,
    );
    return nodes.slice(at, end < 0 ? undefined : end);
  }
  return undefined;
}

/** The page that a part comes from. */
export interface Home {
  readonly href: string;
  readonly anchors: Anchors;
  /** Sets the part's ids apart from those of the page that it will stand in. */
  readonly idPrefix: string;
}

/** A copy of a part. Its links to places on its own page lead into the copy, or else to that page. */
export function transplanted(part: readonly Node[], { href, anchors, idPrefix }: Home): Node[] {
  const ids = new Set<string | undefined>();
  walk(part, (node) => ids.add('attributes' in node ? node.attributes.id : undefined));

  function settled(target: Target): Target {
    if (target.kind !== 'address' || !target.href.startsWith('#')) return target;
    const typed = percentDecode(target.href.slice(1));
    const id = anchors.find(typed)?.id ?? typed;
    return {
      kind: 'settled',
      href: ids.has(id) ? anchorSuffix(idPrefix + id) : href + anchorSuffix(id),
    };
  }

  function copies(nodes: readonly Node[]): Node[] {
    const kept = nodes.filter(({ kind }) => kind !== 'contents' && kind !== 'properties');
    return kept.map((node) => {
      const copy = node.kind === 'link' ? { ...node, target: settled(node.target) } : { ...node };
      if ('children' in copy) copy.children = copies(copy.children);
      if ('attributes' in copy && copy.attributes.id !== undefined) {
        copy.attributes = { ...copy.attributes, id: idPrefix + copy.attributes.id };
      }
      if (copy.kind === 'element' && copy.tag === 'input') {
        copy.attributes = { ...copy.attributes, class: 'included' };
      }
      return copy;
    });
  }
  return copies(part);
}

function standsAlone(node: Node, at: number): boolean {
  return at > 0 || (isBlock(node) && !(node.kind === 'element' && node.tag in requiredParents));
}

function isItem(node: Node): boolean {
  return node.kind === 'element' && node.tag === 'li';
}
