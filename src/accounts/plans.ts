// The changes that can be made to accounts, from the browser and the command line alike.

import { caseKey } from '../links/keys.js';
import { Refusal } from '../Refusal.js';
import { groupKey, type Account } from './account.js';
import { Directory } from './Directory.js';
import type { AccountPlan } from './users-file.js';

/** What an admin can set. */
export type Details = Pick<Account, 'fullName' | 'email' | 'role' | 'groups' | 'disabled'>;

/** Adds an account. */
export function adding(account: Account): AccountPlan {
  return (directory) => {
    const { name, role, groups = [] } = account;
    const [twin] = directory.inAnyCase(name);
    if (twin) throw new Refusal('exists', `There is a user "${twin.name}" already.`);
    checkFullName(directory, account);
    const where = groups.length > 0 ? `, in ${groups.join(', ')}` : '';
    return [{ name, account, what: `Added ${name} as ${role}${where}.` }];
  };
}

/** Removes one, with its tokens. */
export function removing(typed: string): AccountPlan {
  return (directory) => {
    const { name } = directory.existing(typed);
    return [{ name, account: undefined, what: `Removed ${name}.` }];
  };
}

/** Changes some of its details. */
export function editing(typed: string, details: Partial<Details>): AccountPlan {
  return (directory) => {
    const old = directory.existing(typed);
    const { name } = old;
    const account = { ...old, ...details };
    const shown = (value: Details[keyof Details]): string =>
      [value ?? []].flat().join(', ') || 'none';
    const differences = (Object.keys(details) as (keyof Details)[])
      .filter((key) => shown(old[key]) !== shown(account[key]))
      .map(
        (key) =>
          `${key === 'fullName' ? 'full name' : key} from ${shown(old[key])} to ${shown(account[key])}`,
      );
    if (differences.length === 0) return [];
    if (account.fullName && account.fullName !== old.fullName) checkFullName(directory, account);
    return [{ name, account, what: `Changed ${name}: ${differences.join('; ')}.` }];
  };
}

/** Makes just these accounts the members of a group. */
export function settingMembers(group: string, members: readonly string[]): AccountPlan {
  return (directory) => {
    const wanted = new Set(members.map((name) => directory.existing(name)));
    return directory.accounts.flatMap((account) => {
      const { name, groups = [] } = account;
      const others = groups.filter((each) => groupKey(each) !== groupKey(group));
      if (wanted.has(account) === others.length < groups.length) return [];
      return editing(name, {
        groups: groupList(wanted.has(account) ? [...others, group] : others),
      })(directory);
    });
  };
}

/** Sets a password, given its hash. That ends the account's logins, and voids its link. */
export function settingPassword(typed: string, password: string): AccountPlan {
  return (directory) => {
    const old = directory.existing(typed);
    const what = `${old.password ? 'Changed the' : 'Set the first'} password of ${old.name}.`;
    return [{ name: old.name, account: { ...old, password, link: undefined }, what }];
  };
}

/** The same plan, unless it would leave nobody who can manage the accounts. */
export function keepingAnAdmin(plan: AccountPlan): AccountPlan {
  return (directory) => {
    const changes = plan(directory);
    const changed = new Map(changes.map(({ name, account }) => [name, account]));
    const after = directory.accounts.flatMap((each) =>
      changed.has(each.name) ? (changed.get(each.name) ?? []) : each,
    );
    if (!directory.hasAdmin || new Directory(after).hasAdmin) return changes;
    throw new Refusal('conflict', 'That would lock out the last admin. Make another admin first.');
  };
}

/** Groups as they were typed, as the file takes them. */
export function groupList(typed: readonly string[]): string[] | undefined {
  const groups = typed.map((group) => group.trim().replace(/^@/, '')).filter(Boolean);
  const distinct = [...new Map(groups.map((group) => [groupKey(group), group])).values()];
  return distinct.length > 0 ? distinct : undefined;
}

/** Whether history would show another account by the same name as this one. */
export function hasNamesake(
  { accounts }: Directory,
  { name, fullName = name }: Pick<Account, 'name' | 'fullName'>,
): boolean {
  const isCalledSo = (other: Account): boolean =>
    [other.name, other.fullName ?? other.name].map(caseKey).includes(caseKey(fullName));
  return accounts.some((other) => other.name !== name && isCalledSo(other));
}

function checkFullName(directory: Directory, account: Account): void {
  if (!hasNamesake(directory, account)) return;
  const shown = account.fullName ?? account.name;
  throw new Refusal('exists', `"${shown}" is the name of another account.`);
}
