import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { anyWiki, targetsIn } from '../links/wikis.js';
import { Checkout } from '../support/Checkout.js';
import type { Client } from '../support/Client.js';
import { serve } from '../support/serve.js';

const files = {
  'Home.md': '[[Team/Plan]] [t](Team.md) [all](Team/) ![u](files/Team/u.png) [[Teams/X]]',
  'Team.md': '[p](Team/Plan.md)',
  'Team/Plan.md': '[h](../Home.md) ![p](p.png) [s](Sub/) [n](Next.md)',
  'Team/p.png': 'p',
  'Team/.order': 'Plan',
  'Team/Sub/A.pwp': '',
  'Team/Sub/B.pwp': '',
  'files/Team/u.png': 'u',
  'Teams/X.md': '',
};

const move = (web: Client, from: string, to: string) => web.api('POST', 'move', { from, to });

test('a folder moves with its page, pictures and uploads, in one commit', async () => {
  const repo = Checkout.init(files);
  symlinkSync('Plan.md', join(repo.dir, 'Team/link'));
  repo.commit();
  const { web } = await serve(repo);
  const saved = await web.save('Team/Sub/B', '[[Team/Sub/A]]');
  const { json } = await move(web, 'Team/', 'Org/Crew');

  expect([json, repo.log('%H')[1], repo.status]).toEqual([{ revision: repo.head }, saved, '']);
  expect(repo.git('ls-files').split('\n')).toEqual([
    'Home.md',
    ...['.md', '/.order', '/Plan.md', '/Sub/A.pwp', '/Sub/B.pwp', '/link', '/p.png'].map(
      (rest) => `Org/Crew${rest}`,
    ),
    'Teams/X.md',
    'files/Org/Crew/u.png',
  ]);
  expect(
    ['Home.md', 'Org/Crew.md', 'Org/Crew/Plan.md', 'Org/Crew/Sub/B.pwp'].map(
      (path) => `${repo.read(path)}`,
    ),
  ).toEqual([
    '[[Org/Crew/Plan]] [t](Org/Crew.md) [all](Org/Crew) ![u](files/Org/Crew/u.png) [[Teams/X]]',
    '[p](Crew/Plan.md)',
    '[h](../../Home.md) ![p](p.png) [s](Sub/) [n](Next.md)',
    '[[Org/Crew/Sub/A]]',
  ]);
  expect([
    (await web.history('Org/Crew/Sub/A')).length,
    (await web.history('Org/Crew/Sub/B')).length,
    await web.trash(),
  ]).toEqual([2, 3, []]);
  for (const old of ['wiki/Team', 'wiki/Team/Sub/B', 'files/Team/u.png', 'raw/Team/p.png']) {
    expect((await web.get(old)).location).toBe(`/${old.replace('Team', 'Org/Crew')}`);
  }
});

test.each([
  ['Team', 'Team/Sub/In', 400, 'into itself'],
  ['Team', 'Team', 409, 'that name already'],
  ['Team', 'home', 409, '"Home.md" is in the way'],
  ['Team/Sub', 'teams', 409, '"Teams/" is in the way'],
  ['Team/Sub', 'Home.md', 409, '"Home.md" is in the way'],
  ['Team', 'files', 400, 'kept for uploads'],
  ['Team', 'a/../b', 400, 'starts with a dot'],
  ['files/Team', 'Pictures', 400, 'must stay under'],
  ['Nothing', 'New', 404, 'no folder'],
  ['', 'New', 400, 'Name the folder'],
])('moving %j to %j changes nothing', async (from, to, status, cause) => {
  const { web, repo } = await serve(files);
  const { json, ...answer } = await move(web, from, to);
  expect([answer.status, json.error.message, repo.log()]).toEqual([
    status,
    expect.stringContaining(cause),
    ['First'],
  ]);
});

test('a folder can change its case, join another, and move up over its own names', async () => {
  const { web, repo } = await serve({ 'a/b/b/X.md': 'deep', 'a/b/X.md': 'shallow', 'c/Y.md': 'y' });
  await move(web, 'a/b', 'a');
  await move(web, 'c', 'a');
  await move(web, 'a', 'A');
  expect([await web.names(), (await web.page('A/b/X')).text, repo.status]).toEqual([
    ['A/b/X', 'A/X', 'A/Y'],
    'deep',
    '',
  ]);
  expect([(await web.history('A/b/X')).length, await web.trash()]).toEqual([3, []]);
});

test('the forms move a folder, and a renamed start page stays the start page', async () => {
  const { web } = await serve({
    'StartPage.pwp': 'welcome',
    'StartPage/Sub.pwp': '',
    'README.md': 'other',
    'Bare/A.md': '',
  });
  expect((await web.get('rename/StartPage')).text).toContain('Take its 1 sub-page along');
  expect((await web.get('rename/README')).text).not.toContain('withSubpages');
  await web.post('rename/StartPage', { to: 'Welcome', withSubpages: '1' });
  expect((await web.get('/')).text).toContain('<p>welcome</p>');

  expect((await web.get('pages?folder=Bare/')).text).toContain('href="/move/Bare"');
  expect((await web.post('move/Bare', { to: 'Bare/In' })).text).toMatch(
    /into itself[^]*value="Bare\/In"/,
  );
  expect((await web.post('move/Bare', { to: 'Full' })).location).toBe('/pages?folder=Full');
  expect(await web.names()).toEqual(['Full/A', 'README', 'Welcome', 'Welcome/Sub']);
});

test('in any wiki, a move leaves every link leading where it led', async () => {
  const { web, repo } = await serve();
  const folder = fc.constantFrom('a', 'b', 'a/b', 'X', 'a/X');
  let [present, moves] = [{} as Record<string, string>, 0];
  const property = fc.asyncProperty(
    anyWiki,
    folder,
    fc.oneof(folder, fc.constantFrom('N', 'b/N')),
    async (before, from, to) => {
      repo.write(Object.fromEntries(Object.keys(present).map((path) => [path, null])));
      repo.commit((present = before));
      const { status, text } = await move(web, from, to);
      expect(status, text).toBeLessThan(500);
      if (status !== 200) return;
      moves++;
      present = Object.fromEntries(
        repo
          .git('ls-files')
          .split('\n')
          .map((path) => [path, `${repo.read(path)}`]),
      );
      const rule = new RegExp(`^(files/)?${from}(?=/)|^${from}(?=\\.(?!png)\\w+$)`);
      const moved = (path: string) => path.replace(rule, `$1${to}`);
      const now = targetsIn(present);
      for (const [page, targets] of Object.entries(targetsIn(before))) {
        expect(now[moved(page)], present[moved(page)]).toEqual(
          targets.map((target, at) => (target ? moved(target) : now[moved(page)][at])),
        );
      }
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.SEED ?? 1),
    numRuns: Number(process.env.RUNS ?? 40),
    endOnFailure: true,
  });
  expect(moves).toBeGreaterThan(5);
});
