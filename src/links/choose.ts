/** Which of several claims a link means. */

import { percentDecode } from './addresses.js';
import type { Attempt } from './attempts.js';
import { folderPageRank, fullNameOf, type Claim } from './claims.js';
import { endingOf, precedenceOf } from './endings.js';
import { caseKey } from './keys.js';
import { folderOf, segmentsOf, sharedDepth } from './paths.js';
import type { Origin } from './references.js';

/** The claim that wins. Where the link could as well have meant other files, they are its rivals. */
export interface Choice {
  readonly file: Claim;
  readonly rivals: readonly Claim[];
}

type Rank = readonly (number | string)[];

const strength = { name: 0, folder: 1, alias: 2, title: 3 };

/** Chooses among the claims to an attempt's key. */
export function choose(
  claims: readonly Claim[],
  attempt: Attempt,
  from: Origin,
): Choice | undefined {
  const fitting = claims.filter((claim) => fits(claim, attempt));
  const [only] = fitting;
  if (fitting.length <= 1) return only && { file: only, rivals: [] };

  const ranked = fitting.map((claim) => ({ claim, rank: rankOf(claim, attempt, from) }));
  const { claim: best } = ranked.reduce((one, other) =>
    (compare(one.rank, other.rank) || byPrecedence(one.claim, other.claim)) <= 0 ? one : other,
  );
  const isShadowed = fitting.some(
    (other) => best.kind === 'page' && other.name === best.name && byPrecedence(other, best) < 0,
  );
  const isRival = ({ key, by, name }: Claim): boolean =>
    attempt.match === 'alias' ? by === best.by && name !== best.name : key !== best.key;
  return {
    file: isShadowed ? { ...best, name: best.path } : best,
    rivals: fitting.filter(isRival),
  };
}

function fits({ kind, by }: Claim, attempt: Attempt): boolean {
  const isAlias = by === 'alias' || by === 'title';
  return (kind === 'page') === (attempt.kind === 'page') && isAlias === (attempt.match === 'alias');
}

/** The nearest wins; then the closest spelling; then the alphabet. */
function rankOf(claim: Claim, attempt: Attempt, from: Origin): Rank {
  const name = claim.by === 'folder' ? folderOf(claim.name) : fullNameOf(claim);
  const isAlias = attempt.match === 'alias';
  return [
    isAlias ? strength[claim.by] : 0,
    attempt.match === 'name' ? 0 : -sharedDepth(folderOf(from.name), folderOf(name)),
    segmentsOf(name).length,
    attempt.match === 'name' ? '' : caseKey(folderOf(name)),
    strength[claim.by],
    isAlias ? 0 : misspelling(name, attempt.name.normalize('NFC')),
    claim.by === 'folder' ? folderPageRank(claim.name) : 0,
    claim.name,
    attempt.ending === undefined ? 0 : misspelling(endingOf(claim.path), attempt.ending),
  ];
}

function misspelling(name: string, typed: string): number {
  const ends = (whole: string, end: string): boolean => `/${whole}`.endsWith(`/${end}`);
  const decoded = percentDecode(typed);
  return [
    ends(name, typed),
    ends(name, decoded),
    ends(caseKey(name), caseKey(decoded)),
    true,
  ].indexOf(true);
}

function byPrecedence(one: Claim, other: Claim): number {
  return compare([precedenceOf(other.path)], [precedenceOf(one.path)]);
}

function compare(one: Rank, other: Rank): number {
  const at = one.findIndex((value, index) => value !== other[index]);
  if (at < 0) return 0;
  return (one[at] ?? 0) < (other[at] ?? 0) ? -1 : 1;
}
