// Word's lists are paragraphs, each with its level in a style and its bullet as text. Its web version
// and Google Docs write real lists, but may leave the nesting to an attribute.

import { Piece, type Child } from './Piece.js';

interface Entry {
  readonly item: Piece;
  readonly level: number;
  readonly tag: string;
  readonly start: string | undefined;
}

/** The same children, with such runs of items made nested lists. */
export function withLists(children: readonly Child[]): Child[] {
  const result: Child[] = [];
  let open: { level: number; list: Piece }[] = [];
  for (const child of children) {
    const entries = typeof child === 'string' ? undefined : entriesIn(child);
    if (!entries && open.length > 0 && typeof child === 'string' && child.trim() === '') continue;
    if (!entries) {
      result.push(child);
      open = [];
    }
    for (const { item, level, tag, start } of entries ?? []) {
      const goesOn = open.find((each) => each.level === level && each.list.tag === tag);
      open = open.filter((each) => each.level < level);
      const list = goesOn?.list ?? new Piece(tag, { start });
      if (!goesOn) (open.at(-1)?.list.children ?? result).push(list);
      list.children.push(item);
      open.push({ level, list });
    }
  }
  return result;
}

/** Whether an element is the bullet or number that Word writes for programs that know no lists. */
export function isWordsBullet(piece: Piece): boolean {
  return piece.style('mso-list') === 'ignore';
}

function entriesIn(piece: Piece): Entry[] | undefined {
  const level = /level(\d)/.exec(piece.style('mso-list') ?? '')?.[1];
  if (level !== undefined && piece.tag === 'p') {
    const bullet = piece.find(isWordsBullet)?.text.trim() ?? '';
    const tag = /^\(?[\da-z.]+[.)]$|^\d/i.test(bullet) ? 'ol' : 'ul';
    const item = new Piece('li', {}, piece.children);
    return [{ item, level: Number(level), tag, start: /^\d+(?=\D*$)/.exec(bullet)?.[0] }];
  }

  const list = piece.classLike(/^ListContainerWrapper$/) ? piece.find(isList, 1) : piece;
  const items = list && isList(list) ? list.children.filter((child) => child instanceof Piece) : [];
  const levelOf = ({ attributes }: Piece): number =>
    Number(attributes['data-aria-level'] ?? attributes['aria-level']);
  if (!list || items.length === 0 || !items.every((item) => levelOf(item) > 0)) return undefined;
  const { tag, attributes } = list;
  return items.map((item) => ({ item, level: levelOf(item), tag, start: attributes.start }));
}

function isList({ tag }: Piece): boolean {
  return tag === 'ul' || tag === 'ol';
}
