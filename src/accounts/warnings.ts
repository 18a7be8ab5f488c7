import { entriesOf, everybody } from '../config/access.js';
import type { Settings } from '../config/settings.js';
import { groupKey } from './account.js';
import type { Directory } from './Directory.js';

const mostShown = 10;

/** Where the settings and the accounts, taken together, do not do what an admin would think. */
export function accessWarnings({ access, oidc, proxy }: Settings, directory: Directory): string[] {
  const hasUsers = !directory.isEmpty || oidc.issuer !== undefined;
  const isLeftOpen = hasUsers && access.read === 'anyone' && access.write === undefined;
  const { groups } = directory;
  // Behind a proxy, people have names without having accounts.
  const isKnown = (entry: string): boolean =>
    entry.startsWith('@')
      ? groups.has(groupKey(entry))
      : everybody.includes(entry) ||
        proxy.userHeader !== undefined ||
        directory.inAnyCase(entry).length > 0;
  const unknown = (access.rules ?? []).flatMap((rule) =>
    [...new Set(entriesOf(rule))]
      .filter((entry) => !isKnown(entry))
      .map((entry) => {
        const what = entry.startsWith('@') ? 'a group without members' : 'who has no account';
        const advice =
          !entry.startsWith('@') && groups.has(groupKey(entry))
            ? `For the group, write @${entry}.`
            : 'That gives nobody anything.';
        return `The rule for "${rule.path}" names ${entry}, ${what}. ${advice}`;
      }),
  );
  const entries = new Set(access.rules?.flatMap(entriesOf));
  const mistakable = directory.accounts
    .filter(({ name }) => entries.has(name) && (everybody.includes(name) || name.startsWith('@')))
    .map(
      ({ name }) =>
        `In the rules, "${name}" does not mean just the account of that name. To give it rights, put it in a group.`,
    );
  return [
    ...(isLeftOpen
      ? [
          'Anyone can still change this wiki without logging in. To end that, set access.write to users.',
        ]
      : []),
    ...mistakable,
    ...unknown.slice(0, mostShown),
  ];
}
