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
import { movedName } from '../../links/paths.js';
import { relink, type Change, type Respelling, type TypedLink } from '../../links/relink.js';
import { Resolver } from '../../links/Resolver.js';
import type { MarkupSettings, Source } from '../../markup/index.js';
import { Refusal } from '../../Refusal.js';
import { inSlices } from '../../support/batches.js';

/** A file, and the name that it or its copy gets. */
export interface FileMove {
  readonly file: FileRecord;
  readonly to: Claimant;
}

/** Files that get new names at once. */
export interface Relocation {
  readonly moves: readonly FileMove[];
  /** The folder that they make up, if they do. */
  readonly folder?: { readonly from: string; readonly to: string };
  readonly isCopy?: boolean;
  /** Whether the links that lead to the files are to lead to the new names. */
  readonly redirects: boolean;
  /** Whether a page may be told a file's new name. By default all may. */
  readonly mayKnow?: ((page: string, name: string) => boolean) | undefined;
}

/** Keeps the links of a wiki leading where they led, while some files change their names. */
export class Relinker {
  readonly #tables: Tables;
  readonly #relocation: Relocation;
  readonly #successors: ReadonlyMap<string, Claimant>;
  readonly #claims: readonly Claim[];
  readonly #before: Resolver;
  readonly #after: Resolver;

  constructor(tables: Tables, relocation: Relocation) {
    const { moves, isCopy } = relocation;
    const present = tables.claims();
    const gone = isCopy ? [] : moves;
    this.#tables = tables;
    this.#relocation = relocation;
    this.#successors = new Map(gone.map(({ file, to }) => [file.path, to]));
    // A page's title and aliases go with it.
    this.#claims = moves.flatMap(({ file, to }) => [
      ...claimsOf(to),
      ...tables.files.otherClaimsOf(file.path).map((claim) => ({ ...to, ...claim })),
    ]);
    this.#before = new Resolver(present);
    this.#after = new Resolver(
      new ListedClaims(
        this.#claims,
        present,
        gone.map(({ file }) => file),
      ),
    );
  }

  /** The other pages with a link that must be spelled anew: it led to one of the files, or would now. */
  async pagesToChange(isOpen: (page: FileRecord) => boolean): Promise<FileRecord[]> {
    const { moves } = this.#relocation;
    const keys = [...moves.flatMap(({ file }) => claimsOf(file)), ...this.#claims]
      .map(({ key }) => leafKey(key))
      .concat(moves.flatMap(({ file, to }) => [file.name, to.name].flatMap(keysOfFolders)));
    const pages = new Map<string, FileRecord>();
    await inSlices(this.#tables.links.under([...new Set(keys)]), ({ page, link }) => {
      if (this.#successors.has(page.path) || pages.has(page.path) || !isOpen(page)) return;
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
    const { folder, redirects, mayKnow } = this.#relocation;
    return {
      before: { resolver: this.#before, from: { name, flavour } },
      after: { resolver: this.#after, from: { name: movedTo, flavour } },
      successorOf: (target) => {
        const successor = this.#successors.get(target.path);
        const stays =
          successor && (!redirects || mayKnow?.(movedTo, fullNameOf(successor)) === false);
        return stays ? undefined : (successor ?? target);
      },
      nameAfter: (old) => (folder && redirects ? movedName(old, folder) : undefined),
    };
  }
}
