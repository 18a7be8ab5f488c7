// The page tree as plain data, which the server and the browser both draw.

/** A page, a folder, or a page with its folder. */
export interface TreeEntry {
  readonly name: string;
  readonly title: string;
  /** The page that it opens. That of the folder `Team` may be `Team/index`. */
  readonly page: string | undefined;
  readonly hasChildren: boolean;
}

/** Some or all of the entries in a folder. */
export interface Branch {
  readonly folder: string;
  readonly entries: readonly TreeEntry[];
  /** How many of the folder's entries come before these, and after. */
  readonly before: number;
  readonly after: number;
  /** The entry on the way to the reader's place, and what is shown of its own. */
  readonly chosen?:
    | { readonly name: string; readonly isCurrent: boolean; readonly branch: Branch | undefined }
    | undefined;
}

/** How many entries of a large folder are shown at once. */
export const stretchLength = 50;
