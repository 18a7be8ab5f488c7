// A rename or move can take pages from under one rule to under another.

import { isDeepStrictEqual } from 'node:util';
import { nameAt } from '../../catalog/identity.js';
import { everything } from '../../catalog/paging.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Rule } from '../../config/access.js';
import type { Oid } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import { covers, inWords } from '../../rights/audience.js';
import { keysOfPath, ruleKey } from '../../rights/keys.js';
import { changeOfReaders, successorOf, type NameChange } from '../../rights/moves.js';
import { Rules } from '../../rights/Rules.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import { auditRights, settingsFileOf } from './change.js';
import { hasCode } from '../../support/failures.js';

/** A change that may need to be confirmed. */
export interface Confirmable {
  /** Goes ahead although that changes who can read something. */
  readonly confirm?: boolean | undefined;
}

/** A page or folder that is renamed, and all the files that go with it. */
export interface Crossing extends NameChange, Confirmable {
  readonly files: readonly NameChange[];
}

/** A rule that goes along. */
interface Follower {
  readonly old: Rule;
  /** Absent if the new place has that very rule already. */
  readonly successor: Rule | undefined;
  /** What is in the trash, or has left earlier, still needs the old rule for its history. */
  readonly staysToo: boolean;
}

/** The renames among some changes, if there are any. */
export function crossingOf(
  changes: readonly { path: string; from?: string | undefined }[],
): Crossing | undefined {
  const files = changes.flatMap(({ from, path }) =>
    from === undefined ? [] : { from: nameAt(from), to: nameAt(path) },
  );
  return files[0] && { ...files[0], files };
}

/** The rules as they will be after a rename or move. Only for an admin do they go along. */
export function rulesAfter({ rights }: Wiki, change: NameChange): Rules {
  const { access } = rights.rules;
  const { rules = [] } = access;
  const added = rights.mayManage(true)
    ? rules.flatMap((rule) => successorOf(rule, change) ?? [])
    : [];
  return added.length > 0 ? new Rules({ ...access, rules: [...rules, ...added] }) : rights.rules;
}

/** Refuses a copy that more people could read, until that is confirmed. */
export function checkCopy(
  { rights: { rules } }: Wiki,
  { from, to, confirm }: NameChange & Confirmable,
): void {
  const [old, now] = [rules.audience('read', ruleKey(from)), rules.audience('read', ruleKey(to))];
  if (confirm || covers(old, now)) return;
  const message = `"${from}" can be read by ${inWords(old)}, and its copy by ${inWords(now)}. Confirm to go ahead.`;
  throw new Refusal('changes_readers', message);
}

/** Commits a rename or move, unless it would change who can read something and has not been confirmed. */
export async function withRules(
  wiki: Wiki,
  { tables }: Write,
  crossing: Crossing,
  commit: () => Promise<Oid>,
): Promise<Oid> {
  const { rights } = wiki;
  if (rights.rules.areUniform) return commit();
  for (const { from, to } of crossing.files) {
    rights.demand('write', from);
    rights.demand('write', to);
  }
  const { rules = [] } = rights.rules.access;
  const followers = rights.mayManage(true) ? followersOf(rules, crossing, tables) : [];

  if (!crossing.confirm) {
    const affected = [
      ...crossing.files,
      ...(followers.length > 0 ? staying(tables, crossing) : []),
    ];
    const warning = changeOfReaders(rights.rules, rulesAfter(wiki, crossing), affected);
    if (warning) {
      throw new Refusal(
        'changes_readers',
        `${warning} Uploads that lie elsewhere keep their readers. Confirm to go ahead.`,
      );
    }
  }
  return followers.length > 0 ? withFollowers(wiki, followers, commit) : commit();
}

function followersOf(rules: readonly Rule[], crossing: Crossing, { history }: Tables): Follower[] {
  const moving = new Set(crossing.files.map(({ from }) => ruleKey(from)));
  return rules.flatMap((old) => {
    const successor = successorOf(old, crossing);
    if (!successor || isDeepStrictEqual(successor, old)) return [];
    const staysToo = !history
      .presentKeysUnder(keysOfPath(old.path))
      .every((key) => moving.has(key));
    return { old, successor: isAmong(rules, successor) ? undefined : successor, staysToo };
  });
}

/** The rules stand at both places while the commit is made, so that a crash exposes nothing. */
async function withFollowers(
  wiki: Wiki,
  followers: readonly Follower[],
  commit: () => Promise<Oid>,
): Promise<Oid> {
  // With its slash, a stand-in is not taken for the successor, which so gets the old rule's comments.
  const standIns = followers.flatMap(({ successor }) =>
    successor ? { ...successor, path: `${successor.path}/` } : [],
  );
  const change = (replace: (rules: Rule[]) => Rule[]): Promise<void> =>
    settingsFileOf(wiki).set(({ access: { rules = [] } }) => ({
      'access.rules': replace(rules.filter((rule) => !isAmong(standIns, rule))),
    }));
  const before = wiki.settings.access;

  await change((rules) => [...rules, ...standIns]);
  const revision = await commit().catch(async (error: unknown) => {
    // A remote that did not answer may have the commit.
    if (!hasCode(error, 'unreachable')) await change((rules) => rules);
    throw error;
  });
  await change((rules) => [
    ...rules.flatMap((rule) => {
      const follower = followers.find(({ old }) => isDeepStrictEqual(old, rule));
      return !follower || follower.staysToo ? rule : (follower.successor ?? []);
    }),
    ...followers.flatMap(({ successor, staysToo }) => (staysToo && successor ? successor : [])),
  ]).catch((err: unknown) => wiki.log.warn({ err }, 'The rules for the old name stay.'));
  await auditRights(wiki, before);
  return revision;
}

/** The files that stay where they are. Those at the new place may come under the rules that arrive. */
function staying({ files }: Tables, crossing: Crossing): NameChange[] {
  const moving = new Set(crossing.files.map(({ from }) => from));
  return (['page', 'upload', 'other'] as const)
    .flatMap((kind) => files.list(kind, everything).items)
    .map(({ path }) => nameAt(path))
    .flatMap((name) => (moving.has(name) ? [] : { from: name, to: name }));
}

function isAmong(rules: readonly Rule[], rule: Rule): boolean {
  return rules.some((other) => isDeepStrictEqual(other, rule));
}
