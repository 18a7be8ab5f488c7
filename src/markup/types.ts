/** The two markups. Each is also the extension of its page files. */
export type Format = 'pwp' | 'md';

/** A page as typed: decoded, without a byte-order mark, and with LF line ends. */
export interface Source {
  /** Relative links in Markdown start from this name's folder. */
  readonly name: string;
  readonly format: Format;
  readonly text: string;
}

/** The administrator's settings that change how a page reads. */
export interface MarkupSettings {
  readonly toc: boolean;
  readonly allowedTags: readonly string[];
  readonly variables: Readonly<Record<string, string>>;
  readonly interwiki: Readonly<Record<string, string>>;
}

/** What else `render` may be told. */
export interface RenderOptions {
  /** Renders for a static site, which has no editor to lead to and no editors' notes to show. */
  readonly publish?: PublishOptions;
}

/** The administrator's settings for a static site. */
export interface PublishOptions {
  /** Whether `!` comments stay. Invisible comments never do. */
  readonly keepComments: boolean;
  /** Plain text that replaces a page whose `!?` line has no message of its own. */
  readonly constructionMessage: string;
}

/** A page or file that exists. */
export interface Destination {
  /** Percent-encoded, but not yet escaped for HTML. */
  readonly href: string;
  /** Whether it changed lately enough for its links to carry a mark. */
  readonly recent: boolean;
}

/** All that rendering knows of the wiki round the page. */
export interface Site {
  /** The page of this name, matched exactly or loosely. */
  page(name: string): Destination | undefined;
  /** The committed file at this path in the repository. The upload `x` is `files/x`. */
  file(path: string): Destination | undefined;
  /** Where a link to a page that does not exist leads. */
  missingPageHref(name: string): string;
  /** Where a link to a file that does not exist leads. */
  missingFileHref(path: string): string;
}

/** A stretch of text: `text.slice(start, end)`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** How a link names its target, and so how a new name must be written in its place. */
export type Spelling =
  | 'pwp-wiki-link' // [[Two_words]]
  | 'interwiki-file' // [{file|two words.pdf}]
  | 'upload-address' // [upload/two%20words.pdf]
  | 'markdown-wiki-link' // [[Two words]]
  | 'relative-address' // [label](../Two%20words.md)
  | 'root-address'; // [label](/Team/Two%20words.md)

/** One thing that a link may mean. */
export interface Candidate {
  readonly kind: 'page' | 'file';
  /** A page's name or a file's path in the repository, to be looked up as a `Site` does. */
  readonly target: string;
  /** What follows the `#`, decoded. */
  readonly anchor: string | undefined;
  readonly spelling: Spelling;
  /** Where `source.text` spells the name. Unknown if a variable supplied any of it. */
  readonly span: Span | undefined;
}

/** A link or image that points into the repository. */
export interface Link {
  /** It leads to the first of these that exists, or else is a broken link to the very first. */
  readonly candidates: readonly [Candidate, ...Candidate[]];
  /** If none of its candidates exists, it is not broken, but an ordinary address or plain text. */
  readonly tentative: boolean;
  /** Counted from 1. */
  readonly line: number;
}

/** A link to a place on its own page. */
export interface AnchorLink {
  /** What follows the `#`, decoded. */
  readonly anchor: string;
  readonly line: number;
}

/** A place on a page that a link can name. */
export interface Anchor {
  readonly id: string;
  /** 1 to 6 for a heading, and 0 for a definition's term or an `id` in HTML. */
  readonly level: number;
  readonly text: string;
}

/** `%%name:field:field%%`, which reports collect from all pages. */
export interface Marker {
  readonly name: string;
  /** As typed, so that the last few can be joined again into a text that holds colons. */
  readonly fields: readonly string[];
  /** Whether its line has the closing `%%`. */
  readonly isClosed: boolean;
  readonly line: number;
}

/** The use of a variable or InterWiki name that the settings do not define. */
export interface UndefinedName {
  readonly kind: 'variable' | 'interwiki';
  readonly name: string;
  readonly line: number;
}

/** What can be known of a page without knowing the wiki round it. */
export interface Outline {
  readonly links: readonly Link[];
  readonly anchorLinks: readonly AnchorLink[];
  readonly anchors: readonly Anchor[];
  readonly markers: readonly Marker[];
  readonly undefinedNames: readonly UndefinedName[];
  /** The words that a reader sees, a block to a line. */
  readonly text: string;
}

/** Which of a link's candidates it really means, and where it should point from now on. */
export interface Retargeting {
  readonly candidate: Candidate;
  readonly target: string;
}
