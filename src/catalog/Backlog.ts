import type { Repository } from '../git/Repository.js';
import { isFile, type Oid } from '../git/types.js';
import { claimsOf, fullNameOf, type Claimant, type Claims } from '../links/claims.js';
import { ListedClaims } from '../links/ListedClaims.js';
import type { Rights } from '../rights/Rights.js';
import { inSlices } from '../support/batches.js';
import { identify } from './identity.js';

/** With fewer files, the catalog is done about as soon as a reader would notice. A start may take longer. */
const least = { afterCommit: 300, atFirst: 2000 };

/** The many files that HEAD has changed and the catalog has yet to read. By their names, links can be resolved meanwhile. */
export class Backlog {
  readonly head: Oid;
  readonly #arriving: readonly Claimant[];
  readonly #gone: readonly Claimant[];
  /** By the mask of a sight. */
  readonly #claims = new Map<string, Promise<ListedClaims>>();

  /** What lies between the catalog's commit and HEAD, unless that is little. */
  static async between(
    repository: Repository,
    from: Oid | undefined,
    head: Oid,
  ): Promise<Backlog | undefined> {
    if (from !== undefined && !(await repository.reader.isCommit(from))) return undefined;
    const changes = await repository.folder.changes(from, head);
    if (changes.length < (from === undefined ? least.atFirst : least.afterCommit)) return undefined;
    const [arriving, gone]: [Claimant[], Claimant[]] = [[], []];
    await inSlices(changes, ({ path, before, after }) => {
      const identity = isFile(before) === isFile(after) ? undefined : identify(path);
      if (identity) (isFile(after) ? arriving : gone).push({ ...identity, path, date: 0 });
    });
    return new Backlog(head, arriving, gone);
  }

  private constructor(head: Oid, arriving: readonly Claimant[], gone: readonly Claimant[]) {
    this.head = head;
    this.#arriving = arriving;
    this.#gone = gone;
  }

  /** The names in HEAD that a user may read, given those in their tables. New pages lack their aliases and titles. */
  async claimsFor(rights: Rights, known: Claims): Promise<Claims> {
    const mask = rights.sight?.mask ?? '';
    const listing = this.#claims.get(mask) ?? this.#list(rights);
    this.#claims.set(mask, listing);
    return (await listing).over(known, this.#gone);
  }

  async #list(rights: Rights): Promise<ListedClaims> {
    const claims = new ListedClaims([]);
    await inSlices(this.#arriving, (file) => {
      if (!rights.sight || rights.may('read', fullNameOf(file))) claims.add(claimsOf(file));
    });
    return claims;
  }
}
