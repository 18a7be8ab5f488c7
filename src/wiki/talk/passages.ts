// A comment on a passage is not moved along with each edit. It keeps the words, and they are looked for anew.

import { decodeHTML } from 'entities';
import type { Quote } from '../../catalog/talk/events.js';
import type { Page } from '../read/view.js';

const contextLength = 24;

/** The texts in which a passage is looked for: a reader selects in the one, and a script may quote the other. */
export function textsOf({ html, text }: Pick<Page, 'html' | 'text'>): string[] {
  return [decodeHTML(html.replace(/<nav class="toc[^]*?<\/nav>|<[^>]*>/g, '')), text].map(squeezed);
}

/** What is kept of a passage. `lead` is what stands before it, which tells one of several from the others. */
export function quoteOf(texts: readonly string[], passage: string, lead = ''): Quote {
  const [wanted, hint] = [squeezed(passage), squeezed(lead).slice(-contextLength)];
  const text = texts.find((each) => each.includes(wanted)) ?? '';
  const hinted = text.indexOf(hint + wanted);
  const at = hinted < 0 ? text.indexOf(wanted) : hinted + hint.length;
  return {
    text: passage.trim(),
    before: text.slice(Math.max(at - contextLength, 0), Math.max(at, 0)),
    after: text.slice(at + wanted.length, at + wanted.length + contextLength),
    isRepeated: text.indexOf(wanted) !== text.lastIndexOf(wanted),
  };
}

/** Whether a passage is gone. If the page had the same words elsewhere too, one side must still fit. */
export function isOutdated(
  texts: readonly string[],
  { text, before, after, isRepeated }: Quote,
): boolean {
  const wanted = squeezed(text);
  const forms = isRepeated
    ? [before && before + wanted, after && wanted + after].filter(Boolean)
    : [wanted];
  return !texts.some((each) => forms.some((form) => each.includes(form)));
}

/** Lines may be wrapped anew. */
function squeezed(text: string): string {
  return text.normalize('NFC').replace(/\s+/g, '');
}
