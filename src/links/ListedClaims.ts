import { leafKey, type Claim, type Claims } from './claims.js';
import { looseKey } from './keys.js';
import { foldersAbove } from './paths.js';

/** Claims that are in no catalog: those of a working tree, or of a wiki as a change would leave it. */
export class ListedClaims implements Claims {
  #byLeaf = new Map<string, Claim[]>();
  #pagesUnder = new Map<string, string>();
  readonly #base: Claims | undefined;
  readonly #gonePaths: ReadonlySet<string>;
  readonly #goneNames: ReadonlySet<string>;

  /** With a base, they are added to its claims, less those of some files. */
  constructor(
    claims: Iterable<Claim>,
    base?: Claims,
    gone: readonly Pick<Claim, 'name' | 'path'>[] = [],
  ) {
    this.#base = base;
    this.#gonePaths = new Set(gone.map(({ path }) => path));
    this.#goneNames = new Set(gone.map(({ name }) => name));
    this.add(claims);
  }

  /** The same claims on another base. */
  over(base: Claims, gone: readonly Pick<Claim, 'name' | 'path'>[]): ListedClaims {
    const claims = new ListedClaims([], base, gone);
    claims.#byLeaf = this.#byLeaf;
    claims.#pagesUnder = this.#pagesUnder;
    return claims;
  }

  add(claims: Iterable<Claim>): void {
    for (const claim of claims) {
      const namesakes = this.#byLeaf.get(leafKey(claim.key));
      if (namesakes) namesakes.push(claim);
      else this.#byLeaf.set(leafKey(claim.key), [claim]);
      if (claim.kind !== 'page' || claim.by !== 'name') continue;
      for (const folder of foldersAbove(claim.name)) {
        this.#pagesUnder.set(looseKey(folder), claim.name);
      }
    }
  }

  to(key: string): Claim[] {
    const own = this.#namesakes(key).filter((claim) => claim.key === key);
    return [...own, ...this.#staying(this.#base?.to(key))];
  }

  endingIn(key: string): Claim[] {
    const own = this.#namesakes(key).filter((claim) => claim.key.startsWith(key));
    return [...own, ...this.#staying(this.#base?.endingIn(key))];
  }

  pagesUnder(folderKey: string): string[] {
    const own = this.#pagesUnder.get(folderKey);
    if (own !== undefined) return [own];
    const names = this.#base?.pagesUnder(folderKey, this.#goneNames.size + 1) ?? [];
    return names.filter((name) => !this.#goneNames.has(name));
  }

  #namesakes(key: string): readonly Claim[] {
    return this.#byLeaf.get(leafKey(key)) ?? [];
  }

  #staying(claims: readonly Claim[] = []): Claim[] {
    return claims.filter(({ path }) => !this.#gonePaths.has(path));
  }
}
