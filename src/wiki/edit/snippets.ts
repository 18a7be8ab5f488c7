import type { Settings } from '../../config/settings.js';

/** A text that the editor adds with one click. */
export interface Snippet {
  readonly name: string;
  readonly text: string;
}

/** The configured snippets, with `{date}`, `{time}` and `{author}` filled in. */
export function snippetsFor(settings: Settings, author: string): Snippet[] {
  const values = valuesOfNow(author);
  return Object.entries(settings.snippets).map(([name, text]) => ({
    name,
    text: text.replace(/\{(date|time|author)\}/g, (_, key: keyof typeof values) => values[key]),
  }));
}

/** What snippets and templates can ask for. */
export function valuesOfNow(author: string): Record<'date' | 'time' | 'author', string> {
  const now = new Date().toISOString();
  return { date: now.slice(0, 10), time: `${now.slice(11, 16)} UTC`, author };
}
