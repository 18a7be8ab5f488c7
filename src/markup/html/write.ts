/** Writes elements, and escapes their text and attributes. */

import { escapeHtml } from '../../text/escape.js';
import type { Attributes } from '../tree.js';
import { voidTags } from './vocabulary.js';

/** An element round content that is HTML already. */
export function writeElement(tag: string, attributes: Attributes, content = ''): string {
  let start = `<${tag}`;
  for (const name in attributes) {
    const value = attributes[name];
    if (value !== undefined) start += ` ${name}="${escapeHtml(value)}"`;
  }
  if (voidTags.has(tag)) return `${start}>`;
  // Browsers drop the first newline in a <pre>, so send a spare one.
  const spare = tag === 'pre' && content.startsWith('\n') ? '\n' : '';
  return `${start}>${spare}${content}</${tag}>`;
}

/** A block of code, round content that is HTML already. */
export function writeCode(content: string): string {
  return writeElement('pre', {}, writeElement('code', {}, content));
}
