import { decodeHTML } from 'entities/decode';

const unfit = /[^\t\n -~\xA0-\uFDCF\uFDF0-\uFFFD]+/g;

/**
 * Replaces the characters that HTML may not hold, one for one, so that offsets stay true. That
 * frees U+FDD0 to U+FDEF for the parsers' own marks, which no author can then forge.
 */
export function cleanCharacters(text: string): string {
  return text
    .toWellFormed()
    .replace(unfit, (run) => run.replace(/\s/g, ' ').replace(/[^ ]/g, '\uFFFD'));
}

/** Turns `&copy;` and its like into characters. */
export function decodeEntities(html: string): string {
  return html.includes('&') ? cleanCharacters(decodeHTML(html)) : html;
}

/** One line for a terminal or a message, to which a name could otherwise give orders. */
export function printable(line: string): string {
  return line.toWellFormed().replace(/\p{Cc}/gu, '\uFFFD');
}
