/** The tree that both markups are parsed to. It is plain data, and knows nothing of a `Site`. */

import type { SafeAddress } from '../links/addresses.js';
import type { Link, UndefinedName } from './types.js';

export type Node = Text | Element | Heading | Comment | Code | LinkNode | Image | Unknown | Tag;

/** A node that holds others. */
export type Parent = Extract<Node, { children: Node[] }>;

/** Values are plain text. Those that are `undefined` are left out. */
export type Attributes = Readonly<Record<string, string | undefined>>;

export interface Text {
  readonly kind: 'text';
  readonly text: string;
}

/** Anything that needs no more to be said of it than its HTML. */
export interface Element {
  readonly kind: 'element';
  readonly tag: string;
  attributes: Attributes;
  children: Node[];
}

export interface Heading {
  readonly kind: 'heading';
  readonly level: number;
  attributes: Attributes;
  children: Node[];
}

/** A visible comment: `!`, or `!?` on a page under construction. */
export interface Comment {
  readonly kind: 'comment';
  readonly construction: boolean;
  children: Node[];
}

export interface Code {
  readonly kind: 'code';
  readonly language: string;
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
  readonly opens: Element | Heading | LinkNode | Image | undefined;
}

export type Target = AddressTarget | WikiTarget;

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
  readonly candidates: Link['candidates'];
  /** Where in the source the target is named. */
  readonly offset: number;
  /** The label that goes with each candidate, where the label depends on which one exists. */
  readonly labels?: readonly string[];
  /** What it is instead of a broken link: an address, or its label between two bits of text. */
  readonly fallback?: AddressTarget | { kind: 'text'; before: string; after: string };
}

/** What a markup's parser finds in a page. */
export interface Parsed {
  readonly nodes: Node[];
  /** The offset just after each QuickEdit mark. */
  readonly quickEditMarks: number[];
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
