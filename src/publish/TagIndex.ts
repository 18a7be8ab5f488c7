import { tagKey, tagLineage } from '../markup/index.js';

/** One tag's part of an export's page of tags. */
export interface TagSection<Page> {
  readonly id: string;
  readonly name: string;
  readonly pages: Page[];
}

/** Gathers tags from pages as they are published, so that those of a hidden text are not among them. */
export class TagIndex<Page> {
  readonly #sections = new Map<string, TagSection<Page>>();

  /** The id of a tag's section. */
  static idOf(tag: string): string {
    return `tag:${tagKey(tag).replaceAll(' ', '_')}`;
  }

  add(page: Page, tags: readonly string[]): void {
    for (const name of tags.flatMap(tagLineage)) {
      const id = TagIndex.idOf(name);
      const section = this.#sections.get(id) ?? { id, name, pages: [] };
      if (section.pages.at(-1) !== page) section.pages.push(page);
      this.#sections.set(id, section);
    }
  }

  /** Each tag before those beneath it. */
  get sections(): TagSection<Page>[] {
    const order = ({ id }: TagSection<Page>): string => id.replaceAll('/', '\0');
    return [...this.#sections.values()].sort((a, b) => (order(a) < order(b) ? -1 : 1));
  }
}
