import fc from 'fast-check';
import { expect, test } from 'vitest';
import { assignNames, distinctName, plainName } from '../../src/importer/planning/new-names.js';
import type { Item } from '../../src/importer/reading/Items.js';
import { fullNameOf } from '../../src/links/claims.js';
import { caseKey } from '../../src/links/keys.js';
import { checkNewName } from '../../src/wiki/edit/new-name.js';
import { linksOf } from '../support/html.js';
import { serve } from '../support/serve.js';
import { day, importInto, installation, latin1 } from './installation.js';

test.each([
  ['page', 'R&D_100%.v2', 'R&D_100%.v2'],
  ['page', 'Help:Links', 'Help-Links'],
  ['page', 'Bug#12', 'Bug-12'],
  ['page', 'Etc.', 'Etc-'],
  ['page', 'CON', 'CON-'],
  ['page', 'a/b', 'a-b'],
  ['upload', 'aux.tar.gz', 'aux-.tar.gz'],
  ['upload', 'REPORT~1', 'REPORT-1'],
] as const)('the %s %s is named %s', (kind, name, expected) => {
  expect(plainName({ kind, name })).toBe(expected);
});

test('a long name is cut between characters, and an upload keeps its ending', () => {
  expect(plainName({ kind: 'upload', name: `${'€'.repeat(80)}.pdf` })).toMatch(
    /^€{56}-[\da-f]{6}\.pdf$/,
  );
});

test('any names become allowed and distinct, and can be found again from the old ones', () => {
  const unit = fc.constantFrom(...'aA.:#-~1 /\t\u200c\uf7a0ü', 'con', 'NUL', 'é'.repeat(60));
  const name = fc.string({ unit, minLength: 1, maxLength: 4 });
  const old = fc.record({ kind: fc.constantFrom('page', 'upload'), name });
  const olds = fc.uniqueArray(old, { selector: (x) => x.kind + x.name, size: 'medium' });
  const property = fc.property(olds, (all) => {
    const items: Item[] = all.map((each) => ({ ...each, revisions: [] }));
    const names = assignNames(items);
    const keys = items.map((item) => {
      const identity = { kind: item.kind, name: names.get(item)! };
      checkNewName(identity);
      expect([plainName(item), distinctName(item)]).toContain(identity.name);
      return caseKey(fullNameOf(identity));
    });
    expect(new Set(keys).size).toBe(items.length);
  });
  fc.assert(property, { seed: 2004, numRuns: 300 });
});

test('links follow the names that change, in every revision', async () => {
  const { repo, web } = await serve();
  const links = [
    '[[Help:Links|help]] [[Help:Links#Top]] [[C#]] [[C#Intro]] [[Bug#12 that bug]]',
    '[{file|a:b.pdf}] [upload/a:b.pdf] [upload/no#1.pdf] [upload/%DCber.pdf] !-[[C#]]-! Help:Links',
  ].join('\n');
  const { renamed } = await importInto(
    repo.dir,
    installation({
      'data/Home._pwp_data': links,
      [`history/Home.${day(1)}`]: '[[Help:Links]]',
      'data/Help:Links._pwp_data': 'help',
      'data/C._pwp_data': 'c',
      'data/C#._pwp_data': 'c sharp',
      'data/Bug#12._pwp_data': 'bug',
      'upload/a:b.pdf': 'x',
      'upload/no#1.pdf': 'y',
      'upload/%DCber.pdf': 'z',
    }),
  );
  expect(renamed.map(({ from, to }) => `${from} ${to}`)).toEqual([
    'Bug#12 Bug-12',
    'C# C-',
    'Help:Links Help-Links',
    'files/a:b.pdf files/a-b.pdf',
    'files/no#1.pdf files/no-1.pdf',
  ]);
  const { text, html } = await web.page('Home');
  expect(text.split('\n')).toEqual([
    '[[Help-Links|help]] [[Help-Links#Top|Help:Links]] [[C-|C#]] [[C#Intro]] [[Bug-12 that bug]]',
    '[{file|a-b.pdf}] [upload/a-b.pdf] [upload/no-1.pdf] [upload/%C3%9Cber.pdf] !-[[C#]]-! Help:Links',
  ]);
  expect(linksOf(html)).toHaveLength(9);
  for (const link of linksOf(html)) expect(link).toMatch(/^\/(?:wiki|files)\//);
  expect((await web.page('Home', (await web.history('Home'))[1])).text).toBe(
    '[[Help-Links|Help:Links]]',
  );
});

test('twins by case, and a mapped name that is taken, each keep their own text', async () => {
  const { repo, web } = await serve();
  await importInto(
    repo.dir,
    installation({
      'data/Home._pwp_data': '[[Notes]] [[notes]] [[A-B]] [[A:B]]',
      ...Object.fromEntries(
        ['Notes', 'notes', 'A-B', 'A:B'].map((name) => [`data/${name}._pwp_data`, name]),
      ),
    }),
  );
  const names = linksOf((await web.page('Home')).html).map((href) => href.slice('/wiki/'.length));
  const pages = await Promise.all(names.map((name) => web.page(name)));
  expect(pages.map(({ text }) => text)).toEqual(['Notes', 'notes', 'A-B', 'A:B']);
  expect([names[0], names[2]]).toEqual(['Notes', 'A-B']);
});

test('each name is decoded by itself', async () => {
  const { repo, web } = await serve();
  await importInto(
    repo.dir,
    installation({
      'data/%DCber%80._pwp_data': latin1('[[&#321;\xf3d&#378;]]'),
      [`history/Über€.${day(1)}`]: 'from the other server',
      'data/&#321;%F3d&#378;._pwp_data': 'a city',
      'data/Cafe\u0301._pwp_data': 'decomposed',
    }),
  );
  expect((await web.names()).sort()).toEqual(['Café', 'Über€', 'Łódź']);
  expect(await web.history('Über€')).toHaveLength(2);
  expect(linksOf((await web.page('Über€')).html)).toEqual([encodeURI('/wiki/Łódź')]);
});

test('a link to a changed name reads as it did', async () => {
  const { repo, web } = await serve();
  const names = ['C#', 'C++:_a_', 'Etc.', 'Notes', 'notes', 'www.example.org:80'];
  await importInto(
    repo.dir,
    installation({
      'data/Home._pwp_data': `; ${names.map((name) => `[[${name}]]`).join(' ')} : end`,
      ...Object.fromEntries(names.map((name) => [`data/${name}._pwp_data`, name])),
    }),
  );
  const { html } = await web.page('Home');
  const labels = [...html.matchAll(/<a href="\/wiki\/[^>]*>(.*?)<\/a>/g)].map(([, label]) => label);
  expect(labels).toEqual(names);
});

test('dot files stay out, and all but the usual ones are reported', async () => {
  const { repo } = await serve();
  const { skipped } = await importInto(
    repo.dir,
    installation({
      'data/Home._pwp_data': 'text',
      'data/.NET._pwp_data': 'now',
      [`history/.NET.${day(1)}`]: 'before',
      'upload/.env': 'secret',
      [`history/.env.${day(1)}`]: 'secret',
      'data/._.NET._pwp_data': '',
      'upload/.htaccess': '',
      'upload/.DS_Store': '',
      'trash/.svn/entries': '',
    }),
  );
  expect(repo.log()).toEqual(['Create Home']);
  expect(skipped.get('a dot file')).toEqual([
    'data/.NET._pwp_data',
    'upload/.env',
    `history/.NET.${day(1)}`,
    `history/.env.${day(1)}`,
  ]);
  expect([...skipped.values()].flat()).toHaveLength(5);
});
