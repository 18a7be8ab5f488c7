import type { HtmlRules } from '../html/read-tag.js';
import type { MappedText } from '../source/MappedText.js';
import type { Footnotes } from './Footnotes.js';

/** What every stage of parsing one Markdown page shares. */
export interface Page {
  readonly name: string;
  readonly source: MappedText;
  readonly html: HtmlRules;
  readonly footnotes: Footnotes;
  /** Filled as the marks are met. */
  readonly quickEditMarks: number[];
}
