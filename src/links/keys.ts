/** When two names count as one. */

import { percentDecode } from './addresses.js';

const mayBeEncoded = /%|\.-(?:\/|$)|__\d/;

/** Gitea ends a name so if its hyphens are real ones, and `+` stands for its spaces. */
const giteaMark = '.-';

/** A link encodes a name that its tool had encoded already, which may itself speak of `%20`. */
const maxDecodings = 4;

/** Equal for names that Windows or macOS would take for one file. */
export function caseKey(name: string): string {
  // Lower case spells sigma in two ways, by what follows it.
  return name.normalize('NFC').toLowerCase().replaceAll('ς', 'σ');
}

/** Equal for names that a link or an address may use for one another. */
export function looseKey(name: string): string {
  let plain = name;
  for (let round = 0; round < maxDecodings && mayBeEncoded.test(plain); round++) {
    plain = plain.split('/').map(decodedSegment).join('/');
  }
  return caseKey(plain).replace(/[_-]/g, ' ');
}

/** The title that Azure DevOps, Gitea or ikiwiki has encoded in a file's name, if one has. */
export function titleInName(leaf: string): string | undefined {
  if (decodedSegment(leaf) === leaf) return undefined;
  if (leaf.endsWith(giteaMark)) return decodedSegment(leaf);
  return leaf.includes('%')
    ? decodedSegment(leaf.replaceAll('-', ' '))
    : decodedSegment(leaf).replaceAll('_', ' ');
}

function decodedSegment(segment: string): string {
  const unmarked = segment.endsWith(giteaMark)
    ? segment.slice(0, -2).replaceAll('+', ' ')
    : segment;
  // ikiwiki writes a sign as its number between pairs of underscores.
  return percentDecode(unmarked).replace(/__(\d{2,3})__/g, (escape, code: string) => {
    const sign = String.fromCharCode(Number(code));
    return /[!-/:-@[-`{-~]/.test(sign) ? sign : escape;
  });
}
