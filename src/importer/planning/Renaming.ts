import { encodePath, percentDecode } from '../../links/addresses.js';
import { fullNameOf } from '../../links/claims.js';
import { uploadFolder } from '../../links/endings.js';
import { spell } from '../../links/spell.js';
import {
  escapeText,
  outline,
  plainSettings,
  retarget,
  type Link,
  type Reading,
  type Retargeting,
  type Source,
} from '../../markup/index.js';
import { addressedName } from '../decoding/old-text.js';
import type { Item } from '../reading/Items.js';
import { assignNames, plainName } from './new-names.js';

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
  readonly #legacyEncoding: string | undefined;
  readonly #names: Map<Item, string>;
  /** From each old full name to the new one, be it the same. */
  readonly #targets = new Map<string, string>();

  constructor(items: readonly Item[], legacyEncoding?: string) {
    this.#legacyEncoding = legacyEncoding;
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

  /** How a PWP page gives the address of an upload. */
  addressOf(upload: Item | undefined): string | undefined {
    return upload && `upload/${encodePath(this.#names.get(upload) ?? upload.name)}`;
  }

  /** The new name of a page that a setting names, and that need not exist. */
  pageNamed(name: string): string {
    return this.#targets.get(name) ?? plainName({ kind: 'page', name });
  }

  /** Wiki text with its links pointed at the new names. */
  relink(text: string, interwiki = plainSettings.interwiki): string {
    // A link can also be in need because it spells an upload's name in Windows-1252.
    if (this.changed.length === 0 && !/%[89a-f][\da-f]/i.test(text)) return text;
    const labelled = this.#labelled(text);
    const settings = { ...plainSettings, interwiki };
    return retarget(sourceOf(labelled), (link) => this.#decide(link, labelled), settings);
  }

  /** A link without a label shows its name, so `[[C#]]` needs one if it is not to read "C-". */
  #labelled(text: string): string {
    const labels = new Map<number, string>();
    for (const link of outline(sourceOf(text)).links) {
      const { span, spelling } = this.#decide(link, text)?.reading ?? {};
      if (!span || spelling !== 'pwp-name') continue;
      const anchor = hashPart.exec(text.slice(span.end))?.[0] ?? '';
      const name = text.slice(span.start, span.end);
      labels.set(span.end + anchor.length, plainLabel.test(name) ? name : escapeText(name, 'pwp'));
    }
    return text.replace(/\](?=\])/g, (bracket, at: number) =>
      labels.has(at) ? `|${labels.get(at) ?? ''}${bracket}` : bracket,
    );
  }

  #decide({ readings: [first] }: Link, text: string): Retargeting | undefined {
    const withHash = readThroughHash(first, text);
    // `[[C#]]` names no anchor, but `[[Bug#12]]` does if there is a page `Bug`.
    for (const reading of first.anchor ? [first, ...withHash] : [...withHash, first]) {
      const name = oldNamesFor(reading).find((each) => this.#targets.has(each));
      if (name === undefined) continue;
      return this.#targets.get(name) === name ? undefined : this.#pointed(reading, name);
    }
    return this.#pointed(first, addressedName(oldNamesFor(first)[0] ?? '', this.#legacyEncoding));
  }

  #pointed(reading: Reading, oldName: string): Retargeting | undefined {
    const name = this.#targets.get(oldName);
    const text =
      name && spell(name, reading.spelling, name.startsWith(uploadFolder) ? 'file' : 'page');
    return text === undefined ? undefined : { reading, text };
  }
}

/** The full names that a link could mean in PWP, which had no folders and matched names exactly. */
function oldNamesFor({ spelling, text }: Reading): string[] {
  const folder = spelling === 'pwp-name' ? '' : uploadFolder;
  const names = spelling === 'upload-address' ? [percentDecode(text)] : [text, percentDecode(text)];
  return names.map((name) => folder + name.normalize('NFC'));
}

function sourceOf(text: string): Source {
  return { name: '', format: 'pwp', text };
}

/** The same link with its `#` taken for a part of the name, which PWP allowed. */
function readThroughHash(reading: Reading, text: string): Reading[] {
  const { span } = reading;
  const rest = span && hashPart.exec(text.slice(span.end))?.[0];
  if (!span || !rest) return [];
  const wider = { start: span.start, end: span.end + rest.length };
  return [{ ...reading, text: reading.text + rest, span: wider }];
}
