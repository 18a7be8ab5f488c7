import { distance } from 'fastest-levenshtein';

const alphabet = Array.from('abcdefghijklmnopqrstuvwxyz');

/** How many slips of the finger lie between two words. To swap two neighbours is one. */
export function slipsBetween(typed: string, word: string): number {
  const plain = distance(typed, word);
  if (plain < 2 || plain > 3) return plain;
  return Math.min(plain, ...swapsOf(typed).map((swapped) => 1 + distance(swapped, word)));
}

/** How many slips a word of this length may hold, and still be known. */
export function slipsAllowed({ length }: string): number {
  return length < 4 ? 0 : length < 7 ? 1 : 2;
}

/** What a word may have been, if the slip was in its first letter. */
export function withOtherStart(typed: string): string[] {
  const letters = [...new Set([...alphabet, ...Array.from(typed)])];
  const rest = typed.slice(1);
  return [
    rest,
    ...swapsOf(typed).slice(0, 1),
    ...letters.flatMap((letter) => [letter + rest, letter + typed]),
  ];
}

function swapsOf(word: string): string[] {
  return Array.from(
    { length: word.length - 1 },
    (_, at) => word.slice(0, at) + word.charAt(at + 1) + word.charAt(at) + word.slice(at + 2),
  );
}
