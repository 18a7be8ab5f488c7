// PWP records when a text was replaced or erased, so each was written when the one before it ended.
import type { Item, Revision } from '../reading/Items.js';
import type { SourceFile } from '../reading/SourceFile.js';

/** A page or upload takes a file's content, or with no `file` is erased. */
export interface Event {
  readonly item: Item;
  readonly file: SourceFile | undefined;
  /** In seconds since 1970. */
  readonly date: number;
}

/** All that happened to these items, oldest first. */
export function timeline(items: readonly Item[]): Event[] {
  // The sort is stable, so one item's events of the same second stay in order.
  return items.flatMap(eventsOf).sort((a, b) => a.date - b.date);
}

function eventsOf(item: Item): Event[] {
  const events: Event[] = [];
  const add = (file: SourceFile | undefined, date: number): void => {
    // File times are easily disturbed, and must not change the order.
    events.push({ item, file, date: Math.max(date, events.at(-1)?.date ?? 0) });
  };

  const past = pastOf(item);
  let begun: number | undefined;
  for (const revision of past) {
    const { file, replaced } = revision;
    add(file, begun ?? Math.min(file.modified, replaced));
    const isErasure = file === item.erased || (!item.current && revision === past.at(-1));
    if (isErasure) add(undefined, replaced);
    begun = isErasure ? undefined : replaced;
  }
  if (item.current) add(item.current, Math.max(item.current.modified, begun ?? 0));
  return events;
}

/** A name can be erased and used again. If it was not, the copy in the trash is the last. */
function pastOf({ current, erased, revisions }: Item): Revision[] {
  const inOrder = (all: Revision[]): Revision[] => all.toSorted((a, b) => a.replaced - b.replaced);
  if (!erased) return inOrder(revisions);
  const trashed = { file: erased, replaced: erased.modified };
  return current ? inOrder([...revisions, trashed]) : [...inOrder(revisions), trashed];
}
