import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { run } from '../../jobs/run.js';
import {
  claimsOf,
  fullNameOf,
  keysOfFolders,
  leafKey,
  type Claim,
  type Claimant,
} from '../../links/claims.js';
import { flavourOf } from '../../links/endings.js';
import { ListedClaims } from '../../links/ListedClaims.js';
import { relink, type Change, type Respelling, type TypedLink } from '../../links/relink.js';
import { Resolver } from '../../links/Resolver.js';
import type { MarkupSettings, Source } from '../../markup/index.js';
import { Refusal } from '../../Refusal.js';
import { inSlices } from '../../support/batches.js';

/** A file that gets a new name, or a copy under one. */
export interface Relocation {
  readonly file: FileRecord;
  readonly to: Claimant;
  readonly isCopy: boolean;
  /** Whether the links that lead to the file are to lead to the new name. */
  readonly redirects: boolean;
}

/** Keeps the links of a wiki leading where they led, while one file changes its name. */
export class Relinker {
  readonly #tables: Tables;
  readonly #relocation: Relocation;
  readonly #claims: readonly Claim[];
  readonly #before: Resolver;
  readonly #after: Resolver;

  constructor(tables: Tables, relocation: Relocation) {
    const { file, to, isCopy } = relocation;
    const present = tables.claims();
    // Its title and aliases go with it.
    const kept = tables.files.otherClaimsOf(file.path).map((claim) => ({ ...to, ...claim }));
    this.#tables = tables;
    this.#relocation = relocation;
    this.#claims = [...claimsOf(to), ...kept];
    this.#before = new Resolver(present);
    this.#after = new Resolver(new ListedClaims(this.#claims, present, isCopy ? undefined : file));
  }

  /** The other pages with a link that must be spelled anew: it led to the file, or would now. */
  async pagesToChange(): Promise<FileRecord[]> {
    const { file, to } = this.#relocation;
    const keys = [...claimsOf(file), ...this.#claims]
      .map(({ key }) => leafKey(key))
      .concat(keysOfFolders(file.name), keysOfFolders(to.name));
    const pages = new Map<string, FileRecord>();
    await inSlices(this.#tables.links.under([...new Set(keys)]), ({ page, link }) => {
      if (page.path === file.path || pages.has(page.path)) return;
      const from = { name: page.name, flavour: flavourOf(page.path) };
      if (relink(link, this.#change(from, from.name))) pages.set(page.path, page);
    });
    return [...pages.values()];
  }

  /** A page's text with its links kept right, and every other byte as it was. */
  rewrite(source: Source, settings: MarkupSettings, movedTo = source.name): Promise<string> {
    const change = this.#change(source, movedTo);
    return run('retarget', { ...source, settings }, (link) => this.#decide(link, change));
  }

  #decide(link: TypedLink, change: Change): Respelling | undefined {
    const decision = relink(link, change);
    if (decision?.kind !== 'caught') return decision;
    const { by } = decision;
    const other = by
      ? `would lead to the ${by.kind === 'page' ? 'page' : 'file'} "${fullNameOf(by)}"`
      : 'would break';
    throw new Refusal(
      'exists',
      `Links to "${fullNameOf(decision.meant)}" ${other}. Choose another name, or leave the links as they are.`,
    );
  }

  #change({ name, flavour }: Pick<Source, 'name' | 'flavour'>, movedTo: string): Change {
    const { file, to, isCopy, redirects } = this.#relocation;
    return {
      before: { resolver: this.#before, from: { name, flavour } },
      after: { resolver: this.#after, from: { name: movedTo, flavour } },
      successorOf(target) {
        if (target.path !== file.path || isCopy) return target;
        return redirects ? to : undefined;
      },
    };
  }
}
