/** Which stretch of a list is wanted. */
export interface Window {
  /** The `next` of the stretch before. */
  readonly after?: string | undefined;
  readonly limit: number;
}

/** The whole of a list. */
export const everything: Window = { limit: 1_000_000_000 };

/** A stretch of a list. */
export interface Paged<T> {
  readonly items: readonly T[];
  /** What to pass as `after` for the next stretch; `undefined` at the end. */
  readonly next: string | undefined;
}

/** Makes a stretch from rows that were fetched with one more than the limit. */
export function paged<T>(
  rows: readonly T[],
  limit: number,
  cursorOf: (row: T) => string,
): Paged<T> {
  const items = rows.slice(0, limit);
  const last = items.at(-1);
  return { items, next: rows.length > limit && last !== undefined ? cursorOf(last) : undefined };
}

/** Pages a list by counting: for lists whose order has no key that a cursor could hold. */
export function pagedByOffset<T>(
  { after, limit }: Window,
  fetch: (bounds: { limit: number; offset: number }) => readonly T[],
): Paged<T> {
  const offset = /^\d{1,9}$/.test(after ?? '') ? Number(after) : 0;
  return paged(fetch({ limit: limit + 1, offset }), limit, () => String(offset + limit));
}

/** The same stretch, with each item converted. */
export function mapPaged<T, R>({ items, next }: Paged<T>, convert: (item: T) => R): Paged<R> {
  return { items: items.map(convert), next };
}
