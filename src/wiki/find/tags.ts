import { mapPaged, type Paged, type Window } from '../../catalog/paging.js';
import type { TagRecord } from '../../catalog/tables/Tags.js';
import type { Wiki } from '../Wiki.js';
import { listedOf, type Listed } from './listing.js';

/** A tag, with those beneath it. */
export interface TagBranch extends TagRecord {
  /** Its name without that of the branch that it stands in. */
  readonly label: string;
  readonly children: TagBranch[];
}

/** The tags that pages have. */
export async function listTags(wiki: Wiki, window: Window): Promise<Paged<TagRecord>> {
  return (await wiki.tables()).tags.list(window);
}

/** The same as a tree, or the part of it under one tag. */
export async function tagTree(wiki: Wiki, window: Window, under = ''): Promise<Paged<TagBranch>> {
  const { items, next } = (await wiki.tables()).tags.list(window, { withImplied: true, under });
  const roots: TagBranch[] = [];
  const open: TagBranch[] = [];
  for (const tag of items) {
    const isAbove = ({ name }: TagBranch): boolean =>
      tag.name.toLowerCase().startsWith(`${name.toLowerCase()}/`);
    open.length = open.findLastIndex(isAbove) + 1;
    const parent = open.at(-1);
    const label = parent ? tag.name.slice(tag.name.lastIndexOf('/') + 1) : tag.name;
    const branch = { ...tag, label, children: [] };
    (parent?.children ?? roots).push(branch);
    open.push(branch);
  }
  return { items: roots, next };
}

/** The pages that have a tag, or one beneath it. */
export async function pagesTagged(wiki: Wiki, tag: string, window: Window): Promise<Paged<Listed>> {
  return mapPaged((await wiki.tables()).tags.pagesWith(tag, window), listedOf);
}
