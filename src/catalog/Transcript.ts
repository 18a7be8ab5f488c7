import type { Parameters, Questions } from './Connection.js';

interface Exchange {
  readonly method: 'get' | 'all' | 'text';
  readonly sql: string;
  readonly parameters: Parameters | undefined;
  readonly answer: string;
}

/** In characters. That is about 2,000 questions, which take a slice of time to ask again. */
const maxSize = 500_000;
const exchangeOverhead = 150;

/** What the catalog was asked for some purpose, and what it answered. */
export class Transcript {
  /** A transcript that grows too long is given up, and then holds nowhere. */
  #exchanges: Exchange[] | undefined = [];
  #size = 0;

  /** The memory that it takes, in characters. */
  get size(): number {
    return this.#exchanges ? this.#size : 0;
  }

  /** Stands in for a connection, and notes all that passes. */
  listeningTo(db: Questions): Questions {
    const ask = (method: Exchange['method']) => (sql: string, parameters?: Parameters) => {
      const answer = db[method](sql, parameters);
      if (this.#exchanges) this.#note({ method, sql, parameters, answer: printed(answer) });
      return answer as never;
    };
    const get = ask('get');
    return {
      isNarrowed: db.isNarrowed,
      get,
      one: get,
      all: ask('all'),
      text: ask('text'),
      together: (task) => db.together(task),
    };
  }

  /** Whether a connection gives the same answers now. */
  holdsIn(db: Questions): boolean {
    const holds = ({ method, sql, parameters, answer }: Exchange): boolean =>
      printed(db[method](sql, parameters)) === answer;
    return db.together(() => this.#exchanges?.every(holds) ?? false);
  }

  #note(exchange: Exchange): void {
    const { parameters = [], answer } = exchange;
    const asked = Object.values(parameters).join();
    this.#size += exchangeOverhead + asked.length + answer.length;
    if (this.#size > maxSize) this.#exchanges = undefined;
    this.#exchanges?.push(exchange);
  }
}

/** Any answer, as text. To a single row libsql adds its timing, as `_metadata`. */
function printed(answer: unknown): string {
  if (typeof answer === 'string') return answer;
  return JSON.stringify(
    Array.isArray(answer) ? answer : { ...(answer as object | undefined), _metadata: undefined },
  );
}
