import { caseKey } from '../links/keys.js';
import { Refusal } from '../Refusal.js';
import { groupKey, isEnabled, type Account, type Token, type User } from './account.js';

/** The accounts at one moment, and the ways to find one. */
export class Directory {
  readonly accounts: readonly Account[];
  readonly #byName = new Map<string, Account>();
  readonly #byCase = new Map<string, Account[]>();
  readonly #byToken = new Map<string, { account: Account; token: Token }>();
  readonly #users = new Map<Account, User>();

  constructor(accounts: readonly Account[] = []) {
    this.accounts = accounts;
    for (const account of accounts) {
      this.#byName.set(account.name, account);
      this.#byCase.set(caseKey(account.name), [...this.inAnyCase(account.name), account]);
      for (const token of account.tokens ?? []) this.#byToken.set(token.hash, { account, token });
    }
  }

  get isEmpty(): boolean {
    return this.accounts.length === 0;
  }

  /** Whether someone can log in who can manage the others. */
  get hasAdmin(): boolean {
    return this.accounts.some(
      (account) =>
        account.role === 'admin' && isEnabled(account) && (account.password ?? account.signOn),
    );
  }

  /** The members of each group, by its key. */
  get groups(): Map<string, Account[]> {
    const members = new Map<string, Account[]>();
    for (const account of this.accounts) {
      for (const group of this.userOf(account).groups) {
        members.set(group, [...(members.get(group) ?? []), account]);
      }
    }
    return members;
  }

  named(name: string): Account | undefined {
    return this.#byName.get(name.normalize('NFC'));
  }

  inAnyCase(name: string): readonly Account[] {
    return this.#byCase.get(caseKey(name)) ?? [];
  }

  /** The account of a name; or else the only one with that name in another case, or with that address. */
  find(typed: string): Account | undefined {
    const exact = this.named(typed);
    if (exact) return exact;
    const key = caseKey(typed);
    const found = this.#byCase.get(key) ?? this.#withAddress(key);
    return found.length === 1 ? found[0] : undefined;
  }

  /** Like `find`, but there must be one. */
  existing(typed: string): Account {
    const account = this.find(typed);
    if (!account) throw new Refusal('not_found', `There is no user "${typed}".`);
    return account;
  }

  withToken(hash: string): { account: Account; token: Token } | undefined {
    return this.#byToken.get(hash);
  }

  userOf(account: Account): User {
    const { name, fullName, email, role, groups = [], signOn } = account;
    const user = this.#users.get(account) ?? {
      ...{ name, fullName, email, role },
      groups: [...new Set([...groups, ...(signOn?.groups ?? [])].map(groupKey))].sort(),
      hasTwin: this.inAnyCase(name).length > 1,
    };
    this.#users.set(account, user);
    return user;
  }

  /** Whoever signs on may have any address, and must not get in the way of another's login by it. */
  #withAddress(key: string): Account[] {
    const all = key.includes('@')
      ? this.accounts.filter(({ email }) => caseKey(email) === key)
      : [];
    return all.length > 1 ? all.filter(({ password }) => password) : all;
  }
}
