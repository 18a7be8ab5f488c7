// The tree can hold whatever HTML can, and say one thing in many ways. On its way to text it is brought
// to this form, in which each thing has one spelling, and from which both writers work.

import type { Origin, Reference } from '../../links/references.js';
import type { Budget } from '../Budget.js';
import type { Callout, Diagram, Code } from '../tree.js';
import type { Format, MarkupSettings } from '../types.js';

/** By their tags. */
export const styles = ['strong', 'em', 'del', 'u', 'mark', 'sup', 'sub', 'kbd'] as const;
export type Style = (typeof styles)[number];

/** The tags of HTML that mean the same as one of those, or as `code`. */
const synonyms = new Map(
  Object.entries({
    b: 'strong',
    i: 'em',
    cite: 'em',
    dfn: 'em',
    var: 'em',
    s: 'del',
    strike: 'del',
    ins: 'u',
    tt: 'code',
    samp: 'code',
  }),
);

/** The usual tag for what a tag means. */
export function usualTag(tag: string): string {
  return synonyms.get(tag) ?? tag;
}

/** A stretch of a passage. Emphasis does not nest here: each run lists all that is on it. */
export type Run = Content & { readonly styles: readonly Style[] };

export type Content =
  | { readonly kind: 'text' | 'code' | 'tag'; readonly text: string }
  | { readonly kind: 'maths'; readonly text: string; readonly isDisplayed: boolean }
  | { readonly kind: 'break' }
  | LinkRun
  | MediaRun;

export const lineBreak: Run = { kind: 'break', styles: [] };

export interface LinkRun {
  readonly kind: 'link';
  readonly aim: Aim;
  readonly label: readonly Run[];
  readonly tip?: string | undefined;
}

/** A picture, film or sound. */
export interface MediaRun {
  readonly kind: 'media';
  readonly aim: Aim;
  readonly alt: string;
  /** As in `100x50`, or empty. */
  readonly size: string;
  readonly tip?: string | undefined;
}

export type Aim = { readonly kind: 'address'; readonly href: string } | WikiAim;

export interface WikiAim {
  readonly kind: 'wiki';
  readonly typed: Reference;
  readonly anchor: string | undefined;
  readonly lead: Lead | undefined;
}

/** Where a link leads, or would if that existed. */
export interface Lead {
  readonly reading: number;
  readonly kind: 'page' | 'file' | 'list';
  /** A page's name, a file's path, or a folder. */
  readonly name: string;
  readonly exists: boolean;
}

export type Block =
  | { readonly kind: 'paragraph'; readonly runs: readonly Run[] }
  | { readonly kind: 'heading'; readonly level: number; readonly runs: readonly Run[] }
  | { readonly kind: 'rule' | 'contents' | 'subpages' }
  | { readonly kind: 'formula' | 'hidden'; readonly text: string }
  | { readonly kind: 'embed'; readonly aim: Aim }
  | { readonly kind: 'quote'; readonly blocks: readonly Block[] }
  | { readonly kind: 'aligned'; readonly side: Side; readonly blocks: readonly Block[] }
  | { readonly kind: 'tabs'; readonly tabs: readonly Titled[] }
  | { readonly kind: 'terms'; readonly terms: readonly Titled[] }
  | (Titled & Pick<Callout, 'kind' | 'type' | 'fold'>)
  | Code
  | Diagram
  | List
  | Table;

export type Side = 'center' | 'right';

/** A callout, a tab, or a term with its meaning. */
export interface Titled {
  readonly title: readonly Run[];
  readonly blocks: readonly Block[];
}

export interface List {
  readonly kind: 'list';
  /** The first number, if it has numbers. */
  readonly start: number | undefined;
  readonly items: readonly Item[];
}

export interface Item {
  /** Only a task has this. */
  readonly isDone: boolean | undefined;
  readonly blocks: readonly Block[];
}

/** Its rows are of one length. */
export interface Table {
  readonly kind: 'table';
  readonly hasHead: boolean;
  readonly rows: readonly (readonly Cell[])[];
}

export interface Cell {
  readonly runs: readonly Run[];
  readonly side: Side | undefined;
}

/** A whole page. */
export interface Plain {
  readonly title: string | undefined;
  readonly aliases: readonly string[];
  readonly blocks: readonly Block[];
}

/** What all steps of one conversion share. */
export interface Conversion {
  /** The markup that is written, and the page that it is for. */
  readonly format: Format;
  readonly page: Origin;
  readonly settings: MarkupSettings;
  readonly budget: Budget;
  readonly lead: (readings: readonly Reference[], from: Origin) => Lead | undefined;
  /** Whether an answer on a link is still to come, so that this result will not count. */
  readonly isRehearsal?: () => boolean;
  /** Sentences on what the result does not hold. */
  readonly losses: Set<string>;
}

/** A run of unstyled words. */
export function words(text: string): Run {
  return { kind: 'text', text, styles: [] };
}

/** Every passage in some blocks, in reading order. */
export function passagesIn(blocks: readonly Block[]): (readonly Run[])[] {
  const under = (part: Partial<Titled>): (readonly Run[])[] => [
    part.title ?? [],
    ...passagesIn(part.blocks ?? []),
  ];
  return blocks.flatMap((block) => {
    if ('runs' in block) return [block.runs];
    if ('rows' in block) return block.rows.flat().map(({ runs }) => runs);
    if ('items' in block) return block.items.flatMap(under);
    if ('tabs' in block) return block.tabs.flatMap(under);
    if ('terms' in block) return block.terms.flatMap(under);
    return 'blocks' in block ? under(block) : [];
  });
}

/** What a reader sees of some runs. */
export function textOf(runs: readonly Run[]): string {
  const own = (run: Run): string => {
    if (run.kind === 'link') return textOf(run.label);
    if (run.kind === 'media') return '';
    return run.kind === 'break' ? ' ' : (run.kind === 'tag' ? '#' : '') + run.text;
  };
  return runs.map(own).join('');
}
