// Each editor writes under a key of its own, so that two tabs on one page, or a fresh start
// beside an old draft, never overwrite each other.
import { addressOf } from '../server.js';
import type { Fields } from './EditForm.js';

/** An edit that has not been saved. */
export interface Draft {
  /** The name under which its editor was opened. */
  readonly name: string;
  readonly time: number;
  /** With the text, and the revision that the text started from. */
  readonly fields: Fields;
}

/** Wikis under different base paths share a browser's storage. */
const prefix = `pwp-draft ${addressOf('')} `;

/** A key that no draft has. */
export function newKey(): string {
  return prefix + crypto.getRandomValues(new Uint32Array(2)).join('-');
}

/** Stores a draft, and tells whether that worked: storage may be full or switched off. */
export function storeDraft(key: string, draft: Draft): boolean {
  return attempt(() => (localStorage[key] = JSON.stringify(draft))) !== undefined;
}

/** Forgets a draft. */
export function removeDraft(key: string): void {
  attempt(() => localStorage.removeItem(key));
}

/** This wiki's drafts with their keys, newest first. */
export function storedDrafts(): [string, Draft][] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys
    .filter((key) => key.startsWith(prefix))
    .map((key): [string, unknown] => [key, attempt(() => read(key))])
    .filter((entry): entry is [string, Draft] => isDraft(entry[1]))
    .sort(([, a], [, b]) => b.time - a.time);
}

function read(key: string): unknown {
  return JSON.parse(localStorage.getItem(key) ?? '');
}

function isDraft(value: unknown): boolean {
  const draft = value as Partial<Draft> | null | undefined;
  return typeof draft?.time === 'number' && typeof draft.fields?.text === 'string';
}

function attempt<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
