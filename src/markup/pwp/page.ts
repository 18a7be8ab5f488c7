import type { Work } from '../findings.js';
import type { HtmlRules } from '../html/read-tag.js';
import type { MappedText } from '../source/MappedText.js';
import type { MarkupSettings } from '../types.js';
import type { Placeholders } from './passes/Placeholders.js';

/** What every stage of parsing one PWP page shares. */
export interface Context extends Work {
  readonly settings: MarkupSettings;
  readonly placeholders: Placeholders;
  readonly html: HtmlRules;
}

/** A page that is ready for the block rules. */
export interface Page extends Context {
  /** With comments removed, escapes held, variables filled in and lines joined. */
  readonly text: MappedText;
  /** Whether the lines being read have lost a leading `~` or `~~`. */
  readonly aligned: boolean;
  /** The line that ends the callout or tab being read, and how many of those are open. */
  readonly closer: string | undefined;
  readonly depth: number;
}

/** A setting by a name that an author typed, which may well be `constructor`. */
export function lookUp(table: Readonly<Record<string, string>>, name: string): string | undefined {
  return Object.hasOwn(table, name) ? table[name] : undefined;
}
