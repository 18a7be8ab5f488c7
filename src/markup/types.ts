import type { Anchor } from '../links/Anchors.js';
import type { OtherNames } from '../links/claims.js';
import type { Format } from '../links/endings.js';
import type { Origin, Reference } from '../links/references.js';

export type { Format };

/** A page as typed: decoded, without a byte-order mark, and with LF line ends. */
export interface Source extends Origin {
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

/** What a page gives when it is rendered. */
export interface Rendered {
  readonly html: string;
  readonly title: string | undefined;
  readonly tags: readonly string[];
  readonly listsSubpages: boolean;
  /** The ids of the headings whose sections can be edited alone. */
  readonly sections: readonly string[];
  /** A first heading that only says what the page is called, and where `html` has it. */
  readonly heading?: (Span & Pick<Anchor, 'id' | 'text'>) | undefined;
}

/** A link, as a `Site` is asked about it. */
export interface Sought {
  readonly readings: readonly (Reference & Pick<Reading, 'anchor'>)[];
  readonly from: Origin;
}

/** Where a link leads. Addresses are percent-encoded, but not yet escaped for HTML. */
export type Destination =
  | {
      readonly kind: 'found';
      readonly reading: number;
      readonly href: string;
      /** Whether it changed lately enough for its links to carry a mark. */
      readonly recent: boolean;
      /** The path of its file, if it is a page. */
      readonly page: string | undefined;
    }
  /** An address that the server answers by itself. */
  | { readonly kind: 'screen' }
  /** `href` is where it can be made, if anywhere. */
  | { readonly kind: 'missing'; readonly href: string | undefined };

/** One line of a list of pages. */
export interface Subpage {
  readonly href: string;
  readonly label: string;
}

/** All that rendering knows of the wiki round the page. */
export interface Site {
  /** Told first what the page's links say, since many names cost less to look up at once. */
  expect?(texts: readonly string[]): void;
  find(link: Sought): Destination;
  /** The page in the file at this path, unless it is too much to include. */
  source(path: string): Source | undefined;
  /** The pages and folders directly beneath a page. */
  subpages(name: string): readonly Subpage[];
  tagHref(tag: string): string;
}

/** A stretch of text: `text.slice(start, end)`. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** One way to read a link. `[[a|b]]` has two, as either field may be the page. */
export interface Reading extends Reference {
  /** What follows the `#`, decoded. */
  readonly anchor: string | undefined;
  /** Where `source.text` spells the name. Unknown if a variable supplied any of it. */
  readonly span: Span | undefined;
  /** The whole field, where it could change places with another reading's. */
  readonly field?: Span | undefined;
}

/** A link, image or embed that points into the repository. */
export interface Link {
  readonly readings: readonly [Reading, ...Reading[]];
  /** If it finds nothing, it is not broken, but an ordinary address or plain text. */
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

/** Something that a page holds, and that cannot be shown as its author meant. */
export interface Flaw {
  readonly message: string;
  readonly line: number;
}

/** What can be known of a page without knowing the wiki round it. */
export interface Outline extends OtherNames {
  /** The words of a first heading that stands for the title. */
  readonly heading: string | undefined;
  /** The number by which it is sorted among its neighbours. */
  readonly rank: number | undefined;
  readonly tags: readonly string[];
  readonly flaws: readonly Flaw[];
  readonly links: readonly Link[];
  readonly anchorLinks: readonly AnchorLink[];
  readonly anchors: readonly Anchor[];
  readonly markers: readonly Marker[];
  readonly undefinedNames: readonly UndefinedName[];
  /** The words that a reader sees, a block to a line. */
  readonly text: string;
}
