import type { Tables } from '../../catalog/tables/Tables.js';
import { fullNameOf } from '../../links/claims.js';
import type { Addresses } from '../../wiki/Addresses.js';
import { exactSubject, identityOf, renamedTo } from '../../wiki/look-up.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { addressedName } from '../decoding/old-text.js';
import { pageEnding } from '../reading/installation.js';
import type { ItemKind } from '../reading/Items.js';
import { importedName, isKnown } from './imported-name.js';

/** A page or upload by its full name, and one of its revisions. */
interface Found {
  readonly name?: string | undefined;
  readonly rev?: string | undefined;
}

/** The query of a `run.php` address, and what its parameters stand for now. */
export class OldRequest {
  readonly to: Addresses['to'];
  readonly #tables: Tables;
  readonly #parameters: ReadonlyMap<string, string>;

  constructor({ addresses, settings }: Wiki, tables: Tables, query: string) {
    this.to = addresses.to;
    this.#tables = tables;
    // `URLSearchParams` would lose a legacy encoding. An address copied from HTML keeps its `&amp;`.
    const pairs = query.split(/&(?:amp;)?/).map((pair): [string, string] => {
      const [key = '', ...value] = pair.replaceAll('+', ' ').split('=');
      return [key, addressedName(value.join('='), settings.legacyEncoding)];
    });
    this.#parameters = new Map(pairs.filter(([, value]) => value !== ''));
  }

  /** Whether it asks for anything at all. */
  get isEmpty(): boolean {
    return !this.#parameters.has('iRequest') && !this.#parameters.has('iPage');
  }

  get(parameter: string): string | undefined {
    return this.#parameters.get(parameter);
  }

  /** A whole number, if it is in a range. */
  number(parameter: string, least: number, most: number): number | undefined {
    const value = Number(this.get(parameter));
    return Number.isInteger(value) && value >= least && value <= most ? value : undefined;
  }

  /** The full name of the page or upload that a parameter names. */
  subject(
    kind: ItemKind | 'either',
    parameter: string,
    { followsRenames = true } = {},
  ): string | undefined {
    const old = this.get(parameter);
    return old === undefined ? undefined : this.#present(kind, old, followsRenames);
  }

  /** For `NAME.STAMP`: the revision that was replaced at that time. Without a stamp, it is the present one. */
  revision(parameter: string): Found {
    const [, stem, stamp] = /^(.+)\.(\d{9,10})$/s.exec(this.get(parameter) ?? '') ?? [];
    const old = stem ?? this.get('iPage') ?? this.get(parameter);
    const name = old === undefined ? undefined : this.#present('either', old);
    const subject = name === undefined ? undefined : exactSubject(this.#tables, identityOf(name));
    if (!subject || stamp === undefined) return { name };

    // The import dated each revision by when it began, so it is the last that began before the stamp.
    let later: string | undefined;
    for (const { hash, date, blob } of this.#tables.history.lineage(subject)) {
      if (date < Number(stamp)) return { name, rev: blob === '' ? later : hash };
      if (blob !== '') later = hash;
    }
    return { name, rev: later };
  }

  /** For the name of a file in PWP's trash: its last revision, if it is in ours. */
  erased(parameter: string): Found {
    const file = this.get(parameter);
    if (file === undefined) return {};
    const name = this.#present(file.endsWith(pageEnding) ? 'page' : 'upload', file);
    const identity = identityOf(name);
    if (!isKnown(this.#tables, identity)) return {};
    return { name, rev: this.#tables.trash.named(identity.kind, identity.name)?.revision };
  }

  #present(kind: ItemKind | 'either', typed: string, followsRenames = true): string {
    const tables = this.#tables;
    const name = typed.endsWith(pageEnding) ? typed.slice(0, -pageEnding.length) : typed;
    const [page, upload] = [
      importedName(tables, { kind: 'page', name }),
      importedName(tables, { kind: 'upload', name }),
    ];
    const isOnlyUpload = kind === 'either' && !isKnown(tables, page) && isKnown(tables, upload);
    const imported = kind === 'upload' || isOnlyUpload ? upload : page;
    return fullNameOf((followsRenames ? renamedTo(tables, imported) : undefined) ?? imported);
  }
}
