import { Refusal } from '../../Refusal.js';

/** A gate's refusal that may be over what a turn has written, and not over its moment. */
export class Declined extends Refusal {
  /** The remote's own words. They may name any page, so the message lacks them. */
  readonly remarks: string;

  constructor(message: string, remarks: string) {
    super('busy', message);
    this.remarks = remarks;
  }

  /** For a user who may read everything. */
  get inFull(): Refusal {
    return new Refusal(this.code, `${this.message} ${this.remarks}`.trim());
  }
}
