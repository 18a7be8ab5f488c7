import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

import { identify } from '../../src/catalog/identity.js';
import { jobs } from '../../src/jobs/jobs.js';
import { relink } from '../../src/links/relink.js';
import {
  madeOf,
  markdownPieces,
  pwpPieces,
  search,
  textPieces,
  toolPieces,
} from '../markup/arbitraries.js';
import { formats, settings, wikiOf } from '../markup/wiki.js';
import { anyName, anyWiki, strayLinks } from './wikis.js';

/** The files after one has moved. */
function moved(files: Record<string, string>, from: string, to: string) {
  const pathAfter = (path: string) => (path === from ? to : path);
  const before = wikiOf(files);
  const after = wikiOf(
    Object.fromEntries(Object.entries(files).map(([path, text]) => [pathAfter(path), text])),
  );
  const texts = [...before.byPath].map(([path, { source }]) => {
    if (!source) return [pathAfter(path), files[path]];
    const change = {
      before: { resolver: before.resolver, from: source },
      after: { resolver: after.resolver, from: after.byPath.get(pathAfter(path))!.source! },
      successorOf: (file) => after.byPath.get(pathAfter(file.path))!.file,
    };
    const text = jobs.retarget({ ...source, settings }, (link) => {
      const decision = relink(link, change);
      if (decision?.kind === 'caught') throw new Error(`Caught: ${JSON.stringify(link)}`);
      return decision;
    });
    return [pathAfter(path), text];
  });
  return Object.fromEntries(texts) as Record<string, string>;
}

const rewritten = (path: string, text: string, from: string, to: string, others: string[] = []) =>
  moved(
    { ...Object.fromEntries([from, ...others].map((each) => [each, ''])), [path]: text },
    from,
    to,
  )[path === from ? to : path];

test.each([
  ['pwp', '[[Old]] [[Old#a | b]] [[Older]]', '[[A/New_name]] [[A/New_name#a | b]] [[Older]]'],
  ['pwp', '!-[[Old]]-! !--[[Old]]--! Old', '!-[[Old]]-! !--[[Old]]--! Old'],
  [
    'pwp',
    '{{include:Old#a}} {{code}}[[Old]]{{/code}}',
    '{{include:A/New_name#a}} {{code}}[[Old]]{{/code}}',
  ],
  ['md', '[[Old#a]] [[b | Old]] `[[Old]]`', '[[A/New name#a]] [[b | A/New name]] `[[Old]]`'],
  ['md', '[Old](Old.md#a "Old")', '[Old](A/New%20name.md#a "Old")'],
  ['md', '[^<Old]: <a href=Old> [[Old]]', '[^<Old]: <a href=A/New%20name> [[A/New name]]'],
  ['md', '[a](/Old) <a href=Old>', '[a](/A/New%20name) <a href=A/New%20name>'],
  ['md', '[a] [b][a]\n\n[a]: <Old>', '[a] [b][a]\n\n[a]: <A/New%20name>'],
  [
    'md',
    '[a](/en/old) [b](/wiki/Old) [Old]()',
    '[a](/en/A/New%20name) [b](/wiki/A/New%20name) [A/New name]()',
  ],
  [
    'md',
    '%%a%% > [!b]\n\n> [!b] [[Old]]\n\n|[[Old|c]]|[[Old]]|\n|-|-|',
    '%%a%% > [!b]\n\n> [!b] [[A/New name]]\n\n|[[A/New name|c]]|[[A/New name]]|\n|-|-|',
  ],
  [
    'md',
    '---\nup: "[[Old]]"\n---\n!!! a "[[Old]]"\n    ![[Old]]',
    '---\nup: "[[A/New name]]"\n---\n!!! a "[[A/New name]]"\n    ![[A/New name]]',
  ],
])('a rename in %s %j', (format, before, after) => {
  expect(rewritten(`Page.${format}`, before, 'Old.md', 'A/New name.md')).toBe(after);
});

test('a link keeps its form: short, full, relative or from the root', () => {
  const links = (short: string, partial: string, full: string) =>
    `[[${short}]] [[${short}.md]] [[${partial}]] [[${full}]] [[../${full}]] [[/${full}]] [a](../${full}.md) [b](${short})`;
  expect(rewritten('g/Page.md', links('Old', 'b/Old', 'a/b/Old'), 'a/b/Old.md', 'c/d/New.md')).toBe(
    links('New', 'd/New', 'c/d/New'),
  );
});

