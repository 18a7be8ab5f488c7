import type { Flavour } from '../../links/endings.js';
import type { Work } from '../findings.js';
import type { HtmlRules } from '../html/read-tag.js';
import type { MappedText } from '../source/MappedText.js';
import type { Node } from '../tree.js';
import type { Footnotes } from './Footnotes.js';

/** What `{#id .class}` or `^id` says of a block. */
export interface Marks {
  readonly id?: string | undefined;
  readonly classes: readonly string[];
}

/** What every stage of parsing one Markdown page shares. */
export interface Page extends Work {
  readonly flavour: Flavour | undefined;
  /** Without its front matter and its `%%` comments. */
  readonly source: MappedText;
  readonly html: HtmlRules;
  readonly footnotes: Footnotes;
  /** Filled as they are met, and acted on when the tree stands. */
  readonly marks: Map<Node, Marks>;
  /** The names of the HTML end tags on the page, once something has asked. */
  endTags?: ReadonlySet<string>;
}
