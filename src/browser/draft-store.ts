// Each editor writes under a key of its own, so that two tabs on one page, or a fresh start
// beside an old draft, never overwrite each other.
import { attempt } from './attempt.js';
import type { Fields } from './editor/EditForm.js';
import { addressOf } from './server.js';

/** An edit that has not been saved. */
export interface Draft {
  /** The name under which its editor was opened. */
  readonly name: string;
  readonly time: number;
  /** The account that wrote it. A draft without one is offered to anyone. */
  readonly owner?: string | undefined;
  /** With the text, and the revision that the text started from. */
  readonly fields: Fields;
}

/** The event that tells an editor on this screen not to write the draft of a key anew. */
export const draftDiscarded = 'pwp-draft-discarded';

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

/** Forgets drafts, of which one may be that of the editor on this screen. */
export function discardDrafts(keys: readonly string[]): void {
  for (const key of keys) {
    removeDraft(key);
    dispatchEvent(new CustomEvent(draftDiscarded, { detail: key }));
  }
}

/** This wiki's drafts with their keys, newest first. */
export function storedDrafts(): [string, Draft][] {
  const keys = attempt(() => Object.keys(localStorage)) ?? [];
  return keys
    .filter((key) => key.startsWith(prefix))
    .map((key): [string, Draft | undefined] => [key, readDraft(key)])
    .filter((entry): entry is [string, Draft] => entry[1] !== undefined)
    .sort(([, a], [, b]) => b.time - a.time);
}

/** The draft that is under a key now. */
export function readDraft(key: string): Draft | undefined {
  const value = attempt((): unknown => JSON.parse(localStorage.getItem(key) ?? ''));
  return isDraft(value) ? value : undefined;
}

function isDraft(value: unknown): value is Draft {
  const draft = value as Partial<Draft> | null | undefined;
  return typeof draft?.time === 'number' && typeof draft.fields?.text === 'string';
}
