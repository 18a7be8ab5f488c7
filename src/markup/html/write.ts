/** Writes elements, and escapes their text and attributes. */

import type { Attributes } from '../tree.js';
import { voidTags } from './vocabulary.js';

const entities = Object.entries({ '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' });
const anyToEscape = new RegExp(`[${entities.map(([character]) => character).join('')}]`);

/** Makes text safe in an element or a quoted attribute. */
export function escapeHtml(text: string): string {
  if (!anyToEscape.test(text)) return text;
  let escaped = text;
  for (const [character, entity] of entities) {
    // Three times as fast as `replaceAll` on text that is full of the character.
    if (escaped.includes(character)) escaped = escaped.split(character).join(entity);
  }
  return escaped;
}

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
