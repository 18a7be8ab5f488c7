import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { anyPage, isLongRun, search, tags } from './arbitraries.js';
import { formats, html } from './wiki.js';

/** A few pieces repeated, between a start and an end that are not. */
const anyRepetition = fc
  .tuple(anyPage, anyPage, anyPage, fc.integer({ min: 1, max: 30 }))
  .filter(([, unit]) => unit !== '')
  .map(([start, unit, end, length]) => {
    const parts = { start: start.slice(0, 12), unit: unit.slice(0, length), end: end.slice(0, 12) };
    return parts;
  });

function textOf({ start, unit, end }: { start: string; unit: string; end: string }, size: number) {
  return start + unit.repeat(Math.ceil(size / unit.length)) + end;
}

describe.each(formats)('a %s page that repeats itself', (format) => {
  const render = (text: string) => html(text, format, { toc: true, allowedTags: tags });

  test('gives HTML that grows no faster than it does', () => {
    const property = fc.property(anyRepetition, (parts) => {
      const [short, long] = [200, 1600].map((size) => render(textOf(parts, size)).length);
      // Includes and nesting add a bounded amount, which a short page may not have reached.
      expect(long).toBeLessThan(16 * short + 20_000);
    });
    fc.assert(property, isLongRun ? search : { ...search, numRuns: 200 });
  });

  // A clock has no place in the usual tests.
  test.runIf(isLongRun)('takes time that grows no faster than it does', () => {
    const timeOf = (text: string) => {
      const start = performance.now();
      render(text);
      return performance.now() - start;
    };
    const property = fc.property(anyRepetition, (parts) => {
      const [short, long] = [10_000, 160_000].map((size) => textOf(parts, size));
      // Sixteen times the text would take 256 times as long in a quadratic rule. A pause is no fault.
      const isSlow = () => timeOf(long) > Math.max(64 * timeOf(short), 400);
      expect(isSlow() && isSlow() && isSlow()).toBe(false);
    });
    fc.assert(property, { ...search, endOnFailure: true });
  });
});
