import { z } from 'zod';
import { rights, roles, type Right, type Role } from '../config/access.js';
import { filled } from '../config/kinds.js';
import { caseKey } from '../links/keys.js';
import { Refusal } from '../Refusal.js';
import { hashPattern } from './password.js';

/** Someone who is asking, as far as rights and commits need to know. */
export interface User {
  readonly name: string;
  /** What their commits call them, if not that. */
  readonly fullName?: string | undefined;
  readonly email: string;
  readonly role: Role;
  /** As `groupKey` spells them. */
  readonly groups: readonly string[];
  /** Whether another's name differs only in case. A rule must then spell theirs exactly. */
  readonly hasTwin?: boolean;
  /** Of the token that they sent, if they sent one. */
  readonly scope?: Right;
}

const digest = filled.regex(/^[\da-f]{64}$/, { error: 'must be a hash that the wiki wrote' });
const moment = z.iso.datetime({ error: 'must be a time such as 2026-12-31T23:59:59Z' });
const groups = z.array(
  filled.regex(/^[^,\p{Cc}]{1,200}$/u, {
    error: 'must be up to 200 characters each, without commas',
  }),
  { error: 'must be a list such as [hr, legal]' },
);

const token = z.strictObject(
  {
    hash: digest,
    scope: z.enum(rights, { error: `must have one of the scopes ${rights.join(', ')}` }),
    label: filled
      .regex(/^\P{Cc}{1,200}$/u, { error: 'must have labels of one short line' })
      .optional(),
    created: moment,
    expires: moment.optional(),
  },
  { error: 'must be as pwp token add writes them' },
);

const fields = {
  /** Angle brackets would end it in a commit. */
  fullName: filled
    .regex(/^[^<>\p{Cc}]{1,100}$/u, { error: 'takes up to 100 characters, without < >' })
    .optional(),
  email: z
    .string({ error: 'must be given' })
    .regex(/^[^\s<>@]+@[^\s<>]+$/, { error: 'must be an address such as ada@example.com' }),
  role: z.enum(roles, { error: `must be one of: ${roles.join(', ')}` }),
  groups: groups.optional(),
  password: filled.regex(hashPattern, { error: 'must be a hash from pwp user passwd' }).optional(),
  disabled: z.enum(['true', 'false'], { error: 'must be true or false' }).optional(),
  /** Who they are to the sign-on provider, and the groups that it named at their last login. */
  signOn: z.strictObject({ issuer: filled, subject: filled, groups: groups.optional() }).optional(),
  /** An invitation, or a link to set a new password. */
  link: z.strictObject({ hash: digest, expires: moment }).optional(),
  tokens: z.array(token, { error: 'must be a list' }).optional(),
};

/** What the users file holds under a name. */
export const detailsSchema = z.strictObject(fields, {
  error: `must hold just ${Object.keys(fields).join(', ')}`,
});

/** A colon would end the name in HTTP Basic, and angle brackets would end it in a commit. */
export const nameSchema = z.string().regex(/^(?!\s|__proto__$)[^:<>\p{Cc}]{1,100}(?<!\s)$/u);

/** An entry of the users file. */
export type Account = Readonly<z.output<typeof detailsSchema> & { name: string }>;

/** What is kept of a token. */
export type Token = Readonly<z.output<typeof token>>;

/** Equal for all the ways to write one group. */
export function groupKey(group: string): string {
  return caseKey(group.trim().replace(/^@/, ''));
}

/** Whether an account may be used. */
export function isEnabled({ disabled }: Account): boolean {
  return disabled !== 'true';
}

/** The account, once someone has proved that it is theirs. Refuses one that is disabled. */
export function enabled(account: Account): Account {
  if (isEnabled(account)) return account;
  throw new Refusal('unauthorized', `The account ${account.name} is disabled. Ask an admin.`);
}

/** The author of a user's commits. */
export function signatureOf({ name, fullName = name, email }: User): {
  name: string;
  email: string;
} {
  return { name: fullName, email };
}
