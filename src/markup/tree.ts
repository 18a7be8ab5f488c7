/** The tree that both markups are parsed to. It is plain data, and knows nothing of a `Site`. */

import type { SafeAddress } from '../links/addresses.js';
import type { Link, UndefinedName } from './types.js';

/** What a page can hold. `content/` has a file for each that takes more than its HTML to describe. */
export type Node =
  | Text
  | Element
  | Heading
  | Comment
  | Callout
  | Code
  | Maths
  | Diagram
  | LinkNode
  | Image
  | Player
  | MediaSource
  | Embed
  | Hashtag
  | Generated
  | Properties
  | Unknown
  | Tag;

/** A node that holds others. */
export type Parent = Extract<Node, { children: Node[] }>;

/** Values are plain text. Those that are `undefined` are left out. */
export type Attributes = Readonly<Record<string, string | undefined>>;

export interface Text {
  readonly kind: 'text';
  readonly text: string;
  /** The code that was typed for a symbol, such as `:tada:`. A heading's id is made of that. */
  readonly code?: string;
}

/** Anything that needs no more to be said of it than its HTML. */
export interface Element {
  readonly kind: 'element';
  readonly tag: string;
  attributes: Attributes;
  children: Node[];
  /** A term that gets no id, so that it cannot take the one that a heading has always had. */
  readonly hasNoAnchor?: boolean;
  /** Of a task's box: where the source has it. */
  readonly offset?: number;
}

export interface Heading {
  readonly kind: 'heading';
  readonly level: number;
  /** Where the source has it, unless that is in HTML. */
  offset?: number;
  attributes: Attributes;
  children: Node[];
}

/** A visible comment: `!`, or `!?` on a page under construction. */
export interface Comment {
  readonly kind: 'comment';
  readonly construction: boolean;
  children: Node[];
}

/** A box that sets some blocks apart. Its first child holds its title. */
export interface Callout {
  readonly kind: 'callout';
  /** In lower case, such as `tip`. Any word will do. */
  readonly type: string;
  readonly fold: 'open' | 'closed' | undefined;
  children: Node[];
}

export interface Code {
  readonly kind: 'code';
  readonly language: string;
  readonly text: string;
}

/** A formula in TeX. */
export interface Maths {
  readonly kind: 'maths';
  readonly text: string;
  /** On a line of its own, although it may stand inside a paragraph. */
  readonly isDisplayed: boolean;
}

/** A diagram in Mermaid's language. */
export interface Diagram {
  readonly kind: 'diagram';
  readonly text: string;
}

export interface LinkNode {
  readonly kind: 'link';
  readonly target: Target;
  attributes: Attributes;
  children: Node[];
}

export interface Image {
  readonly kind: 'image';
  readonly target: Target;
  attributes: Attributes;
}

/** A film or a sound. Its children are its sources. */
export interface Player {
  readonly kind: 'player';
  readonly medium: 'video' | 'audio';
  attributes: Attributes;
  children: Node[];
}

/** One file that a player or a picture may show. */
export interface MediaSource {
  readonly kind: 'source';
  readonly target: Target;
  attributes: Attributes;
}

/** Another page, or a part of one, in place. */
export interface Embed {
  readonly kind: 'embed';
  readonly target: Target;
  readonly label: string;
  readonly typed: string;
}

/** One of the page's tags. */
export interface Hashtag {
  readonly kind: 'hashtag';
  readonly name: string;
}

/** A list that the wiki writes. */
export interface Generated {
  readonly kind: 'contents' | 'subpages';
  readonly typed: string;
}

/** What a page says of itself in its front matter. It is for editors, and not part of its text. */
export interface Properties {
  readonly kind: 'properties';
  children: Node[];
}

/** Stands where a page uses a name that the settings do not define. */
export interface Unknown {
  readonly kind: 'unknown';
  readonly what: UndefinedName['kind'];
  readonly name: string;
  readonly text: string;
  readonly offset: number;
}

/** An author's HTML tag, before it is paired. One that fits nowhere stays, and shows as text. */
export interface Tag {
  readonly kind: 'tag';
  readonly name: string;
  readonly text: string;
  /** The empty node that a start tag opens. An end tag has none. */
  readonly opens: Element | Heading | LinkNode | Image | Player | MediaSource | undefined;
}

export type Target = AddressTarget | WikiTarget | SettledTarget;

/** An address that goes to the browser as it is. */
export interface AddressTarget {
  readonly kind: 'address';
  readonly href: SafeAddress;
  /** For a link to a place on the same page, where in the source it is named. */
  readonly offset?: number;
}

/** A page or file, which only a `Site` can find. */
export interface WikiTarget {
  readonly kind: 'wiki';
  readonly readings: Link['readings'];
  /** Where in the source the target is named. */
  readonly offset: number;
  /** The label that goes with each reading, where the label depends on which one holds. */
  readonly labels?: readonly (string | undefined)[];
  /** The address as typed, which the server itself or something beside it may answer. */
  readonly href?: SafeAddress;
  /** What it is instead of a broken link: an address, or its label between two bits of text. */
  readonly fallback?: AddressTarget | { kind: 'text'; before: string; after: string };
}

/** An address that rendering has worked out, and that needs no further look. */
export interface SettledTarget {
  readonly kind: 'settled';
  readonly href: string;
}

/** Shared by the many nodes that have none. */
export const noAttributes: Attributes = {};

/** Makes a text node. */
export function textNode(text: string): Text {
  return { kind: 'text', text };
}

/** Makes an element node. */
export function element(tag: string, children: Node[] = [], attributes = noAttributes): Element {
  return { kind: 'element', tag, attributes, children };
}

/** Makes a heading node. */
export function heading(level: number, children: Node[] = [], attributes = noAttributes): Heading {
  return { kind: 'heading', level, attributes, children };
}

/** Makes a link node. */
export function linkNode(target: Target, children: Node[], attributes = noAttributes): LinkNode {
  return { kind: 'link', target, attributes, children };
}

/** Visits every node in reading order. */
export function walk(nodes: readonly Node[], visit: (node: Node) => void): void {
  for (const node of nodes) {
    visit(node);
    if ('children' in node) walk(node.children, visit);
  }
}

/** Whether some nodes show nothing but white space. */
export function areBlank(nodes: readonly Node[]): boolean {
  return nodes.every((node) => node.kind === 'text' && node.text.trim() === '');
}
