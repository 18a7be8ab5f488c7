import { setImmediate as nextTurn } from 'node:timers/promises';
import { perTurn } from '../../support/per-turn.js';
import type { Step } from '../context.js';

/**
 * Holds a request until the others that arrived with it have been read. They then go down the chain
 * side by side, so that each step runs for all of them in a row and the answers leave together.
 * Under load that takes far less processor time than one whole request after another.
 */
export function lockstep(): Step {
  const endOfTurn = perTurn(() => nextTurn());
  return (_ctx, next) => endOfTurn().then(next);
}
