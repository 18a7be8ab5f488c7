import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diffTexts } from '../../src/text/diff.js';
import { merge, ownSide } from '../../src/text/merge.js';
import { rewrite, textOf } from '../../src/text/text-file.js';

const seeded = { seed: 1, numRuns: 500 };
const lines = fc.array(fc.constantFrom('a', 'b', 'c', 'é €', ''), { maxLength: 12 });
const text = lines.map((each) => each.join('\n'));

describe('merge', () => {
  test.each([
    ['neighbouring lines', 'a b c', 'A b c', 'a B c', 'A B c'],
    ['the same change twice', 'a b', 'a X', 'a X', 'a X'],
    ['a line that both added, beside a change', 'a b c', 'a B N c', 'a b N c', 'a B N c'],
    ['an insertion beside a change', 'a b c', 'a B c', 'a b N c', 'a B N c'],
    ['a deletion and a far insertion', 'a b c', 'b c', 'a b c d', 'b c d'],
  ])('combines %s', (_, ...words) => {
    const [base, yours, theirs, merged] = words.map((each) => each.replaceAll(' ', '\n'));
    expect(merge(base, yours, theirs)).toEqual({ text: merged, clean: true });
  });

  test.each([
    ['two changes to a line', 'a\nb', 'a\nX', 'a\nY'],
    ['two insertions at one place', 'a\n', 'a\nX\n', 'a\nY\n'],
    ['different additions that meet', 'a\nb', 'A\nX\nb', 'a\nY\nb'],
    ['a change to a line that the other deleted', 'a\nb\nc', 'a\nX\nc', 'a\nc'],
  ])('does not choose between %s', (_, base, yours, theirs) => {
    expect(merge(base, yours, theirs).clean).toBe(false);
  });

  test("an editor's own side ends at the marker, and not at an underline like it", () => {
    const saved = 'Heading\n=======\ntheirs\n';
    const { text } = merge('x\n', 'Mine\n=======\n', `y\n${saved}`);
    expect(ownSide(text, `y\n${saved}`)).toBe('Mine\n=======\n');
  });

  test('a side that changed nothing gives way', () => {
    const property = fc.property(text, text, (base, changed) => {
      expect(merge(base, base, changed)).toEqual({ text: changed, clean: true });
      expect(merge(base, changed, base)).toEqual({ text: changed, clean: true });
    });
    fc.assert(property, seeded);
  });

  test('no line that either side added is ever dropped', () => {
    const withLine = (line: string) =>
      fc.tuple(lines, fc.nat(12)).map(([each, at]) => each.toSpliced(at, 0, line).join('\n'));
    const property = fc.property(text, withLine('yours'), withLine('theirs'), (...texts) => {
      expect(merge(...texts).text.split('\n')).toEqual(expect.arrayContaining(['yours', 'theirs']));
    });
    fc.assert(property, seeded);
  });
});

test('the lines of a diff carry their true numbers, and turn one text into the other', () => {
  const property = fc.property(lines, lines, (before, after) => {
    const file = (each: string[]) => each.map((line) => `${line}\n`).join('');
    const shown = diffTexts(file(before), file(after)).hunks.flat();
    const result = before.filter(
      (_, at) => !shown.some((l) => l.kind === 'removed' && l.before === at + 1),
    );
    for (const line of shown) {
      const words = line.pieces.map((piece) => piece.text).join('');
      if (line.before) expect(words).toBe(before[line.before - 1]);
      if (line.after) expect(words).toBe(after[line.after - 1]);
      if (line.kind === 'added') result.splice(line.after! - 1, 0, words);
    }
    expect(result).toEqual(after);
  });
  fc.assert(property, seeded);
});

test('any file keeps its bytes when its own text is written back, and reads back any other', () => {
  const start = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xff, 0xfe], [0xfe, 0xff]);
  const rest = fc.array(fc.oneof(fc.constantFrom(0, 10, 13, 97), fc.nat(255)), { maxLength: 20 });
  const property = fc.property(start, rest, text, (first, others, typed) => {
    const original = Buffer.from([...first, ...others]);
    expect(rewrite(original, textOf(original))).toEqual(original);
    expect(textOf(rewrite(original, typed))).toBe(typed);
  });
  fc.assert(property, seeded);
});
