import * as scratch from '../../support/scratch.js';
import type { Wiki } from '../Wiki.js';

/** Runs a task with a folder of its own on the repository's disk, which goes when the task ends. */
export function withScratch<T>(wiki: Wiki, task: (folder: string) => Promise<T>): Promise<T> {
  return scratch.withScratch(wiki.repository.stateDir, task);
}
