// Times the markup engine on a usual page, and on pages of the largest size that repeat one piece.
// Build first, then: node test/bench/markup.js [--all]. Exits with 1 if any page takes over 1 s.

import { outline, render } from '../../dist/markup/index.js';

const pageSize = 2 * 1024 * 1024;
const limitMs = 1000;

const settings = {
  toc: true,
  allowedTags: ['a', 'b', 'div'],
  variables: { Menu: '[[Home]] | <b>[[Other]]</b>' },
  interwiki: { wp: 'https://en.wikipedia.org/wiki/' },
};
const included = { name: 'Included', format: 'md', text: '# A\n\nSome *words*.' };
const site = {
  find: ({ readings: [{ text }] }) => {
    return { kind: 'found', reading: 0, href: `/wiki/${encodeURIComponent(text)}`, page: text };
  },
  source: () => included,
  subpages: () => [],
  tagHref: (tag) => `/tags/${encodeURIComponent(tag)}`,
};

const sentence = "It's a wiki, and its pages (all of them) are well-kept files in a repository.\n";
const prose = `${sentence.repeat(5)}\n`;

const sections = {
  pwp: `== A heading\n${prose}* +Bold+ and /italic/\n* [[Home]] or http://example.com/a\n\n|| a || b ||\n\n`,
  md: `## A heading\n${prose}* **Bold** and *italic*\n* [[Home]] or http://example.com/a\n\n|a|b|\n|-|-|\n\n`,
};

const split = (list) => list.trim().split(/\s+/);

/** Each is repeated on its own, and again with a word after it. None closes itself that way. */
const markers = {
  pwp: split(`+ ++ / // _ __ '' ''' ''''' -- ^ ^^ [ [[ [{ [- [[a| {{ {v: < <a <a/b=" %% %%a:
    ( ~ = * ; : , ! . http: & {{code}} {{math}} {{include:`),
  md: split(`* ** _ __ ~~ [ [[ ![ ]( [a]( [a](< [a]: < <a <a/b=" <!-- <? <![CDATA[ & &# | ( # %%a:
    > - http: @ a@ [^ [^a]: $ $$ == ^[ ![[ [[!a [[!a/" { {.a : :a ++ %%`),
};

/** Pieces that are complete, and so make as many nodes as a page can hold. */
const densePieces = {
  pwp: [
    ...[
      '\n',
      'a\n',
      'a\n\n',
      '=a\n',
      '*a\n',
      '*\n#\n',
      ';a:b\n',
      ':a\n',
      '~a\n~~a\n',
      ',a\n',
      '!a\n',
    ],
    ...['\n.', '----\n', '||a', '||a||\n', '+a+ ', '-_', '[[a]]', '[a/]', '[{wp|a}]', 'http://a '],
    ...[
      '!-a-!',
      '!--a--!',
      '{{Menu}}',
      '{{a}}',
      '{{||--}}',
      '<b>',
      '<div>',
      '<a href="a">',
      '%%a%%',
      '!-',
      '!-a ',
      '!--',
      '!--a ',
      'x^',
      '{{math}}x^2{{/math}}',
      '{{include:a}}',
      '{{tags:a}}',
      '{{callout:a}}\n',
      '{{tab:a}}\n{{/tab}}\n',
      '[/',
    ],
    ...[' ', '\t', '\u0000', 'é'],
  ],
  md: [
    ...['\n', 'a\n', 'a\n\n', '# a\n', '- a\n', '> a\n', '> ', '- ', '1. ', '|a\n|-\n', '---\n'],
    ...[
      '*a* ',
      '`a` ',
      '[[a]]',
      '[[a|b]]',
      '[a](b)',
      '![a](b)',
      '[a]: b\n',
      'http://a ',
      'a@b.cd ',
      'www.a ',
      '`a ',
      '\\',
      'a_b ',
      '[^a]: [^a]\n',
      '> [!NOTE]\n\n',
    ],
    ...[
      '$x^2$ ',
      '$$\n',
      '$$\na\n$$\n',
      '![[a]]',
      '#a ',
      ':tada: ',
      '==a== ',
      '^[a] ',
      '%%a%%',
      '[[!a]]',
    ],
    ...['::: a\n', '::: a\n:::\n', '!!! note\n', '=== "a"\n', 'a\n: b\n\n', 'a ^a\n\n', '{.a}\n'],
    ...['<b>', '<div>', '<a href="a">', '<!---->', '<p><!--\n\n', '&amp;', '```js\na\n```\n'],
    `\`\`\`js\n${'a '.repeat(1500)}\n\`\`\`\n`,
    `\`\`\`cpp\n${'a'.repeat(3000)}\n\`\`\`\n`,
    ...[' ', '\t', '\u0000', 'é'],
  ],
};

