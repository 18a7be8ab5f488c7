import type { FileRecord } from '../../catalog/tables/Files.js';
import { Refusal } from '../../Refusal.js';

/** What a file must be for a change to go ahead. A version is its revision or its blob, or `*` for any. */
export interface Precondition {
  readonly oneOf?: readonly string[] | undefined;
  readonly noneOf?: readonly string[] | undefined;
}

/** A change that may have one. It is checked in the write queue, so nothing can come between. */
export interface Conditional {
  readonly precondition?: Precondition | undefined;
}

/** Refuses a change whose precondition fails. Tells whether that named the very version that is there. */
export function checkPrecondition(
  { precondition: { oneOf, noneOf } = {} }: Conditional,
  file: FileRecord | undefined,
): boolean {
  const names = (versions: readonly string[] = []): boolean =>
    versions.some((version) => version === file?.revision || version === file?.blob);
  const fits = (versions: readonly string[]): boolean =>
    names(versions) || (file !== undefined && versions.includes('*'));
  if (oneOf && !fits(oneOf)) {
    const state = file
      ? `"${file.name}" is now at revision ${file.revision}`
      : 'there is no such file';
    throw new Refusal(
      'precondition_failed',
      `If-Match does not hold: ${state}. Nothing was changed.`,
    );
  }
  if (noneOf && fits(noneOf)) {
    const message = `If-None-Match does not hold: "${file?.name ?? ''}" exists. Nothing was changed.`;
    throw new Refusal('precondition_failed', message);
  }
  return names(oneOf);
}
