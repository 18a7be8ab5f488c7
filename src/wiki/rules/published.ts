import { barePath } from '../../rights/keys.js';
import type { Wiki } from '../Wiki.js';

/** The wiki as an export shows it: to those whom it lets read, but who are in no group and no rule. */
export function asPublished(wiki: Wiki): Wiki {
  const someone = { name: '', email: '', role: 'reader', groups: [] } as const;
  return wiki.as(wiki.settings.access.read === 'users' ? someone : undefined);
}

/** The paths of the rules that keep something out of an export. */
export function pathsWithheld(wiki: Wiki): string[] {
  const { rights } = asPublished(wiki);
  const { rules = [] } = wiki.settings.access;
  const closing = rules.filter(({ path, read }) => read && !rights.may('read', barePath(path)));
  return [...new Set(closing.map(({ path }) => path))];
}
