// An account belongs to an issuer and a subject. Names and addresses are whatever the provider lets its
// users type, so they never lead to an account that exists, nor to a name that a rule has given rights.

import { isDeepStrictEqual } from 'node:util';
import { entriesOf, everybody, type Access } from '../config/access.js';
import type { Settings } from '../config/settings.js';
import { caseKey } from '../links/keys.js';
import { Refusal } from '../Refusal.js';
import { detailsSchema, type Account } from './account.js';
import type { Directory } from './Directory.js';
import { groupList, hasNamesake } from './plans.js';
import type { Vouched } from './Provider.js';
import type { AccountPlan } from './users-file.js';

/** The account that belongs to someone. */
export function accountSignedOn(
  { accounts }: Directory,
  { issuer, subject }: Vouched,
): Account | undefined {
  return accounts.find(({ signOn }) => signOn?.issuer === issuer && signOn.subject === subject);
}

/** Makes someone's account at their first login, and at later ones follows their groups. */
export function signingOn(claims: Vouched, settings: Settings): AccountPlan {
  return (directory) => {
    const signOn = signOnOf(claims);
    const known = accountSignedOn(directory, claims);
    const groups = signOn.groups?.join(', ') ?? 'none';
    if (known) {
      const what = `The sign-on groups of ${known.name} are now: ${groups}.`;
      const isSame = isDeepStrictEqual(known.signOn?.groups, signOn.groups);
      return isSame ? [] : [{ name: known.name, account: { ...known, signOn }, what }];
    }
    const { role } = settings.oidc;
    const name = freeName(claims, directory, settings.access);
    const { fullName, email } = detailsSchema.shape;
    const account = {
      name,
      fullName:
        directory.find(claims.fullName ?? '') ||
        hasNamesake(directory, { name, fullName: claims.fullName })
          ? undefined
          : fullName.safeParse(claims.fullName).data,
      email: email.safeParse(claims.email).data ?? `${name}@pwp.invalid`,
      ...{ role, signOn },
    };
    return [
      { name, account, what: `Added ${name} as ${role}, with the sign-on groups: ${groups}.` },
    ];
  };
}

/** Ties the account of someone who is logged in to their sign-on. */
export function connecting(user: string, claims: Vouched): AccountPlan {
  return (directory) => {
    const account = { ...directory.existing(user), signOn: signOnOf(claims) };
    const { name } = account;
    const owner = accountSignedOn(directory, claims)?.name ?? name;
    if (owner === name) return [{ name, account, what: `Connected ${name} to a sign-on.` }];
    throw new Refusal(
      'exists',
      `That sign-on belongs to the account ${owner}. An admin can remove that one.`,
    );
  };
}

function signOnOf({ issuer, subject, groups }: Vouched): NonNullable<Account['signOn']> {
  // Keycloak writes a group as its path.
  const names = groups.map((group) => group.replace(/^\//, ''));
  const fit = names.filter((group) => detailsSchema.shape.groups.safeParse([group]).success);
  return { issuer, subject, groups: groupList(fit.sort()) };
}

function freeName(claims: Vouched, directory: Directory, { rules = [] }: Access): string {
  const reserved = new Set([...everybody, ...rules.flatMap(entriesOf).map(caseKey)]);
  const wish = claims.userName ?? claims.email ?? claims.fullName ?? claims.subject;
  const letters =
    wish
      .normalize('NFC')
      .replace(/@.*/s, '')
      .match(/[\p{L}\p{M}\p{N}._-]/gu) ?? [];
  const stem = letters.slice(0, 40).join('').replace(/^_+/, '') || 'user';
  for (let number = 1; ; number++) {
    const name = number === 1 ? stem : `${stem}-${number}`;
    const isTaken = directory.named(name) !== undefined || hasNamesake(directory, { name });
    if (!isTaken && !reserved.has(caseKey(name))) return name;
  }
}
