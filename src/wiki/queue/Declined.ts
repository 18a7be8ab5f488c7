import { Refusal } from '../../Refusal.js';

/** A gate's refusal that may be over what a turn has written, and not over its moment. */
export class Declined extends Refusal {
  constructor(message: string) {
    super('busy', message);
  }
}
