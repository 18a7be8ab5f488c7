import { LRUCache } from 'lru-cache';
import { Refusal } from '../Refusal.js';

/** One try at a password. */
export interface Attempt {
  readonly name: string;
  /** The client's IP address. */
  readonly address: string;
}

interface Count {
  failures: number;
  readonly until: number;
}

const windowMinutes = 15;

/**
 * Counts failed logins. The tight limit is for one name from one address, so that a stranger cannot
 * easily lock a user out, nor one user's typing the rest of their office.
 */
export class Throttle {
  // Given as `max`, the limit would be allocated at every start.
  readonly #counts = new LRUCache<string, Count>({ maxSize: 100_000, sizeCalculation: () => 1 });

  /** Refuses an attempt that comes after too many failures, whether or not it would be right. */
  check(attempt: Attempt): void {
    for (const [key, limit] of limitsOf(attempt)) {
      const { failures, until } = this.#count(key);
      if (failures < limit) continue;
      const minutes = Math.ceil((until - Date.now()) / 60_000);
      throw new Refusal(
        'too_many_attempts',
        `Too many logins have failed. Try again in ${minutes} min.`,
      );
    }
  }

  /** Counts an attempt as failed, until the result is called. Guesses sent at once so count at once. */
  charge(attempt: Attempt): () => void {
    const counts = limitsOf(attempt).map(([key]) => {
      const count = this.#count(key);
      count.failures++;
      this.#counts.set(key, count);
      return count;
    });
    return () => counts.forEach((count) => count.failures--);
  }

  #count(key: string): Count {
    const count = this.#counts.get(key);
    return count && Date.now() < count.until
      ? count
      : { failures: 0, until: Date.now() + windowMinutes * 60_000 };
  }
}

function limitsOf({ name, address }: Attempt): [key: string, limit: number][] {
  // No account has a longer name, and a stranger must not choose how much memory a key takes.
  const short = name.slice(0, 101);
  return [
    [`both ${address} ${short}`, 10],
    [`address ${address}`, 100],
    [`name ${short}`, 100],
  ];
}
