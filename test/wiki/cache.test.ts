import { afterEach, expect, test, vi } from 'vitest';
import { viewPage } from '../../src/wiki/view.js';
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
