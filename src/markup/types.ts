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
