// Git joins the trees and follows renames. Where it gives up on a page, the wiki's own merge tries.
import { mergeCommits, type Unmerged } from '../../git/history/merge-commits.js';
import { readablePath } from '../../git/paths.js';
import { isFile, type Entry, type Oid, type TreeEdit } from '../../git/types.js';
import { mergedPages } from '../merge-pages.js';
import { ifUnreadable, type PageFile } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';

/** The tree that two commits merge to. It is right for all but the files in which they clash. */
export interface Joined {
  readonly tree: Oid;
  readonly clashes: readonly Unmerged[];
}

/** Merges two commits. No ref moves, and no file changes. */
export async function join(wiki: Wiki, ours: Oid, theirs: Oid): Promise<Joined> {
  const { git, trees } = wiki.repository;
  const { tree, unmerged } = await mergeCommits(git, ours, theirs);
  const [edits, clashes]: [TreeEdit[], Unmerged[]] = [[], []];
  for (const file of unmerged) {
    const edit = await mergedPage(wiki, file).catch(ifUnreadable);
    if (edit) edits.push(edit);
    else clashes.push(file);
  }
  return { tree: await trees.edit(tree, edits), clashes };
}

/** The clashing paths, as a person reads them. */
export function clashingPaths({ clashes }: Joined): string[] {
  return clashes.map(({ path }) => readablePath(path));
}

async function mergedPage(wiki: Wiki, file: Unmerged): Promise<TreeEdit | undefined> {
  const { folder, store } = wiki.repository;
  const { base, ours, theirs } = file;
  const path = file.path.slice(folder.path.length);
  if (!file.path.startsWith(folder.path) || !isFile(base) || !isFile(ours) || !isFile(theirs)) {
    return undefined;
  }
  const at = ({ oid }: Entry): PageFile => ({ path, blob: oid });
  const { content, clean } =
    (await mergedPages(wiki, { base: at(base), yours: at(ours), theirs: at(theirs) })) ?? {};
  if (!content || !clean) return undefined;
  const { mode } = ours.mode === base.mode ? theirs : ours;
  return { path: file.path, entry: { mode, oid: await store.content(path, content) } };
}
