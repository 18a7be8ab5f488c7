import { createRequire } from 'node:module';

import type * as Library from 'htmlparser2';

import { cleanCharacters } from '../../../text/characters.js';
import { OverBudget, type Budget } from '../../Budget.js';

/** What an element holds. */
export type Child = Piece | string;

/** The parser's time for a tag grows with its depth. */
const deepest = 250;

/** An element of pasted HTML. */
export class Piece {
  readonly tag: string;
  readonly attributes: Readonly<Partial<Record<string, string>>>;
  readonly children: Child[];
  #style: Map<string, string> | undefined;

  /** @throws {OverBudget} */
  static read(html: string, budget: Budget): Piece {
    const { Parser } = createRequire(import.meta.url)('htmlparser2') as typeof Library;
    const root = new Piece('div');
    const open = [root];
    new Parser({
      onopentag(tag, attributes) {
        budget.spend('node');
        const piece = new Piece(tag, attributes);
        open.at(-1)?.children.push(piece);
        if (open.push(piece) > deepest) throw new OverBudget();
      },
      onclosetag() {
        if (open.length > 1) open.pop();
      },
      ontext(text) {
        const { children } = open.at(-1) ?? root;
        const last = children.at(-1);
        if (typeof last === 'string') children[children.length - 1] = last + cleanCharacters(text);
        else children.push(cleanCharacters(text));
      },
    }).end(html);
    return root;
  }

  constructor(tag: string, attributes: Piece['attributes'] = {}, children: Child[] = []) {
    this.tag = tag;
    this.attributes = attributes;
    this.children = children;
  }

  /** All its text, as typed. */
  get text(): string {
    return this.children.map((child) => (typeof child === 'string' ? child : child.text)).join('');
  }

  /** An attribute as text that a page can hold. */
  attribute(name: string): string | undefined {
    const value = this.attributes[name];
    return value && cleanCharacters(value).trim();
  }

  /** A property of its `style` attribute, in lower case. */
  style(name: string): string | undefined {
    this.#style ??= new Map(
      (this.attributes.style?.toLowerCase().split(';') ?? []).map((declaration) => {
        const [property = '', value = ''] = declaration.split(':', 2);
        return [property.trim(), value.trim()];
      }),
    );
    return this.#style.get(name);
  }

  /** The first of its classes that a pattern matches. */
  classLike(pattern: RegExp): RegExpExecArray | undefined {
    for (const name of this.attributes.class?.split(/\s+/) ?? []) {
      const match = pattern.exec(name);
      if (match) return match;
    }
    return undefined;
  }

  /** The first element beneath it that passes a test, looking a few levels down. */
  find(test: (piece: Piece) => boolean, levels = 6): Piece | undefined {
    for (const child of levels > 0 ? this.children : []) {
      if (typeof child === 'string') continue;
      const found = test(child) ? child : child.find(test, levels - 1);
      if (found) return found;
    }
    return undefined;
  }
}
