// Rules as a form has them: each list is words between commas, and an empty field sets nothing.

import { hash } from 'node:crypto';
import { rights, ruleSchema, type Right, type Rule } from '../../config/access.js';
import { Refusal } from '../../Refusal.js';
import { barePath, ruleKey } from '../../rights/keys.js';
import type { Wiki } from '../Wiki.js';
import { changeSettings } from './change.js';

/** A rule for a form. The id stands for all that it says, so that nobody replaces a rule that has changed. */
export type ListedRule = Record<'id' | 'path' | Right, string>;

/** What a form says for the empty list. */
const adminsOnly = 'admins only';

/** The rules, by path. */
export function listRules({ settings }: Wiki): ListedRule[] {
  const listed = (list: readonly string[] | undefined): string =>
    list ? list.join(', ') || adminsOnly : '';
  return (settings.access.rules ?? [])
    .map((rule) => ({
      ...{ id: idOf(rule), path: rule.path },
      ...{ read: listed(rule.read), write: listed(rule.write), propose: listed(rule.propose) },
    }))
    .sort((a, b) => a.path.localeCompare(b.path));
}

/** The rule that a form describes. */
export function ruleFrom(typed: { path: string } & Record<Right, string[]>): Rule {
  const lists = rights
    .filter((right) => typed[right].length > 0)
    .map((right) => [right, typed[right].filter((entry) => entry.toLowerCase() !== adminsOnly)]);
  if (typed.path.trim() === '') {
    throw new Refusal('bad_request', 'Name a page or folder, or / for the whole wiki.');
  }
  const result = ruleSchema.safeParse({ path: typed.path.trim(), ...Object.fromEntries(lists) });
  if (result.success) return result.data;
  const { path = [], message = '' } = result.error.issues[0] ?? {};
  throw new Refusal('bad_request', `The ${String(path[0] ?? 'rule')} ${message}.`);
}

/** Adds a rule, or with the id of one, replaces or removes that. */
export function replaceRule(
  wiki: Wiki,
  id: string | undefined,
  rule: Rule | undefined,
): Promise<void> {
  return changeSettings(wiki, ({ access: { rules = [] } }) => {
    const at = id === undefined ? rules.length : rules.findIndex((each) => idOf(each) === id);
    if (at < 0) {
      throw new Refusal('conflict', 'Someone has changed that rule meanwhile. Look at it again.');
    }
    const keyOf = ({ path }: Rule): string => ruleKey(barePath(path));
    const isTaken = rule && id === undefined && rules.some((other) => keyOf(other) === keyOf(rule));
    if (isTaken) {
      throw new Refusal('exists', `There is a rule for "${rule.path}" already. Change that one.`);
    }
    return { 'access.rules': rules.toSpliced(at, 1, ...(rule ? [rule] : [])) };
  });
}

function idOf(rule: Rule): string {
  return hash('sha1', JSON.stringify(rule)).slice(0, 12);
}
