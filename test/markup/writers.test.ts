import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Budget } from '../../src/markup/Budget.js';
import { readPage } from '../../src/markup/convert/reading/page.js';
import { tidied } from '../../src/markup/convert/reading/tidy.js';
import { writeMarkdown } from '../../src/markup/convert/writing/markdown.js';
import { writePwp } from '../../src/markup/convert/writing/pwp.js';
import { plainSettings } from '../../src/markup/index.js';

const runs = { seed: Number(process.env.SEED ?? 7), numRuns: Number(process.env.RUNS ?? 400) };

const signs = [
  ...'!"#$%&\'()*+,-./:;<=>?@[\\]^_`{|}~',
  ...`** __ ++ // -- '' ~~ == [[ ]] {{ }} !- -! !-- --! %% $$ <b> </b> <!-- --> &amp; &#35; || 1. ---
  ::: :tada: [x] [^1] {{code}} {{toc}} https://a.org www.a.org a@b.org -_ #tag !!! \`\`\``.split(
    /\s+/,
  ),
];
const text = fc
  .array(
    fc.oneof(fc.constantFrom(...signs), fc.constantFrom('a', 'Word', 'é', '2', ' ', ' ', '\n')),
    {
      minLength: 1,
      maxLength: 6,
    },
  )
  .map((parts) => parts.join(''));

const styles = fc.oneof(fc.constant([]), fc.subarray(['strong', 'em', 'del', 'u']));
const words = fc.record({ kind: fc.constant('text'), text, styles });
const code = fc.record({ kind: fc.constant('code'), text, styles });
const link = fc.record({
  kind: fc.constant('link'),
  aim: fc
    .constantFrom(
      'https://a.org/',
      'https://a.org/a_(b)?c=1&d',
      'https://a.org/a.png',
      'mailto:a@b.org',
    )
    .map((href) => ({ kind: 'address', href })),
  label: fc.array(words, { minLength: 1, maxLength: 2 }),
  styles,
});
const lineBreak = fc.constant({ kind: 'break', styles: [] });
const passage = fc
  .array(fc.oneof(words, words, words, code, link, lineBreak), { minLength: 1, maxLength: 4 })
  .map((given) => tidied(given as never))
  .filter(({ length }) => length > 0);

const some = <T>(each: fc.Arbitrary<T>) => fc.array(each, { minLength: 1, maxLength: 3 });
const block = (kind: string, fields: object = {}) =>
  fc.record({ kind: fc.constant(kind), ...fields }, { noNullPrototype: true });
const paragraph = block('paragraph', { runs: passage });
const list = (depth: number) =>
  block('list', {
    start: fc.constantFrom(undefined, 1),
    items: some(
      fc.record({
        isDone: fc.constantFrom(undefined, true, false),
        blocks: depth > 1 ? fc.tuple(paragraph, list(depth - 1)) : fc.tuple(paragraph),
      }),
    ),
  });
const cell = fc.record({ runs: passage, side: fc.constant(undefined) });
const leaf = fc.oneof(
  paragraph,
  block('heading', { level: fc.integer({ min: 1, max: 6 }), runs: passage }),
  block('rule'),
  block('code', { language: fc.constantFrom('', 'js'), text: text.map((each) => `${each}\n`) }),
  block('quote', { blocks: some(paragraph) }),
  block('table', { hasHead: fc.boolean(), rows: some(fc.tuple(cell, cell)) }),
  block('terms', { terms: fc.tuple(fc.record({ title: passage, blocks: fc.tuple(paragraph) })) }),
  list(1),
  list(2),
);
const callout = block('callout', {
  type: fc.constant('tip'),
  fold: fc.constantFrom(undefined, 'closed'),
  title: fc.oneof(fc.constant([]), passage),
  blocks: some(leaf),
});
const tabs = block('tabs', { tabs: some(fc.record({ title: passage, blocks: some(leaf) })) });
const isJoined = (a, b) => a.kind === b?.kind && ['tabs', 'terms'].includes(a.kind);
const page = some(fc.oneof(leaf, leaf, leaf, callout, tabs));

/** A line end within a paragraph reads as a space. */
const comparable = (blocks: unknown) =>
  JSON.parse(
    JSON.stringify(blocks, (key, value) => {
      if (key !== 'runs' && key !== 'title' && key !== 'label') return value;
      const spaced = value.map((run) =>
        run.kind === 'text' ? { ...run, text: run.text.replaceAll('\n', ' ') } : run,
      );
      return tidied(spaced);
    }),
  );

const hasJoined = (value): boolean =>
  typeof value === 'object' &&
  value !== null &&
  ((Array.isArray(value) && value.some((each, at) => isJoined(each, value[at + 1]))) ||
    Object.values(value).some(hasJoined));

test.each([
  ['md', writeMarkdown],
  ['pwp', writePwp],
] as const)('text written in %s from a tree reads back as that tree', (format, write) => {
  fc.assert(
    fc.property(page, (blocks) => {
      // Two sets of tabs, or two lists of terms, in a row are one.
      fc.pre(!hasJoined(blocks));
      const conversion = {
        format,
        page: { name: '' },
        settings: plainSettings,
        budget: new Budget(3),
        lead: () => undefined,
        losses: new Set<string>(),
      };
      const text = write({ title: undefined, aliases: [], blocks: blocks as never }, conversion);
      const again = readPage({ name: '', format, text }, conversion);
      expect([...conversion.losses], text).toEqual([]);
      expect(comparable(again.blocks), text).toEqual(comparable(blocks));
    }),
    runs,
  );
});
