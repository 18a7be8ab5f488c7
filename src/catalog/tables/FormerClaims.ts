import { claimsOf, leafKey, type Claim, type Claimant, type Claims } from '../../links/claims.js';
import type { Questions } from '../Connection.js';

/** The names that files have given up, as if the files were still there. */
export class FormerClaims implements Claims {
  readonly #db: Questions;

  constructor(db: Questions) {
    this.#db = db;
  }

  to(key: string): Claim[] {
    return this.endingIn(key).filter((claim) => claim.key === key);
  }

  endingIn(key: string): Claim[] {
    const files = this.#db.all<Claimant>(
      `SELECT DISTINCT kind, name, path, 0 AS date FROM revisions
      WHERE kind IN ('page', 'upload', 'other') AND moved_from IS NOT NULL
      AND substr('/' || moved_from || '/', -length(:leaf)) = :leaf ORDER BY path`,
      { leaf: `/${leafKey(key).toWellFormed()}` },
    );
    return files.flatMap((file) => claimsOf(file)).filter((claim) => claim.key.startsWith(key));
  }

  pagesUnder(): string[] {
    return [];
  }
}
