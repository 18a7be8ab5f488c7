/** A link as it was typed. What it means depends on where it stands, and on what else exists. */

import type { Flavour } from './endings.js';

/** How a link names its target, and so how a new name must be written in its place. */
export type Spelling =
  | 'pwp-name' // [[Two_words]]
  | 'markdown-name' // [[Two words]]
  | 'label' // [Two words]()
  | 'parameter' // [[!img two%20words.png]]
  | 'address' // [label](../Two%20words.md)
  | 'upload-name' // [{file|two words.pdf}]
  | 'upload-address'; // [upload/two%20words.pdf]

/** The part of a link that names a page or file. */
export interface Reference {
  readonly spelling: Spelling;
  /** Still percent-encoded, and without anchor or query. An upload's is without its folder. */
  readonly text: string;
  /** It is shown as a picture or a player, and so cannot be a page. */
  readonly isMedia: boolean;
}

/** The page on which a link stands. */
export interface Origin {
  readonly name: string;
  readonly flavour?: Flavour | undefined;
}

/** The same references, without whatever else their objects hold. */
export function bareReferences(references: readonly Reference[]): Reference[] {
  return references.map(({ spelling, text, isMedia }) => ({ spelling, text, isMedia }));
}
