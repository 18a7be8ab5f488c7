import { join } from 'node:path';
import Database from 'libsql';
import { afterEach, expect, test, vi } from 'vitest';
import { CommitCache } from '../../src/wiki/CommitCache.js';
import { viewPage } from '../../src/wiki/read/view.js';
import { Checkout } from '../support/Checkout.js';
import { serve } from '../support/serve.js';

afterEach(() => vi.restoreAllMocks());

test('a page is rendered once for each commit', async () => {
  const { web, wiki } = await serve({ 'A.pwp': '[[B]]' });
  const first = await viewPage(wiki, 'A');
  expect(await viewPage(wiki, 'A')).toBe(first);
  expect(first).toMatchObject({ html: expect.stringContaining('class="missing"') });
  await web.save('B', 'now it exists');
  expect((await web.page('A')).html).toContain('href="/wiki/B"');
});

test('the mark of a recent change leaves a cached page after three days', async () => {
  const repo = Checkout.init({ 'A.pwp': '[[B]]' });
  const nearlyThreeDaysAgo = Math.floor(Date.now() / 1000) - 3 * 86_400 + 60;
  repo.commit({ 'B.pwp': 'b' }, 'Add B', `--date=${nearlyThreeDaysAgo} +0000`);
  const { web } = await serve(repo);
  expect((await web.page('A')).html).toContain('class="recent"');

  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 61_000);
  expect((await web.page('A')).html).not.toContain('class="recent"');
});

test('readers who come together share one rendering', async () => {
  const { wiki } = await serve({ 'A.pwp': 'text' });
  const [first, second] = await Promise.all([viewPage(wiki, 'A'), viewPage(wiki, 'A')]);
  expect(second).toBe(first);
});

test('what was made while a commit came and was reset away is not kept', async () => {
  const { web, wiki, repo } = await serve({ 'A.pwp': 'a' });
  const cache = new CommitCache<string[]>(10_000, () => 0);
  await wiki.cached(cache, 'names', async () => {
    repo.commit({ 'B.pwp': 'b' });
    const value = await web.names();
    repo.git('reset', '--hard', 'HEAD~');
    await web.names();
    return { value, until: Infinity };
  });
  const names = async () => ({ value: await web.names(), until: Infinity });
  expect(await wiki.cached(cache, 'names', names)).toEqual(['A']);
});

test('a page is what HEAD holds, even where its file has other text of the same length', async () => {
  const { web, repo } = await serve({ 'A.pwp': 'committed' });
  repo.write({ 'A.pwp': 'unchecked' });
  expect((await web.page('A')).text).toBe('committed');
});

test.each(['save', 'push'])(
  'reading goes on while a %s is indexed, and it is answered after',
  async (way) => {
    const { web, repo, clone } = await serve({ 'A.pwp': 'old', 'B.pwp': 'b' });
    const other = await clone();
    other.commit({ 'A.pwp': 'new' });
    const before = repo.head;
    const catalog = new Database(join(repo.dir, '.git/pwp/catalog.sqlite'));
    catalog.exec('BEGIN IMMEDIATE');

    let isAnswered = false;
    const change = (way === 'save' ? web.save('A', 'new') : other.push()).then(
      () => (isAnswered = true),
    );
    await expect.poll(() => repo.head).not.toBe(before);
    expect([(await web.page('A')).text, await web.names(), isAnswered]).toEqual([
      'old',
      ['A', 'B'],
      false,
    ]);

    catalog.exec('ROLLBACK');
    await change;
    expect((await web.page('A')).text).toBe('new');
  },
);
