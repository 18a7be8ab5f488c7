import { identityOf } from '../../catalog/identity.js';
import { escapeText, pageLink, uploadLink, type LinkingPage } from '../../markup/index.js';

const deepestList = { pwp: 3, md: 12 };

/** Writes wiki text in the markup of the page that will hold it. Its blocks take wiki text. */
export class Composer {
  readonly #page: LinkingPage;
  readonly #isPwp: boolean;

  constructor(page: LinkingPage) {
    this.#page = page;
    this.#isPwp = page.format === 'pwp';
  }

  /** Text that no rule will touch. */
  plain(text: string): string {
    return escapeText(text, this.#page.format);
  }

  /** A link to a page or upload. */
  link(fullName: string, label?: string): string {
    const { kind, name } = identityOf(fullName);
    return (kind === 'page' ? pageLink : uploadLink)(name, this.#page, label);
  }

  emphasis(text: string): string {
    return this.#isPwp ? `''${text}''` : `*${text}*`;
  }

  strong(text: string): string {
    return this.#isPwp ? `'''${text}'''` : `**${text}**`;
  }

  heading(text: string): string {
    return `${this.#isPwp ? '==' : '##'} ${text}\n`;
  }

  /** A list item at a depth from 0. Below the markup's deepest level, dashes show the rest. */
  item(text: string, depth = 0): string {
    const level = Math.min(depth, deepestList[this.#page.format] - 1);
    const marker = this.#isPwp ? '*'.repeat(level + 1) : `${'  '.repeat(level)}-`;
    return `${marker} ${'– '.repeat(Math.min(depth - level, 20))}${text}\n`;
  }

  /** PWP text that starts deep in a list, under items that stand for the ones cut off above it. */
  continued(text: string): string {
    const levels = text.search(/[^*]/);
    return Array.from({ length: levels - 1 }, (_, depth) => this.item('…', depth)).join('') + text;
  }

  /** The start of a line that explains a term. In Markdown it is an item, which every tool can show. */
  term(term: string): string {
    return this.#isPwp ? `;${term}:` : `- **${term}**: `;
  }

  table(header: readonly string[], rows: readonly (readonly string[])[]): string {
    const lines = this.#isPwp
      ? [`||- ${header.join(' -||- ')} -||`, ...rows.map((row) => `|| ${row.join(' || ')} ||`)]
      : [header, header.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`);
    return `${lines.join('\n')}\n`;
  }
}
