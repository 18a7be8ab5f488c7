/** V8 keeps a string that was built up as a tree of its parts, which takes several times the memory. */
export function flattened(text: string): string {
  return Buffer.from(text).toString();
}
