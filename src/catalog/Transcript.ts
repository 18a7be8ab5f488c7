import type { Parameters, Questions } from './Connection.js';

interface Exchange {
  readonly method: 'get' | 'all';
  readonly sql: string;
  readonly parameters: Parameters | undefined;
  readonly answer: unknown;
}

type Row = Readonly<Record<string, unknown>>;

/** Asking this many questions again holds other requests up for about as long as a slice of work. */
const maxExchanges = 2000;

/** What the catalog was asked for some purpose, and what it answered. */
export class Transcript {
  /** `undefined` once there have been too many. */
  #exchanges: Exchange[] | undefined = [];

  /** How many questions it holds. */
  get length(): number {
    return this.#exchanges?.length ?? 0;
  }

  /** Stands in for a connection, and notes all that passes. */
  listeningTo(db: Questions): Questions {
    const ask = (method: Exchange['method']) => (sql: string, parameters?: Parameters) => {
      const answer = db[method](sql, parameters);
      if (this.length === maxExchanges) this.#exchanges = undefined;
      this.#exchanges?.push({ method, sql, parameters, answer });
      return answer as never;
    };
    const get = ask('get');
    return { get, one: get, all: ask('all'), together: (task) => db.together(task) };
  }

  /** Whether a connection gives the same answers now. */
  holdsIn(db: Questions): boolean {
    const holds = ({ method, sql, parameters, answer }: Exchange): boolean =>
      isSame(db[method](sql, parameters), answer);
    return db.together(() => this.#exchanges?.every(holds) ?? false);
  }
}

/** Compares rows, or lists of them. libsql adds its own timing to a row, as `_metadata`. */
function isSame(a: unknown, b: unknown): boolean {
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return a === b;
  const keys = Object.keys(a);
  return (
    keys.length === Object.keys(b).length &&
    keys.every((key) => key === '_metadata' || isSame((a as Row)[key], (b as Row)[key]))
  );
}