const dearPieces = {
  pwp: ['=a\n', '||a', '[[a]]', '<a href="a"></a>'],
  md: ['# a\n', '- a\n', '[a](b)', '&a;'],
};

function fill(piece, size) {
  return piece.repeat(Math.ceil(size / piece.length)).slice(0, size);
}

/** The best of some rounds, since other work on the machine only ever adds time. */
function milliseconds(work, rounds, repeats = 1) {
  let best = Infinity;
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    for (let repeat = 0; repeat < repeats; repeat++) work();
    best = Math.min(best, (performance.now() - start) / repeats);
  }
  return best;
}

/** The slower of rendering and outlining a full-size page. */
function measure(format, piece, size = pageSize) {
  const text = fill(piece, size) + fill(`\n\n${prose}`, pageSize - size);
  const source = { name: 'Page', format, text };
  let html = '';
  const ms = Math.max(
    milliseconds(() => ({ html } = render(source, settings, site)), 2),
    milliseconds(() => outline(source, settings), 2),
  );
  return { piece, ms, formatted: !html.startsWith('<p class="error">') };
}

/** The dearest pages hold nearly as much of a piece as the budget allows, and then prose. */
function measureAtBudget(format, piece) {
  let [fits, tooMuch] = [0, pageSize];
  for (let step = 0; step < 6; step++) {
    const size = (fits + tooMuch) / 2;
    if (measure(format, piece, size).formatted) fits = size;
    else tooMuch = size;
  }
  return measure(format, piece, fits);
}

function print(label, { piece, ms, formatted }) {
  const note = formatted ? '' : ' (over budget: shown as typed)';
  const shown = JSON.stringify(piece.slice(0, 16));
  console.log(`  ${label.padEnd(26)}${ms.toFixed(0).padStart(6)} ms  ${shown}${note}`);
}

function report(label, pieces, measurePiece) {
  const results = pieces.map(measurePiece).sort((a, b) => a.ms - b.ms);
  if (process.argv.includes('--all')) for (const result of results) print(label, result);
  print(`${label}, median`, results[results.length >> 1]);
  print(`${label}, slowest`, results.at(-1));
  if (results.at(-1).ms > limitMs) process.exitCode = 1;
}

for (const format of ['pwp', 'md']) {
  const usual = { name: 'Page', format, text: fill(sections[format], 5 * 1024) };
  const rendering = milliseconds(() => render(usual, settings, site), 5, 500).toFixed(2);
  const outlining = milliseconds(() => outline(usual, settings), 5, 500).toFixed(2);
  console.log(`${format}: a 5 KB page renders in ${rendering} ms, outlines in ${outlining} ms`);

  print('2 MB of prose', measure(format, prose));
  print('2 MB of usual sections', measure(format, sections[format]));
  const unclosed = markers[format].flatMap((marker) => [marker, `${marker}a `]);
  report('unclosed', unclosed, (piece) => measure(format, piece));
  report('dense', densePieces[format], (piece) => measure(format, piece));
  report('at the budget', dearPieces[format], (piece) => measureAtBudget(format, piece));
}
