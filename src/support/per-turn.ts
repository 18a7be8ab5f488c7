/** A turn that began with a timer, or with long work, may go on to requests that came after the look. */
const maxMilliseconds = 3;

/**
 * Shares a value, such as a look at the disk, within one turn of the event loop. The requests that
 * a turn serves had arrived when it began, so none of them can know of a later change. A value from
 * the very end of a turn lasts into the next, but goes before `lockstep` lets that one's requests in.
 */
export function perTurn<T>(look: () => T): () => T {
  let seen: { readonly value: T; readonly at: number } | undefined;
  return () => {
    if (!seen) setImmediate(() => (seen = undefined));
    const now = performance.now();
    if (!seen || now - seen.at > maxMilliseconds) seen = { value: look(), at: now };
    return seen.value;
  };
}
