/** Names as paths. The root folder is `''`. */

import { endingOf, uploadFolder, withoutEnding } from './endings.js';

/** The folder that holds a name. */
export function folderOf(name: string): string {
  return name.slice(0, Math.max(name.lastIndexOf('/'), 0));
}

/** A name without its folders. */
export function leafOf(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

/** A name inside a folder. */
export function within(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`;
}

/** A folder as people type it, perhaps with a slash at either end. */
export function withoutSlashes(typed: string): string {
  return typed.replace(/^\/|\/$/g, '');
}

/** The folders that hold a name, from its own up to the root. */
export function foldersAbove(name: string): string[] {
  const folders = [folderOf(name)];
  while (folders.at(-1) !== '') folders.push(folderOf(folders.at(-1) ?? ''));
  return folders;
}

/** Where a path leads from a folder. Nowhere, if that is beyond the root. */
export function follow(folder: string, path: string): string | undefined {
  const segments: string[] = [];
  for (const segment of within(folder, path).split('/')) {
    if (segment === '..') {
      if (segments.pop() === undefined) return undefined;
    } else if (segment !== '' && segment !== '.') {
      segments.push(segment);
    }
  }
  return segments.join('/');
}

/** The path from a folder to a name. It goes by the name's folder, as the page `Team` is not the folder `Team`. */
export function pathFrom(folder: string, name: string): string {
  const [from, to] = [segmentsOf(folder), segmentsOf(folderOf(name))];
  const shared = sharedDepth(folder, folderOf(name));
  return [...from.slice(shared).map(() => '..'), ...to.slice(shared), leafOf(name)].join('/');
}

/** How many folders, from the root, two folders have in common. */
export function sharedDepth(one: string, other: string): number {
  const [first, second] = [segmentsOf(one), segmentsOf(other)];
  const parting = first.findIndex((segment, at) => segment !== second[at]);
  return parting < 0 ? first.length : parting;
}

/** The parts of a name. The root has none. */
export function segmentsOf(name: string): string[] {
  return name === '' ? [] : name.split('/');
}

/** What a folder's move makes of a name or path, if that is the folder or beneath it, among uploads too. */
export function movedName(
  name: string,
  { from, to }: { from: string; to: string },
): string | undefined {
  const start = ['', uploadFolder].find((each) => `${name}/`.startsWith(`${each}${from}/`));
  return start === undefined ? undefined : start + to + name.slice(start.length + from.length);
}

/** The same for a file's path. The page that is named as the folder goes with it. */
export function movedPath(path: string, move: { from: string; to: string }): string | undefined {
  return withoutEnding(path) === move.from ? move.to + endingOf(path) : movedName(path, move);
}
