import type { Budget } from './Budget.js';

/** What a parser notes of a page, besides its tree. */
export interface Findings {
  title: string | undefined;
  aliases: string[];
  /** Where it wants to stand among its neighbours. */
  rank: number | undefined;
  /** The offset just after each QuickEdit mark. */
  quickEditMarks: number[];
  /** The invisible comments of a Markdown page, without their signs. */
  comments: { text: string; offset: number }[];
  flaws: { message: string; offset: number }[];
  /** The page says where its contents list goes. */
  placesContents: boolean;
  /** Inline markup has made a block, which `placeBlocks` must find room for. */
  hasLooseBlocks: boolean;
}

/** What the parsing of any page draws on, and adds to. */
export interface Work {
  readonly budget: Budget;
  readonly findings: Findings;
}

const longestTitle = 200;
const mostAliases = 100;

/** The findings before any of a page has been read. */
export function noFindings(): Findings {
  return {
    title: undefined,
    aliases: [],
    rank: undefined,
    quickEditMarks: [],
    comments: [],
    flaws: [],
    placesContents: false,
    hasLooseBlocks: false,
  };
}

/** Notes a page's title. The first counts. */
export function noteTitle(findings: Findings, title: string): void {
  findings.title ??= asName(title) || undefined;
}

/** Notes further names that links may call a page by. */
export function noteAliases(findings: Findings, aliases: readonly string[]): void {
  const all = [...findings.aliases, ...aliases.slice(0, mostAliases).map(asName)];
  findings.aliases = all.filter((alias) => alias !== '').slice(0, mostAliases);
}

function asName(text: string): string {
  return text.replace(/\s+/g, ' ').trim().slice(0, longestTitle).toWellFormed();
}
