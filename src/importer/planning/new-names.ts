// A new name follows from the old one alone, so that an old address can be redirected without any
// record of the import. That is why a clash is settled by a hash, and not by counting.
import { createHash } from 'node:crypto';
import { extname } from 'node:path';
import { fullNameOf } from '../../links/claims.js';
import { caseKey } from '../../links/keys.js';
import { problemWith } from '../../wiki/edit/new-name.js';
import type { Item } from '../reading/Items.js';

/** A page or upload as PWP knew it. */
export type OldName = Pick<Item, 'kind' | 'name'>;

const unfitCharacter = /[\\/:*?"<>|[\]#\p{Cc}\p{Cs}\p{Co}\u2028\u2029]|^[. ]|[. ]$/gu;

/** With a hash and an ending, this is within the limit for a name. */
const maxStemBytes = 170;

/** The name that an item gets unless another has it: its own, if the wiki allows that. */
export function plainName(old: OldName): string {
  const mended = old.name.replace(unfitCharacter, '-');
  const candidates = [
    // A slash would make a folder.
    old.name.replaceAll('/', '-'),
    mended,
    // Windows keeps `NUL`, `nul.txt` and `report~1` for itself.
    mended.replace(/~(?=\d+$)/, '-'),
    mended.replace(/\.|$/, '-$&'),
  ];
  return candidates.find((name) => isFit(old, name)) ?? distinctName(old);
}

/** The name that an item gets if its plain name is taken or too long. */
export function distinctName(old: OldName, attempt = 0): string {
  const hash = createHash('sha256').update(`${attempt} ${old.name}`).digest('hex').slice(0, 6);
  const mended = old.name.replace(unfitCharacter, '-');
  const ending = old.kind === 'upload' ? (/^\.\w{1,16}$/.exec(extname(mended))?.[0] ?? '') : '';
  const stem = mended.slice(0, mended.length - ending.length);
  const { read } = new TextEncoder().encodeInto(stem, new Uint8Array(maxStemBytes));
  const tail = `-${hash}${ending}`;
  const short = stem.slice(0, read);
  const candidates = [short + tail, short.replaceAll('.', '-') + tail];
  return candidates.find((name) => isFit(old, name)) ?? old.kind + tail;
}

/** Gives every item a name that the wiki allows, and that no other has in any case. */
export function assignNames(items: readonly Item[]): Map<Item, string> {
  const names = new Map<Item, string>();
  const taken = new Set<string>();
  const claim = (item: Item, name: string): void => {
    const key = caseKey(fullNameOf({ kind: item.kind, name }));
    if (taken.has(key)) return;
    taken.add(key);
    names.set(item, name);
  };

  // First come those that can keep their names, and among them those that are not erased.
  const rank = (item: Item): number =>
    (plainName(item) === item.name ? 0 : 2) + (item.current ? 0 : 1);
  const ranked = items.map((item) => ({ item, rank: rank(item) })).sort((a, b) => a.rank - b.rank);
  for (const { item } of ranked) claim(item, plainName(item));
  for (const { item } of ranked) {
    for (let attempt = 0; !names.has(item); attempt++) claim(item, distinctName(item, attempt));
  }
  return names;
}

function isFit({ kind }: OldName, name: string): boolean {
  return problemWith({ kind, name }) === undefined;
}
