import { percentDecode } from '../../links/addresses.js';
import { Anchors } from '../../links/Anchors.js';
import { Budget } from '../Budget.js';
import { assignAnchors } from '../content/anchors.js';
import { parse } from '../parse.js';
import type { Node, Target } from '../tree.js';
import type { Source } from '../types.js';
import type { Context, Included, IncludedFrom } from './context.js';
import { partWithId, transplanted } from './parts.js';
import { published } from './publish.js';

/** How deep includes may nest, how many one page may have in all, and how much they may read or give. */
export const includeLimits = { depth: 5, count: 100, characters: 2_000_000 };

const tooMuch = { problem: 'This page includes too much to show this as well.' };

interface Parsed {
  readonly nodes: readonly Node[];
  readonly anchors: Anchors;
}

/** Renders the pages that one page includes, and those that they do. */
export class Includes {
  /** One for all of them, so that they take no longer than a second page would. */
  readonly #budget = new Budget();
  readonly #parsed = new Map<Source, Parsed | undefined>();
  #count = 0;
  #characters = 0;

  render(target: Target, from: IncludedFrom, context: Context): Included {
    const { within, site } = context;
    if (within.length > includeLimits.depth) {
      return { problem: `Includes can be nested ${includeLimits.depth} deep.` };
    }
    const number = ++this.#count;
    if (number > includeLimits.count || this.#characters > includeLimits.characters) return tooMuch;
    const source = from.page === undefined ? context.source : site.source(from.page);
    const page = source && this.#parse(source, context);
    if (!source || !page) return tooMuch;

    const typed = target.kind === 'wiki' ? from.anchor : percentDecode(target.href.slice(1));
    const id = typed === undefined ? undefined : page.anchors.find(typed)?.id;
    const part = typed === undefined ? page.nodes : id && partWithId(page.nodes, id);
    if (!part) return { problem: `The page has no part called "${typed ?? ''}".` };
    const key = id === undefined ? source.name : `${source.name}#${id}`;
    if (within.includes(key)) return { problem: 'This would include itself.' };

    const href = from.page === undefined ? '' : from.href.replace(/#.*/, '');
    const nodes = transplanted(part, { href, anchors: page.anchors, idPrefix: `embed:${number}:` });
    const before = this.#characters;
    const html = context.render(nodes, { ...context, source, within: [...within, key] });
    this.#characters = before + html.length;
    return { html };
  }

  #parse(source: Source, { settings, publish }: Context): Parsed | undefined {
    if (!this.#parsed.has(source)) {
      const document = parse(source, settings, this.#budget);
      const { nodes } = publish ? published(document, publish) : document;
      const anchors = new Anchors(assignAnchors(nodes, source.format));
      this.#parsed.set(source, document.unformatted ? undefined : { nodes, anchors });
    }
    return this.#parsed.get(source);
  }
}
