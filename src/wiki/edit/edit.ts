import type { Format } from '../../links/endings.js';
import type { Note } from './note.js';
import type { Conditional } from './precondition.js';

/** A page's new text. */
export interface Edit extends Note, Conditional {
  readonly name: string;
  readonly text: string;
  /** The revision that the editor started from. A new page needs none. */
  readonly base?: string | undefined;
  readonly format?: Format | undefined;
}
