import type { Anchors } from '../../links/Anchors.js';
import type { Highlighter } from '../content/code/Highlighter.js';
import type { Typesetter } from '../content/maths/Typesetter.js';
import type { Node, Target } from '../tree.js';
import type { MarkupSettings, PublishOptions, Site, Source } from '../types.js';

/** An included page's HTML, or why there is none. */
export type Included = { readonly html: string } | { readonly problem: string };

/** Where an include has led: to a page's file, or without one, to a part of its own page. */
export interface IncludedFrom {
  readonly href: string;
  readonly page?: string | undefined;
  readonly anchor?: string | undefined;
}

/** Where a node stands, and what all the nodes of one rendering share. */
export interface Context {
  /** The page that the node was typed in. */
  readonly source: Source;
  readonly anchors: Anchors;
  /** The page being rendered, and each page or part that has been included on the way here. */
  readonly within: readonly string[];
  /** Links cannot nest, so within one the others show only their labels. */
  readonly inLink: boolean;

  readonly site: Site;
  readonly settings: MarkupSettings;
  readonly publish: PublishOptions | undefined;
  readonly highlighter: Highlighter;
  readonly typesetter: Typesetter;
  readonly includes: { render(target: Target, from: IncludedFrom, context: Context): Included };
  /** The page's own tags, as they are met. */
  readonly tags: string[];
  /** The pages whose sub-pages have been listed. */
  readonly listed: Set<string>;
  readonly render: (nodes: readonly Node[], context: Context) => string;
}
