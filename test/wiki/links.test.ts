import fc from 'fast-check';
import { expect, test } from 'vitest';
import { identify } from '../../src/catalog/identity.js';
import { everything } from '../../src/catalog/paging.js';
import { fullNameOf } from '../../src/links/claims.js';
import { screens } from '../../src/links/screens.js';
import { Templates } from '../../src/views/Templates.js';
import { createRouter } from '../../src/web/router.js';
import { anyName, anyWiki, strayLinks, targetsIn } from '../links/wikis.js';
import { elements, linksOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

test('a new page that catches a short link shows in the next view, and in the backlinks', async () => {
  const { web, repo } = await serve({
    'g/A.md': '[[Roses#Late winter]] [[Rosa]] [x](Guide/)',
    'far/Roses.md': '# Late winter',
  });
  const links = async () => linksOf((await web.page('g/A')).html);
  expect(await links()).toEqual(['/wiki/far/Roses#late-winter', '/edit/Rosa', '/edit/g/Guide']);
  expect(wordsOf((await web.get('wanted')).text)).toMatch(/g\/Guide.*Rosa/);

  repo.commit({ 'g/Roses.pwp': '{{aliases: Rosa}}\n= Late winter', 'g/Guide/a/B.md': '' });
  expect(await links()).toEqual([
    '/wiki/g/Roses#Late_winter',
    '/wiki/g/Roses',
    '/pages?folder=g/Guide',
  ]);
  expect((await web.json('backlinks/g/Roses')).pages).toEqual([{ name: 'g/A' }]);
  expect((await web.json('backlinks/far/Roses')).pages).toEqual([]);
  expect(wordsOf((await web.get('wanted')).text)).toContain('Every link leads somewhere');

  await web.save('g/Roses', '= Late Winter!');
  expect(await links()).toEqual([
    '/wiki/g/Roses#Late_Winter!',
    '/edit/Rosa',
    '/pages?folder=g/Guide',
  ]);
});

test('an included page shows as it is now, however deep it stands and however large it is', async () => {
  const { web } = await serve({
    'A.md': '![[B]]',
    'x/B.pwp': '{{include:C}}',
    'x/C.md': 'one [d](D)',
    'x/D.md': '',
  });
  expect((await web.page('A')).html).toContain('one <a href="/wiki/x/D">');
  await web.save('x/C', 'two');
  expect((await web.page('A')).html).toContain('two');
  await web.save('x/C', `${'long '.repeat(30_000)} ![[A]] [d](D)`);
  expect((await web.page('A')).html).toMatch(/include itself.*href="\/wiki\/x\/D"/s);
  expect((await web.json('backlinks/x/C')).pages).toEqual([{ name: 'x/B' }]);
});

test('among many namesakes, each link finds its own', async () => {
  const folders = Array.from({ length: 12 }, (_, at) => `top/f${at}`);
  const { web } = await serve({
    ...Object.fromEntries(folders.map((folder) => [`${folder}/index.md`, ''])),
    'top/f3/A.md': '[[index]] [[f7/index]] [[f8]]',
    'B.md': '[[index]]',
  });
  expect(linksOf((await web.page('top/f3/A')).html)).toEqual(
    ['f3', 'f7', 'f8'].map((each) => `/wiki/top/${each}/index`),
  );
  expect(linksOf((await web.page('B')).html)).toEqual(['/wiki/top/f0/index']);
});

test('through renames and pushes, links stay right, and the catalog agrees with the resolver', async () => {
  const { web, repo, wiki } = await serve({ 'README.txt': '' });
  const read = (): Record<string, string> =>
    Object.fromEntries(
      repo
        .git('ls-files')
        .split('\n')
        .map((path) => [path, `${repo.read(path)}`]),
    );
  const steps = fc.sample(
    fc.tuple(anyWiki, fc.array(fc.tuple(fc.nat(), anyName), { minLength: 4, maxLength: 4 })),
    { seed: 13, numRuns: 12 },
  );
  let renames = 0;
  for (const [files, moves] of steps) {
    repo.commit({
      ...Object.fromEntries(Object.keys(read()).map((path) => [path, null])),
      ...files,
    });
    for (const [pick, name] of moves) {
      const before = read();
      const movable = Object.keys(before).filter((path) => identify(path)!.kind !== 'other');
      const from = movable[pick % movable.length];
      const isPage = identify(from)!.kind === 'page';
      const route = `rename/${encodeURI(fullNameOf(identify(from)!))}`;
      const { status, json } = await web.api('POST', route, { to: isPage ? name : `${name}.png` });
      if (status !== 200) {
        expect(json.error.message).toMatch(/exists already|that name already/);
        continue;
      }
      renames++;
      const after = read();
      expect(
        strayLinks(
          before,
          after,
          from,
          Object.keys(after).find((path) => !(path in before))!,
        ),
      ).toEqual([]);

      const { links } = await wiki.tables();
      const targets = Object.entries(targetsIn(after));
      for (const path of Object.keys(after)) {
        const linking = targets
          .filter(([page, to]) => page !== path && to.includes(path))
          .map(([page]) => page);
        expect(
          links
            .to(path, everything)
            .items.map((page) => page.path)
            .sort(),
        ).toEqual(linking.sort());
      }
    }
  }
  expect(renames).toBeGreaterThan(20);
});

test("the resolver knows each of the server's own addresses", async () => {
  const { wiki } = await serve({});
  const { stack } = createRouter(new Templates(wiki.settings));
  const firsts = stack.flatMap(({ path }) => (typeof path === 'string' ? path.split('/')[1] : []));
  expect([...new Set(firsts)].filter(Boolean).sort()).toEqual([...screens].sort());
});

test('the list of sub-pages has pages and folders, by their titles', async () => {
  const { web } = await serve({
    'T.md': '[[_TOSP_]]',
    'T/A.md': '---\ntitle: Apples\n---\n',
    'T/A/Deep.md': '',
    'T/B/index.md': '[[_TOSP_]]',
    'T/B/C.md': '',
    'T/D/E.md': '',
  });
  const listed = async (name: string) =>
    elements((await web.page(name)).html, 'a').map(
      ({ text, attributes }) => `${text} ${attributes.href}`,
    );
  expect(await listed('T')).toEqual([
    'Apples /wiki/T/A',
    'B /wiki/T/B/index',
    'D /pages?folder=T/D',
  ]);
  expect(await listed('T/B')).toEqual(['C /wiki/T/B/C']);
});
