/** An object's SHA-1, in hex. */
export type Oid = string;

/** What a tree holds under one name. */
export interface Entry {
  /** In octal, as git writes it: `100644`, `120000` and so on. */
  readonly mode: string;
  readonly oid: Oid;
}

/** One path that differs between two trees. A side that lacks the path is `undefined`. */
export interface Change {
  readonly path: string;
  readonly before: Entry | undefined;
  readonly after: Entry | undefined;
}

/** Puts a file at a path, or with no `entry` removes what is there. */
export interface TreeEdit {
  readonly path: string;
  readonly entry: Entry | undefined;
}

/** An author or committer. */
export interface Person {
  readonly name: string;
  readonly email: string;
}

/** Where a repository's parts are. `commonDir` differs from `gitDir` only in a linked worktree. */
export interface Location {
  readonly workTree: string;
  readonly gitDir: string;
  readonly commonDir: string;
  /** Where in the working tree the wiki is: `''`, or a path that ends in a slash. */
  readonly folder: string;
}

/** The modes of a tree's entries. */
export const modes = {
  file: '100644',
  program: '100755',
  folder: '40000',
  symlink: '120000',
  submodule: '160000',
} as const;

/** Git knows this tree without storing it. */
export const emptyTree: Oid = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';

/** How git writes "no object". */
export const noOid: Oid = '0'.repeat(40);

/** Whether an entry is an ordinary file, and so not a folder, a symlink or a submodule. */
export function isFile(entry: Entry | undefined): entry is Entry {
  return entry?.mode.startsWith('100') ?? false;
}

/** Whether an entry is a folder. */
export function isFolder(entry: Entry | undefined): entry is Entry {
  return entry?.mode === modes.folder;
}

/** Whether two entries are equal, or both missing. */
export function isSame(a: Entry | undefined, b: Entry | undefined): boolean {
  return a?.oid === b?.oid && a?.mode === b?.mode;
}
