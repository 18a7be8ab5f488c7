// Answers for admins. Each comes from the same `Rights` that decide, and so cannot differ from what happens.

import { groupKey, isEnabled, type Account, type User } from '../../accounts/account.js';
import type { Directory } from '../../accounts/Directory.js';
import { identityOf, nameAt } from '../../catalog/identity.js';
import { pagedByOffset, type Paged, type Window } from '../../catalog/paging.js';
import { entriesOf, type Right } from '../../config/access.js';
import { caseKey } from '../../links/keys.js';
import { covers, inWords } from '../../rights/audience.js';
import { barePath, keysOfPath, ruleKey } from '../../rights/keys.js';
import type { Rights } from '../../rights/Rights.js';
import { inSlices } from '../../support/batches.js';
import { countBeneath, listPages, type Listed } from '../find/listing.js';
import { resolveFile } from '../look-up.js';
import { offersGit } from '../sync/transfer.js';
import type { Wiki } from '../Wiki.js';

/** What someone may do at a path. */
export type Verdict = { readonly label: string } & Record<Right, boolean>;

/** Who can see a page or folder. */
export interface Readers {
  readonly path: string;
  readonly exists: boolean;
  /** The path of the longest rule above it, or `''`. */
  readonly ruledPath: string;
  readonly readers: string;
  readonly stranger: Verdict;
  /** The accounts that can read it, and how many others there are. */
  readonly people: readonly Verdict[];
  readonly others: number;
}

/** What someone can see. */
export interface Seen extends Paged<Listed> {
  /** At the root, and at the path of each rule. */
  readonly verdicts: readonly Verdict[];
  readonly pageCount: number;
  readonly allPages: number;
  readonly mayClone: boolean;
}

/** A group that has members, or that a rule names. */
export interface Group {
  readonly name: string;
  /** Those whom an admin has put in it, and those whom their sign-on has. */
  readonly members: readonly string[];
  readonly signedOn: readonly string[];
  readonly paths: readonly string[];
}

/** "Who can see this page?" */
export async function whoSees(wiki: Wiki, directory: Directory, typed: string): Promise<Readers> {
  const file = resolveFile(await wiki.tables(), identityOf(barePath(typed)));
  const path = file ? nameAt(file.path) : barePath(typed);
  const { rules } = wiki.rights;
  const verdicts = await inSlices(directory.accounts.filter(isEnabled), (account) =>
    verdictOf(account.name, wiki.as(directory.userOf(account)).rights, path),
  );
  const people = verdicts.filter(({ read }) => read);
  return {
    ...{ path, people },
    exists: file !== undefined || (await countBeneath(wiki, path)) > 0,
    ruledPath: rules.ruledPathOf(identityOf(path).name),
    readers: inWords(rules.audience('read', ruleKey(path))),
    stranger: verdictOf('Not logged in', wiki.as(undefined).rights, path),
    others: directory.accounts.length - people.length,
  };
}

/** "What can this person see?" */
export async function seenBy(wiki: Wiki, user: User | undefined, window: Window): Promise<Seen> {
  const theirs = wiki.as(user);
  const paths = new Set([
    '',
    ...(wiki.settings.access.rules ?? []).map(({ path }) => barePath(path)).sort(),
  ]);
  return {
    ...(await listPages(theirs, window)),
    verdicts: [...paths].map((path) =>
      verdictOf(path || 'The rest of the wiki', theirs.rights, path),
    ),
    pageCount: await countBeneath(theirs, ''),
    allPages: await countBeneath(wiki, ''),
    mayClone: offersGit(wiki) && !theirs.rights.sight,
  };
}

/** A sentence on each rule that has no page or file under it, as after a slip in its path. */
export async function idleRules(wiki: Wiki): Promise<string[]> {
  const { files } = await wiki.tables();
  return (wiki.settings.access.rules ?? [])
    .filter(({ path }) => !keysOfPath(path).some((key) => files.hasAnyUnder(key)))
    .slice(0, 10)
    .map(
      ({ path }) =>
        `Nothing is under the rule for "${path}" at present. If that is not meant, check its spelling.`,
    );
}

/** Who can read a page, in words, if a rule keeps out some who can read the rest. */
export function restrictionOn({ rights: { rules } }: Wiki, name: string): string | undefined {
  if (rules.areUniform) return undefined;
  const readers = rules.audience('read', ruleKey(name));
  return covers(readers, [[rules.access.read]]) ? undefined : inWords(readers);
}

/** The groups, by name. */
export function groupsOf({ settings }: Wiki, directory: Directory): Group[] {
  const { groups } = directory;
  const paths = new Map<string, Set<string>>();
  for (const rule of settings.access.rules ?? []) {
    for (const key of entriesOf(rule)
      .filter((entry) => entry.startsWith('@'))
      .map(groupKey)) {
      paths.set(key, (paths.get(key) ?? new Set<string>()).add(rule.path));
    }
  }
  return [...new Set([...groups.keys(), ...paths.keys()])].sort().map((name) => {
    const among = (own: (account: Account) => readonly string[] | undefined): string[] =>
      (groups.get(name) ?? [])
        .filter((each) => own(each)?.map(groupKey).includes(name))
        .map((each) => each.name);
    return {
      name,
      members: among((account) => account.groups),
      signedOn: among((account) => account.signOn?.groups),
      paths: [...(paths.get(name) ?? [])],
    };
  });
}

/** The accounts with some text in a name, an address, a role or a group, by name. */
export function accountsMatching(
  directory: Directory,
  typed: string,
  window: Window,
): Paged<Account> {
  const wanted = caseKey(typed.trim());
  const found = directory.accounts
    .filter((account) => {
      const { name, fullName, email, role, groups } = directory.userOf(account);
      return caseKey(
        [name, fullName, email, role, ...groups.map((group) => `@${group}`)].join('\n'),
      ).includes(wanted);
    })
    .sort((a, b) => (caseKey(a.name) < caseKey(b.name) ? -1 : 1));
  return pagedByOffset(window, ({ offset, limit }) => found.slice(offset, offset + limit));
}

function verdictOf(label: string, rights: Rights, path: string): Verdict {
  const may = (right: Right): boolean => rights.may(right, path);
  return { label, read: may('read'), propose: may('propose'), write: may('write') };
}