test('a short link stays as it is if it still arrives, and grows if another page would catch it', () => {
  expect(rewritten('Page.md', '[[X]]', 'X.md', 'a/X.md')).toBe('[[X]]');
  expect(rewritten('Page.md', '[[X]] [[Y]]', 'Y.md', 'X.md', ['a/b/X.md'])).toBe('[[b/X]] [[X]]');
  expect(rewritten('Page.md', '[[X]]', 'a/X.md', 'a/Y.md', ['b/Y.md'])).toBe('[[a/Y]]');
});

test('a label that a new name would catch changes places with its page', () => {
  expect(rewritten('Page.md', '[[Intro|B#c]]', 'A.md', 'Intro.md', ['B.md'])).toBe('[[B#c|Intro]]');
});

test("a link to a folder follows the folder's page", () => {
  expect(rewritten('Page.md', '[a](G/) [[G]]', 'G/index.md', 'H/index.md')).toBe('[a](H/) [[H]]');
});

test('a link that a variable supplies is left', () => {
  expect(rewritten('Page.pwp', '{{Menu}} [[Home]]', 'Home.md', 'New.md')).toBe('{{Menu}} [[New]]');
});

test.each([
  ['pwp', '{{a}}', '[[%7B%7Ba%7D%7D]]'],
  ['md', 'a.png', '[[a%2Epng]]'],
  ['md', '5%.png', '[[5%25%2Epng]]'],
  ['md', '!tag', '[[%21tag]]'],
  ['md', '_TOC_', '[[%5FTOC_]]'],
])('a name that %s would read as something else is encoded: %s', (format, name, link) => {
  expect(rewritten(`Page.${format}`, '[[Old]]', 'Old.md', `${name}.md`)).toBe(link);
});

test.each([
  ['pwp', '[{file|a.png|b}] [-upload/a.png c]', '[{file|x (1).png|b}] [-upload/x%20%281%29.png c]'],
  ['pwp', '[[files/a.png]] [[files/a.png a]]', '[[files/x%20(1).png]] [[files/x%20(1).png a]]'],
  ['md', '![b](files/a.png?v=2)', '![b](files/x%20%281%29.png?v=2)'],
  ['md', '[[files/a.png]] [[a|files/a.png]]', '[[files/x (1).png]] [[a|files/x (1).png]]'],
  ['md', '![[a.png|9]] [[!img a.png]]', '![[x (1).png|9]] [[!img x%20%281%29.png]]'],
])('renaming an upload in %s %j', (format, before, after) => {
  expect(rewritten(`Page.${format}`, before, 'files/a.png', 'files/x (1).png')).toBe(after);
});

test('a page that moves keeps the targets of its relative links, broken ones too', () => {
  const text = '[a](Home.md) ![b](Team/b.png) [c](Team) [[Home]] [d](/Home) [e](#top) [f](Gone.md)';
  expect(
    rewritten('Page.md', text, 'Page.md', 'Team/Page.md', ['Home.md', 'Team/b.png', 'Team.md']),
  ).toBe('[a](../Home.md) ![b](b.png) [c](../Team) [[Home]] [d](/Home) [e](#top) [f](../Gone.md)');
});

test(
  'in any wiki, a rename leaves every link leading where it led',
  { timeout: Math.min(search.numRuns * 200, 3_600_000) },
  () => {
    const property = fc.property(anyWiki, fc.nat(), anyName, (files, pick, name) => {
      const movable = Object.keys(files).filter((path) => identify(path)!.kind !== 'other');
      const from = movable[pick % movable.length];
      const to = (from.startsWith('files/') ? 'files/' : '') + name + /\.\w+$/.exec(from)![0];
      fc.pre(
        !Object.keys(files).some((path) => path.replace(/\.\w+$/, '') === to.replace(/\.\w+$/, '')),
      );
      expect(strayLinks(files, moved(files, from, to), from, to)).toEqual([]);
    });
    fc.assert(property, search);
  },
);

describe.each(formats)('in any %s page', (format) => {
  const links = ['[[Old]]', '[[Old#a|b]]', '[a](Old)', '[a]( Old.md#b)', '\n[a]: Old\n', 'Old'];
  const pages = madeOf(
    textPieces,
    format === 'pwp' ? pwpPieces : markdownPieces,
    toolPieces,
    links,
  );

  test('a rename moves every link, and touches no other byte', () => {
    const property = fc.property(pages, (text) => {
      const files = { [`Page.${format}`]: text, 'Old.md': '' };
      const after = moved(files, 'Old.md', 'Zed.md');
      const bare = (page: string) => page.replace(/Zed|Old/g, '').replace(/[\s_./-]/g, '');
      expect(bare(after[`Page.${format}`])).toBe(bare(text));
      expect(strayLinks(files, after, 'Old.md', 'Zed.md')).toEqual([]);
    });
    fc.assert(property, search);
  });
});
