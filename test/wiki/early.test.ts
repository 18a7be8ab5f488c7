import { expect, onTestFinished, test } from 'vitest';
import Database from 'libsql';
import { join } from 'node:path';
import { mainOf } from '../support/html.js';
import { serve } from '../support/serve.js';
import { serveTeam } from '../support/team.js';

const many = (count: number, text: string) =>
  Object.fromEntries(
    Array.from({ length: count }, (_, at) => [`Many/Page${at}.md`, `${text} ${at}`]),
  );

test('while thousands of files are first read, pages are served, and programs wait for the rest', async () => {
  const { web } = await serve({
    ...many(2000, 'word'),
    'Home.md': '[[Page7]] [[Nowhere]]\n\n![[Page8]]',
  });
  const [home, ready, alive] = await Promise.all(
    ['', 'readyz', 'healthz'].map((route) => web.get(route)),
  );
  expect(mainOf(home.text)).toMatch(
    /still being built[^]*href="\/wiki\/Many\/Page7"[^]*href="\/edit\/Nowhere"[^]*word 8/,
  );
  expect([ready.status, alive.status]).toEqual([503, 200]);
  expect((await web.json('search?q=1999')).results).toHaveLength(1);
  expect((await web.get('')).text).toContain('Changed by');
  expect((await web.get('readyz')).status).toBe(200);
});

test('after a large commit from outside, a reader gets the new page at once, and only what they may read', async () => {
  const { repo, eve, hana } = await serveTeam({
    ...many(400, 'old'),
    'Gone.md': 'x',
    'Kept.md': 'k',
  });
  repo.commit({
    ...many(400, 'new'),
    'Gone.md': null,
    'HR/Pay.md': 'salaries',
    'A.md': '[[Gone]] [[Kept]] ![[Pay]]',
  });
  // Holds the catalog's update back.
  const lock = new Database(join(repo.dir, '.git/pwp/catalog.sqlite'));
  onTestFinished(() => void lock.close());
  lock.exec('BEGIN IMMEDIATE');

  expect((await eve.get('wiki/Many/Page5')).text).toContain('new 5');
  const [hers, his] = [
    mainOf((await hana.get('wiki/A')).text),
    mainOf((await eve.get('wiki/A')).text),
  ];
  expect(hers).toMatch(/href="\/edit\/Gone"[^]*href="\/wiki\/Kept"[^]*salaries/);
  expect(his).not.toMatch(/salaries|HR/);
  const waiting = await Promise.all(
    ['pages', 'wiki/HR/Pay', 'wiki/Gone'].map((route) => eve.get(route, { accept: 'text/html' })),
  );
  for (const { status, text } of waiting) {
    expect([status, text]).toEqual([503, expect.stringContaining('still being built')]);
  }
  lock.exec('ROLLBACK');
  expect((await eve.get('wiki/HR/Pay')).status).toBe(404);
});
