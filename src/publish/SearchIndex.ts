import { decodeHTML } from 'entities';
import { snippetOf } from '../text/snippet.js';
import { indexed, normalised } from '../text/words.js';
import { Postings } from './Postings.js';
import { partFor, partsName, weights, type PageList, type WordList } from './search-format.js';

const pagesPerPart = 300;
const mostWordParts = 26;
const longestWord = 40;
const weightOf = { title: 8, heading: 3, mostInText: 4 };

/** What is no part of a page's words, and the tags that part no word from the next. */
const unread =
  /<nav class="toc[^]*?<\/nav>|<math\b[^]*?<\/math>|<\/?(?:a|b|code|em|i|mark|span|strong|u)\b[^>]*>/g;

/** Gathers the words of an exported site from its HTML, and so holds nothing that the export keeps back. */
export class SearchIndex {
  readonly #pages: PageList[number][] = [];
  readonly #words = new Postings();
  readonly #wordParts: number;

  constructor(pageCount: number) {
    this.#wordParts = Math.min(Math.floor(pageCount / pagesPerPart) + 1, mostWordParts);
  }

  get partCount(): number {
    return 1 + this.#wordParts;
  }

  add(
    { name, title = name, href }: { name: string; title: string | undefined; href: string },
    html: string,
  ): void {
    const text = textOf(html);
    const found = new Map<string, number>();
    for (const word of wordsOf(text)) {
      found.set(word, Math.min((found.get(word) ?? 0) + 1, weightOf.mostInText));
    }
    const raise = (words: string, by: number): void => {
      for (const word of new Set(wordsOf(words))) found.set(word, (found.get(word) ?? 0) + by);
    };
    raise(textOf(html.match(/<h[1-6]\b[^]*?<\/h[1-6]>/g)?.join('') ?? ''), weightOf.heading);
    raise(
      normalised(`${title} ${name} ${name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')}`),
      weightOf.title,
    );

    const lead = snippetOf(text.slice(0, 2000).replace(/\s+/g, ' ').trim(), [])
      .map((piece) => piece.text)
      .join('');
    const at = this.#pages.push([title, href, lead]) - 1;
    for (const [word, weight] of found) this.#words.add(word, at * weights + weight);
  }

  /** The script of a part. */
  part(number: number): string {
    const content = number === 0 ? JSON.stringify(this.#pages) : this.#wordsIn(number);
    // Not every host says that a script is in UTF-8.
    const json = content.replace(
      /[^ -~]/g,
      (sign) => `\\u${sign.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
    return `(window.${partsName} ??= [])[${number}] = ${json};\n`;
  }

  /** A `WordList` as JSON, which takes far less memory than the list would. */
  #wordsIn(part: number): string {
    const rows = [];
    for (const word of this.#words.words) {
      if (partFor(word, this.#wordParts) !== part) continue;
      const steps = this.#words.of(word).map((value, at, all) => {
        const before = all[at - 1] ?? 0;
        return value - (before - (before % weights));
      });
      rows.push(JSON.stringify([word, steps] satisfies WordList[number]));
    }
    return `[${rows.join()}]`;
  }
}

function textOf(html: string): string {
  return normalised(decodeHTML(html.replace(unread, '').replace(/<[^>]*>/g, ' ')));
}

function wordsOf(text: string): string[] {
  return indexed(text)
    .split(' ')
    .filter(({ length }) => length > 0 && length <= longestWord);
}
