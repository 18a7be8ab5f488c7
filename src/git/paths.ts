// To git a path is bytes, and they need not be UTF-8. So that every path can be a string without
// loss, a segment that is not UTF-8 has its high bytes mapped to private-use characters.
import { isUtf8 } from 'node:buffer';
import { decode } from '../text/encoding.js';

const escapeOffset = 0xf700;
const escaped = /[\uf780-\uf7ff]/;

/** The string that stands for a path's bytes. */
export function pathFromBytes(bytes: Buffer): string {
  return asUtf8(bytes) ?? bytes.toString('latin1').split('/').map(segmentFromBytes).join('/');
}

/** The bytes of a path: the inverse of `pathFromBytes`. */
export function pathBytes(path: string): Buffer {
  if (isPlainPath(path)) return Buffer.from(path);
  const bytesOf = (part: string): Buffer =>
    Buffer.from(part, isPlainPath(part) ? 'utf8' : 'latin1');
  // Node's latin1 keeps the low byte of each character, which undoes the mapping.
  return Buffer.concat(path.split(/(\/)/).map(bytesOf));
}

/** Whether a path's bytes are simply its UTF-8, so that it can be a program's argument. */
export function isPlainPath(path: string): boolean {
  return !escaped.test(path);
}

/** A path as a person reads it. Bytes that are not UTF-8 are taken for Windows-1252. */
export function readablePath(path: string): string {
  if (isPlainPath(path)) return path;
  return path
    .split('/')
    .map((segment) => (isPlainPath(segment) ? segment : decode(pathBytes(segment)).text))
    .join('/');
}

/** The folders above a path, outermost first. */
export function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map((slash) => path.slice(0, slash.index));
}

/** Records for a git command's `-z` input. Each ends in a path. */
export function nulTerminated(records: readonly string[]): Buffer {
  return Buffer.concat(records.flatMap((record) => [pathBytes(record), Buffer.alloc(1)]));
}

/** A path as a line of a git command's input, where that has no `-z`. */
export function quotedPath(path: string): string {
  const octal = [...pathBytes(path)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`);
  return `"${octal.join('')}"`;
}

/** The paths in a git command's `-z` output. */
export function pathsIn(output: Buffer): string[] {
  const records = output.toString('latin1').split('\0').slice(0, -1);
  return records.map((record) => pathFromBytes(Buffer.from(record, 'latin1')));
}

function asUtf8(bytes: Buffer): string | undefined {
  const text = bytes.toString();
  return isUtf8(bytes) && isPlainPath(text) ? text : undefined;
}

function segmentFromBytes(latin1: string): string {
  return (
    asUtf8(Buffer.from(latin1, 'latin1')) ??
    latin1.replace(/[\x80-\xff]/g, (byte) => String.fromCharCode(escapeOffset + byte.charCodeAt(0)))
  );
}
