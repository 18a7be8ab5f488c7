// In place of a file in Git LFS, git holds a pointer to its content:
// https://github.com/git-lfs/git-lfs/blob/main/docs/spec.md
import type { ObjectReader } from '../objects/ObjectReader.js';
import type { Oid } from '../types.js';

/** Content, by its SHA-256 in hex and its size. */
export interface Pointer {
  readonly oid: string;
  readonly size: number;
}

/** In bytes. */
export const pointerSizes = { least: 100, most: 1023 };

const form =
  /^version https?:\/\/(?:(?:git-lfs|hawser)\.github\.com\/spec\/v1|git-media\.io\/v\/2)\r?\noid sha256:([\da-f]{64})\r?\nsize (\d{1,15})\s*$/;

/** Whether a blob of this size is worth a look. */
export function mayBePointer(size: number): boolean {
  return size >= pointerSizes.least && size <= pointerSizes.most;
}

/** The pointer that some bytes spell, if they do. */
export function parsePointer(bytes: Buffer): Pointer | undefined {
  if (!mayBePointer(bytes.length)) return undefined;
  const [, oid, size] = form.exec(bytes.toString('latin1')) ?? [];
  return oid === undefined ? undefined : { oid, size: Number(size) };
}

/** The pointer that a blob is, if it is one. */
export async function pointerIn(reader: ObjectReader, blob: Oid): Promise<Pointer | undefined> {
  return mayBePointer(await reader.size(blob)) ? parsePointer(await reader.read(blob)) : undefined;
}

/** A pointer as git-lfs writes it. */
export function pointerText({ oid, size }: Pointer): string {
  return `version https://git-lfs.github.com/spec/v1\noid sha256:${oid}\nsize ${size}\n`;
}
