import type { z } from 'zod';
import { filled, list, oneOf, section, text } from './kinds.js';

/** What a user may do: read; also write; also manage the wiki. */
export const roles = ['reader', 'editor', 'admin'] as const;

/** One of `roles`. */
export type Role = (typeof roles)[number];

/** What a rule can give, and what a token can be good for. Each scope includes those before it. */
export const rights = ['read', 'propose', 'write'] as const;

/** One of `rights`. */
export type Right = (typeof rights)[number];

const people = list(filled, "[users], ['@hr', ada] or []").optional();

/** A rule whose path could match nothing would leave open what it was meant to close. */
const path = text.refine(
  (typed) => !/[*\\\p{Cc}]|\/\/|(?:^|\/)\.\.?(?:\/|$)|\s\/|\/\s/u.test(typed.replace(/^\.\//, '')),
  { error: 'must be a page or folder such as Team/HR, without wildcards' },
);

/** The words by which a rule names more than one account or group. */
export const everybody = ['anyone', 'users'];

/** One of `access.rules`. */
export const ruleSchema = section({ path, read: people, write: people, propose: people }).refine(
  (rule) => rights.some((right) => rule[right]),
  { error: 'must say who may read, write or propose' },
);

/** Who has some rights on a path. */
export type Rule = z.output<typeof ruleSchema>;

/** The section `access`. */
export const accessSchema = section({
  read: oneOf('anyone', 'users').default('anyone'),
  // Unset, it means anyone, but only on loopback.
  write: oneOf('anyone', 'users', 'nobody').optional(),
  rules: list(ruleSchema, "[{ path: HR, read: ['@hr'] }]").optional(),
});

/** Who may do what. */
export type Access = z.output<typeof accessSchema>;

/** All whom a rule names. */
export function entriesOf(rule: Rule): string[] {
  return rights.flatMap((right) => rule[right] ?? []);
}
