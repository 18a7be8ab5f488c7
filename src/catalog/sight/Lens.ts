import type { Sight } from '../../rights/Rights.js';
import type { Connection, Questions } from '../Connection.js';
import { narrowing } from './views.js';

/** A connection that shows only what is in sight. No query waits, so all users share it, each in turn. */
export class Lens {
  readonly connection: Connection;
  #sight: Sight | undefined;

  constructor(connection: Connection) {
    for (const statement of narrowing) connection.run(statement);
    this.connection = connection;
  }

  questionsFor(sight: Sight): Questions {
    const focused = (): Connection => {
      if (sight !== this.#sight) this.#focus(sight);
      return this.connection;
    };
    return {
      isNarrowed: true,
      get: (sql, parameters) => focused().get(sql, parameters),
      one: (sql, parameters) => focused().one(sql, parameters),
      all: (sql, parameters) => focused().all(sql, parameters),
      text: (sql, parameters) => focused().text(sql, parameters),
      together: (task) => focused().together(task),
    };
  }

  #focus(sight: Sight): void {
    const [db, before] = [this.connection, this.#sight];
    this.#sight = undefined;
    if (sight.rules !== before?.rules) {
      db.run('DELETE FROM stretches');
      for (const { low, zone } of sight.rules.stretches()) {
        db.run('INSERT INTO stretches VALUES (?, ?)', [low, zone]);
      }
    }
    db.run('UPDATE sight SET mask = ?', [sight.mask]);
    this.#sight = sight;
  }
}
