import {
  escapeText,
  outline,
  retarget,
  type Candidate,
  type Link,
  type Retargeting,
  type Source,
} from '../markup/index.js';
import { fullNameOf } from '../wiki/names.js';
import type { Item } from './Items.js';
import { assignNames, plainName } from './new-names.js';
import { addressedName } from './old-text.js';

/** A name that had to change. Both are full names, so an upload's start with `files/`. */
export interface Renamed {
  readonly from: string;
  readonly to: string;
}

/** What follows a name from its `#` on. No file name is longer. */
const hashPart = /^#[^\s|\]}]{0,255}/;

/** Holds no markup. */
const plainLabel = /^[\p{L}\p{N}#:.]+$/u;

/** The names that an installation's pages and uploads have in the wiki. */
export class Renaming {
  readonly changed: Renamed[] = [];
  readonly #names: Map<Item, string>;
  /** From each old full name to the new one, be it the same. */
  readonly #targets = new Map<string, string>();

  constructor(items: readonly Item[]) {
    this.#names = assignNames(items);
    for (const item of this.#names.keys()) {
      const [from, to] = [fullNameOf(item), this.nameOf(item)];
      if (!this.#targets.has(from)) this.#targets.set(from, to);
      if (from !== to) this.changed.push({ from, to });
    }
  }

  /** An item's new full name. */
  nameOf(item: Item): string {
    return fullNameOf({ kind: item.kind, name: this.#names.get(item) ?? item.name });
  }

  /** An item's path in the repository. */
  pathOf(item: Item): string {
    return this.nameOf(item) + (item.kind === 'page' ? '.pwp' : '');
  }

  /** The new name of a page that a setting names, and that need not exist. */
  pageNamed(name: string): string {
    return this.#targets.get(name) ?? plainName({ kind: 'page', name });
  }

  /** Wiki text with its links pointed at the new names. */
  relink(text: string): string {
    // A link can also be in need because it spells an upload's name in Windows-1252.
    if (this.changed.length === 0 && !/%[89a-f][\da-f]/i.test(text)) return text;
    const labelled = this.#labelled(text);
    return retarget(sourceOf(labelled), (link) => this.#decide(link, labelled));
  }

  /** A link without a label shows its name, so `[[C#]]` needs one if it is not to read "C-". */
  #labelled(text: string): string {
    const labels = new Map<number, string>();
    for (const link of outline(sourceOf(text)).links) {
      const { span, spelling } = this.#decide(link, text)?.candidate ?? {};
      if (!span || spelling !== 'pwp-wiki-link') continue;
      const anchor = hashPart.exec(text.slice(span.end))?.[0] ?? '';
      const name = text.slice(span.start, span.end);
      labels.set(span.end + anchor.length, plainLabel.test(name) ? name : escapeText(name, 'pwp'));
    }
    return text.replace(/\](?=\])/g, (bracket, at: number) =>
      labels.has(at) ? `|${labels.get(at) ?? ''}${bracket}` : bracket,
    );
  }

  #decide({ candidates }: Link, text: string): Retargeting | undefined {
    const [first] = candidates;
    const withHash = readThroughHash(first, text);
    // `[[C#]]` names no anchor, but `[[Bug#12]]` does if there is a page `Bug`.
    const readings = first.anchor ? [...candidates, ...withHash] : [...withHash, ...candidates];
    for (const candidate of readings) {
      const target = this.#targets.get(candidate.target.normalize('NFC'));
      if (target === undefined) continue;
      return target === candidate.target.normalize('NFC') ? undefined : { candidate, target };
    }
    const target = this.#targets.get(addressedName(first.target));
    return target === undefined ? undefined : { candidate: first, target };
  }
}

function sourceOf(text: string): Source {
  return { name: '', format: 'pwp', text };
}

/** The same link with its `#` taken for a part of the name, which PWP allowed. */
function readThroughHash(candidate: Candidate, text: string): Candidate[] {
  const { span, target } = candidate;
  const rest = span && hashPart.exec(text.slice(span.end))?.[0];
  if (!span || !rest) return [];
  const wider = { start: span.start, end: span.end + rest.length };
  return [{ ...candidate, target: target + rest, span: wider }];
}
