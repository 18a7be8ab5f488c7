import { expect, test } from 'vitest';

import { attribute, elementsOf, textOf } from './dom.js';
import { html } from './wiki.js';

/** Each formula as its source, after `block ` if it is displayed. */
function formulasIn(text: string) {
  return elementsOf(html(text, 'md'))
    .filter(({ tagName }) => tagName === 'math')
    .map((math) => {
      const source = elementsOf(math).find(({ tagName }) => tagName === 'annotation')!;
      return (attribute(math, 'display') ? 'block ' : '') + textOf(source);
    });
}

const errorsIn = (text: string) =>
  elementsOf(html(text, 'md'))
    .filter((each) => attribute(each, 'class') === 'error')
    .map(textOf);

test.each([
  ['$a_1 * b_2 * c$, $`d`$, the $n$th', ['a_1 * b_2 * c', 'd', 'n']],
  [
    '$ A + B = C $ and $ \\alpha \\pi $, but $ export A=1 $ or $ 5 or $ 6',
    ['A + B = C', '\\alpha \\pi'],
  ],
  ['a $$b$$ c', ['block b']],
  ['$$\na\n- b\n\n= c\n$$', ['block a\n- b\n\n= c']],
  ['> $$ a\n> + b $$', ['block a\n+ b']],
  ['where $$\na\n$$\nand\n$$\nb\n$$', ['block a', 'block b']],
  ['```math\na\n```\n::: math\nb\n:::', ['block a', 'block b']],
  ['[$a[1]$](Home) $\\$5$ $5 or $x$', ['a[1]', '\\$5', 'x']],
])('the formulas of %j', (text, expected) => {
  expect(formulasIn(text)).toEqual(expected);
});

test('a macro holds for the rest of its page, and not for the next page', () => {
  expect(
    errorsIn('$\\newcommand{\\R}{r}\\newcommand{\\b}[1]{#1}\\def\\mine{a}$ $\\mine \\ce{H2O}$'),
  ).toEqual([]);
  expect(errorsIn('$\\mine$')).toEqual(['Undefined control sequence: \\mine']);
});

test('a formula needs no inline style, and no variant that Chromium lacks', () => {
  const page = html(
    '$\\pmb{a}\\fcolorbox{red}{blue}{b}\\mathbb{RA}\\mathcal{L}\\href{javascript:x}{c}$',
    'md',
  );
  expect(page).not.toMatch(/ (?:style|href|mathvariant)=/);
  expect(page).toContain('<mi>ℝ</mi><mi>𝔸</mi></mrow><mi>ℒ</mi>');
});

test.each([
  ['\\def\\a{\\a}\\a', 'Too many expansions'],
  ['\\def\\a#1{\\a{#1#1}}\\a x', 'expand to too much'],
  [`\\def\\a#1{\\a{${'#1'.repeat(2000)}}}\\a x`, 'expand to too much'],
  [`\\def\\a{${'x'.repeat(5000)}}${'\\a'.repeat(500)}`, 'expand to too much'],
  ['\\begin{alignedat}{999999999}a\\end{alignedat}', '99 pairs'],
  ['\\def\\n{alignedat}\\begin{\\n}{1e9}a\\end{\\n}', '99 pairs'],
  ['{'.repeat(4900) + '}'.repeat(4900), 'nested too deeply'],
  ['x'.repeat(10_001), '10,000 characters'],
])('a formula that would run wild meets a limit, and harms no other: %#', (formula, reason) => {
  const text = `$$${formula}$$ $\\begin{alignedat}{2}10&x\\end{alignedat}$`;
  expect(errorsIn(text)).toEqual([expect.stringContaining(reason)]);
  expect(formulasIn(text)).toHaveLength(1);
});

test('past its allowance, a page shows its formulas as typed', () => {
  const text = '$x^2$ '.repeat(6000);
  expect(formulasIn(text).length).toBeGreaterThan(2000);
  expect(errorsIn(text).at(-1)).toBe('This page holds too much maths.');
});

test('a page may define anew what is defined already', () => {
  expect(html('$\\newcommand{\\R}{X}\\newcommand\\b[1]{#1Y}\\R\\b{Z}$', 'md')).toContain(
    '<mi>X</mi><mi>Z</mi><mi>Y</mi>',
  );
});
