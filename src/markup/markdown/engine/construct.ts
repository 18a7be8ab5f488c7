// A construct reads its syntax while markdown-it makes tokens, and leaves a token that knows how to
// build its nodes. So its syntax and its meaning are in one file, and no other file knows of either.

import type { MarkdownIt, StateBlock, StateInline, Token } from 'markdown-it';

import type { Fragment } from '../../source/Fragment.js';
import type { Node, Parent } from '../../tree.js';
import type { Page } from '../page.js';

/** Something that Markdown can hold beyond CommonMark. */
export interface Construct {
  readonly block?: BlockRule;
  readonly inline?: InlineRule;
  /** For what those two cannot do. */
  readonly plugin?: (md: MarkdownIt) => void;
}

/** The line at which a block may start. If `silent`, the rule only says whether one does. */
export interface Line {
  readonly state: StateBlock;
  readonly line: number;
  readonly endLine: number;
  readonly silent: boolean;
}

/** A block that is known by its first line. It needs no empty line before it. */
export interface BlockRule {
  /** The characters that the line may start with. */
  readonly starts: string;
  /** For the line without its indent. */
  readonly pattern: RegExp;
  /** Makes the block's tokens and moves `state.line` past it, or answers false. */
  read(match: RegExpExecArray, at: Line): boolean;
}

/** Something inside a paragraph, heading or cell. */
export interface InlineRule {
  /** The characters that it may start with. */
  readonly starts: string;
  /** Sticky. A failed match must not cost more than the text up to the next place where one could start. */
  readonly pattern: RegExp;
  /** Makes tokens and moves `state.pos`, or answers false. Without it, the rule is a plugin's. */
  read?(match: RegExpExecArray, state: StateInline, silent: boolean): boolean;
}

/** The tree of blocks, while it is being built. */
export interface Tree {
  readonly page: Page;
  /** The list that nodes are being added to, and the node that it belongs to. */
  readonly siblings: Node[];
  readonly parent: Parent | undefined;
  /** Adds what follows to a node, until the closing token. It does not place the node. */
  enter(node: Parent): void;
  /** No text before this offset belongs to the passages that follow. */
  skipTo(offset: number): void;
}

/** The place of an inline token, when its nodes are built. */
export interface Place {
  readonly page: Page;
  readonly typed: Fragment;
  readonly siblings: Node[];
  /** The paragraph, heading, item or cell; and whether the token ends its text. */
  readonly block: Parent | undefined;
  readonly isLast: boolean;
  /** Inside `<code>` or its like, where tags, keys, formulas, emoji and attribute lists are text. */
  readonly inCode: boolean;
}

/** What a block token does to the tree. */
export type Step = (tree: Tree) => void;

/** The nodes for an inline token. If there are none, it is shown as typed. */
export type Build = (place: Place) => Node[] | undefined;

/** What an opening inline token holds the tokens up to its closer in. */
export type Open = (page: Page, siblings: Node[]) => Parent;

/** What our tokens carry. */
export interface Meta {
  readonly step?: Step;
  readonly build?: Build;
  readonly open?: Open;
}

/** What a token carries of ours. */
export function metaOf(token: Token): Meta | undefined {
  return token.meta ?? undefined;
}

/** Makes a block token. With a `nesting` of 1, the step must enter a node, which `closeBlock` leaves. */
export function addBlock({ state, line }: Line, step: Step, nesting: 0 | 1 = 0): void {
  const token = state.push('construct', '', nesting);
  token.map = [line, line + 1];
  token.meta = { step };
}

/** Makes the token that leaves the node which was entered last. */
export function closeBlock({ state }: Line): void {
  state.push('construct_close', '', -1);
}

/** Makes an inline token of some text, which is at the parser's position unless a start is given. */
export function addInline(state: StateInline, content: string, build: Build, start?: number): void {
  const token = state.push('construct', '', 0);
  token.content = content;
  token.meta = { build };
  if (start !== undefined) token.map = [start, start];
}

/** The usual way to read an inline construct: its whole match is one token. */
export function leaf(
  build: (match: RegExpExecArray, place: Place) => Node[] | undefined,
): NonNullable<InlineRule['read']> {
  return (match, state, silent) => {
    if (!silent) addInline(state, match[0], (place) => build(match, place));
    state.pos += match[0].length;
    return true;
  };
}
