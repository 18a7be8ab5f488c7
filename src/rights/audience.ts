import { groupKey, type User } from '../accounts/account.js';
import { caseKey } from '../links/keys.js';

/**
 * Who has a right somewhere: whoever is on every one of these lists. There are several where two rules
 * name one path, so that neither can open what the other closes.
 */
export type Audience = readonly (readonly string[])[];

/** Whether someone is in an audience. `undefined` is someone who is not logged in. */
export function includes(audience: Audience, user: User | undefined): boolean {
  return audience.every((list) => list.some((entry) => stands(entry, user)));
}

/** Whether one entry of a list stands for someone. */
export function stands(entry: string, user: User | undefined): boolean {
  if (entry === 'anyone') return true;
  if (!user) return false;
  if (entry === 'users') return true;
  if (entry.startsWith('@')) return user.groups.includes(groupKey(entry));
  return user.hasTwin
    ? entry.normalize('NFC') === user.name
    : caseKey(entry) === caseKey(user.name);
}

/** Whether everyone in the second audience is in the first, whoever the groups hold. */
export function covers(audience: Audience, other: Audience): boolean {
  const takes = (list: readonly string[], entry: string): boolean =>
    list.includes(entry) ||
    list.includes('anyone') ||
    (entry !== 'anyone' && list.includes('users'));
  return audience.every((list) => other.some((own) => own.every((entry) => takes(list, entry))));
}

/** An audience in words. */
export function inWords(audience: Audience): string {
  const lists = audience.filter((list) => !list.includes('anyone'));
  const named = lists.filter((list) => !list.includes('users'));
  if (named.length === 0) return lists.length === 0 ? 'anyone' : 'everyone who is logged in';
  if (named.some((list) => list.length === 0)) return 'admins only';
  return named.map((list) => list.join(', ')).join(' and also ');
}
