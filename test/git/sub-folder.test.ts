import { existsSync, readdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { pwp } from '../support/cli.js';
import { tempDir } from '../support/folders.js';
import { serve } from '../support/serve.js';

function project() {
  const repo = Checkout.init({
    'docs/Guide.md': 'guide [out](../README.md) [[Missing]]\n',
    'docs/files/a.txt': 'upload',
    'README.md': 'confidential [[Nowhere]]',
    'docs-old/Old.md': 'confidential',
  });
  repo.commit({ 'src/code.js': 'confidential' }, 'Confidential work');
  return { repo, docs: join(repo.dir, 'docs') };
}

test('names start at the folder, and saves are commits of the repository', async () => {
  const { repo, docs } = project();
  const { web } = await serve(repo, { repo: docs });
  await web.save('Sub/New', 'new');
  await web.api('POST', 'rename/Guide', { to: 'Manual' });
  await web.request('api/files/b.txt', { method: 'PUT', body: 'b' });
  expect(await web.names()).toEqual(['Manual', 'Sub/New']);
  expect(repo.git('diff', '--name-only', '--no-renames', 'HEAD~3').split('\n')).toEqual(
    ['Guide.md', 'Manual.md', 'Sub/New.pwp', 'files/b.txt'].map((path) => `docs/${path}`),
  );
  expect([(await web.history('Manual')).length, repo.status]).toEqual([2, '']);
});

test('nothing outside is served, found, listed, exported or checked', async () => {
  const { repo, docs } = project();
  const { web } = await serve(repo, { repo: docs });
  repo.commit({ 'README.md': null }, 'Confidential erasure');
  const routes = [
    'raw/README.md',
    'raw/..%2Fsrc/code.js',
    `raw/src/code.js?rev=${repo.head}`,
    'wiki/README',
  ];
  routes.push('search?q=confid*', 'recent', 'trash', 'pages', 'status', 'api/recent', 'wiki/Guide');
  for (const route of routes) {
    expect((await web.get(route)).text, route).not.toMatch(/confidential/i);
  }

  const site = tempDir();
  await pwp(['export', site, '--repo', docs]);
  expect(readdirSync(site, { recursive: true }).join()).toMatch(
    /^(?!.*(?:README|code|Old)).*Guide/,
  );
  expect((await pwp(['check', '--repo', docs])).out).toMatch(/^(?:Guide\.md:1: .*\n)+$/);
});

test('clone, push and LFS are off until a setting turns them on', async () => {
  const { repo, docs } = project();
  const closed = await serve(repo, { repo: docs });
  await expect(closed.clone()).rejects.toThrow(/allowClone/);
  expect((await closed.web.get(`wiki.git/info/lfs/objects/${'0'.repeat(64)}`)).status).toBe(403);
  expect((await closed.web.get('wiki/Guide')).text).not.toContain('wiki.git');

  const open = await serve(repo, { repo: docs, allowClone: true });
  const mine = await open.clone();
  mine.commit({ 'docs/Pushed.md': 'p', 'src/code.js': 'new' });
  expect((await mine.push()).ok).toBe(true);
  expect([await closed.web.names(), repo.status]).toEqual([['Guide', 'Pushed'], '']);
});

test('a page that moves in is new, and one that moves out is in the trash', async () => {
  const { repo, docs } = project();
  const { web } = await serve(repo, { repo: docs });
  repo.git('mv', 'README.md', 'docs/Intro.md');
  repo.git('mv', 'docs/Guide.md', 'Guide.md');
  const moved = repo.commit();
  expect([await web.history('Intro'), await web.trash()]).toEqual([[moved], ['Guide']]);
  await web.api('POST', 'restore/Guide', {});
  expect(await web.names()).toEqual(['Guide', 'Intro']);
});

test('history through merges is the same, followed or read afresh', async () => {
  const { repo, docs } = project();
  const { web, stop } = await serve(repo, { repo: docs });
  for (const round of [1, 2]) {
    repo.git('switch', '-qc', `side${round}`);
    repo.commit({ 'docs/Side.md': `${round}` });
    repo.commit({ 'src/side.js': `${round}` });
    repo.git('switch', '-q', 'main');
    await web.save('Guide', `${round}`);
    repo.commit({ 'src/code.js': `${round}` });
    await web.names();
    repo.git('merge', '-q', '--no-edit', `side${round}`);
  }
  const followed = [await web.history('Guide'), await web.history('Side')];
  expect(followed).toEqual(
    ['Guide', 'Side'].map((name) => repo.log('%H', '--', `docs/${name}.md`)),
  );
  await stop();
  renameSync(join(repo.dir, '.git/pwp'), join(tempDir(), 'old'));
  const fresh = (await serve(repo, { repo: docs })).web;
  expect([await fresh.history('Guide'), await fresh.history('Side')]).toEqual(followed);
});

test('a folder stays the wiki when its last page is erased', async () => {
  const repo = Checkout.init({ 'a/docs/Only.md': 'o', 'b.txt': 'b' });
  const docs = join(repo.dir, 'a/docs');
  const first = await serve(repo, { repo: docs });
  await first.web.erase('Only');
  await first.stop();
  repo.git('clean', '-fdq');
  const { web } = await serve(repo, { repo: docs });
  await web.api('POST', 'restore/Only', {});
  expect([await web.names(), existsSync(join(docs, '.git'))]).toEqual([['Only'], false]);
});

test('a folder with only .gitkeep becomes a wiki of its own, and an untracked one is explained', async () => {
  const repo = Checkout.init({ 'repo/.gitkeep': '' });
  await serve(repo, { repo: join(repo.dir, 'repo') });
  expect([existsSync(join(repo.dir, 'repo/.git')), repo.log()]).toEqual([true, ['First']]);
  repo.write({ 'notes/A.md': 'a' });
  expect((await pwp(['serve', '--repo', join(repo.dir, 'notes')])).err).toContain(
    'tracks none of its files',
  );
});
