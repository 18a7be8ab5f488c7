// The three reports that read `%%name:field:...%%` markers. docs/using.md describes the fields.
import type { Composer } from './Composer.js';

/** Gives one entry's wiki text. Only those on a screen are asked, and told if they begin or end it. */
export type Entry = (place: { isFirst: boolean; isLast: boolean }) => string;

/** A page with the fields of its marker. */
export interface Marked {
  readonly name: string;
  readonly fields: readonly string[];
}

/** What a report is made from, and where it notes what is wrong. */
export interface Material {
  readonly pages: readonly Marked[];
  readonly composer: Composer;
  readonly compare: (a: string, b: string) => number;
  /** The real name of the page that a field names. */
  readonly resolve: (name: string) => string | undefined;
  readonly complain: (page: string, problem: string) => void;
}

interface Chapter {
  readonly name: string;
  readonly text: string;
  readonly predecessor: string | undefined;
  readonly isBeneath: boolean;
}

/** `%%name:predecessor:level:text%%` */
export function contents(material: Material): Entry[] {
  const { composer, complain } = material;
  const chapters = new Map(chaptersOf(material).map((chapter) => [chapter.name, chapter]));
  const followers = new Map<string | undefined, Chapter[]>();
  for (const chapter of chapters.values()) append(followers, chapter.predecessor, chapter);

  // A stack, since a book is a chain of thousands. What is to come first goes on last.
  const stack = (followers.get(undefined) ?? [])
    .map((chapter) => ({ chapter, depth: 0 }))
    .reverse();
  const unplaced = new Map(chapters);
  const entries: Entry[] = [];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { chapter, depth } = top;
    unplaced.delete(chapter.name);
    entries.push(() =>
      composer.item(composer.link(chapter.name, chapter.text || undefined), depth),
    );
    const next = (followers.get(chapter.name) ?? [])
      .toSorted((a, b) => Number(b.isBeneath) - Number(a.isBeneath))
      .map((follower) => ({ chapter: follower, depth: depth + Number(follower.isBeneath) }));
    stack.push(...next.reverse());
  }

  const inCycles = cyclesIn(unplaced);
  for (const { name, predecessor = '' } of unplaced.values()) {
    if (inCycles.has(name)) {
      complain(name, `is in a cycle: its predecessor "${predecessor}" leads back to it`);
    } else complain(name, `is unreachable: its predecessor "${predecessor}" is not in the outline`);
  }
  return entries;
}

/** `%%name:key1:key2:...%%`. An entry is one page under one key, since a key may have thousands. */
export function keywordIndex({ pages, composer, compare, complain }: Material): Entry[] {
  const index = new Map<string, string[]>();
  for (const { name, fields } of pages) {
    const keys = fields.map((field) => field.trim()).filter(Boolean);
    if (keys.length === 0) complain(name, 'has a malformed marker: it names no keyword');
    for (const key of keys) if (index.get(key)?.at(-1) !== name) append(index, key, name);
  }
  return [...index]
    .sort(([a], [b]) => compare(a, b))
    .flatMap(([key, names]) =>
      names.map((name, at): Entry => ({ isFirst, isLast }) => {
        const start = isFirst || at === 0 ? composer.term(composer.plain(key)) : ', ';
        return start + composer.link(name) + (isLast || at === names.length - 1 ? '\n' : '');
      }),
    );
}

/** `%%name:title:sort:teaser%%` */
export function trailMap({ pages, composer, compare, complain }: Material): Entry[] {
  const stops = pages.flatMap(({ name, fields }) => {
    const [title = '', sort, ...teaser] = fields;
    if (sort !== undefined && teaser.length > 0) {
      return {
        name,
        title: title.trim() || name,
        sort: sort.trim(),
        teaser: teaser.join(':').trim(),
      };
    }
    complain(name, 'has a malformed marker: it needs a title, a sort field and a teaser');
    return [];
  });
  return stops
    .sort((a, b) => compare(a.sort, b.sort))
    .map(({ name, title, teaser }) => ({ isFirst }) => {
      const heading = (isFirst ? '' : '\n') + composer.heading(composer.plain(title));
      return `${heading}\n${teaser}\n\n${composer.link(name)}\n`;
    });
}

function chaptersOf({ pages, resolve, complain }: Material): Chapter[] {
  return pages.flatMap(({ name, fields }) => {
    const [before = '', level = ''] = fields.map((field) => field.trim());
    if (level === '0' || level === '1' || (level === '' && before === '')) {
      const predecessor = before === '' ? undefined : (resolve(before) ?? before);
      return {
        name,
        text: fields.slice(2).join(':').trim(),
        predecessor,
        isBeneath: level === '1',
      };
    }
    complain(name, 'has a malformed marker: its level must be 0 or 1');
    return [];
  });
}

function cyclesIn(chapters: ReadonlyMap<string, Chapter>): Set<string> {
  const seen = new Set<string>();
  const inCycles = new Set<string>();
  for (const start of chapters.values()) {
    const path: string[] = [];
    let chapter: Chapter | undefined = start;
    for (; chapter && !seen.has(chapter.name); chapter = chapters.get(chapter.predecessor ?? '')) {
      seen.add(chapter.name);
      path.push(chapter.name);
    }
    const loop = chapter ? path.indexOf(chapter.name) : -1;
    for (const name of loop < 0 ? [] : path.slice(loop)) inCycles.add(name);
  }
  return inCycles;
}

function append<K, V>(lists: Map<K, V[]>, key: K, value: V): void {
  const list = lists.get(key) ?? [];
  list.push(value);
  lists.set(key, list);
}
