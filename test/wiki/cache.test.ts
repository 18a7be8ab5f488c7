import { join } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import Database from 'libsql';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { CommitCache } from '../../src/wiki/CommitCache.js';
import { frameOf } from '../../src/wiki/read/frame.js';
import { view } from '../../src/wiki/read/view.js';
import { Wiki } from '../../src/wiki/Wiki.js';
import { Checkout } from '../support/Checkout.js';
import { seededRandom } from '../support/random.js';
import { serve } from '../support/serve.js';

afterEach(() => vi.restoreAllMocks());

test('a page is rendered again only after a commit that changes it', async () => {
  const { web, wiki } = await serve({ 'A.pwp': '[[B]]' });
  const first = await view(wiki, 'A');
  expect(await view(wiki, 'A')).toBe(first);
  expect(first).toMatchObject({ html: expect.stringContaining('class="missing"') });
  await web.save('C', 'unrelated');
  expect(await view(wiki, 'A')).toBe(first);
  await web.save('B', 'now it exists');
  expect((await web.page('A')).html).toContain('href="/wiki/B"');
});

test('a sidebar of over a million characters is cached too', async () => {
  const { wiki } = await serve({ '_Sidebar.pwp': 'word '.repeat(220_000) });
  expect(await frameOf(wiki, 'A')).toBe(await frameOf(wiki, 'A'));
});

test('after any commits, what the cache gives is what a fresh rendering gives', async () => {
  const paths = ['A.pwp', 'A.md', 'a_b.pwp', 'A b.md', 'F/A.pwp', '_Sidebar.pwp', 'files/x.png'];
  const texts = ['[[A]]', '[[a-b]] [[F/A]]', '[{file|X.png}] ![](files/x.png)', '[[A.md]]', ''];
  const names = ['A', 'A.md', 'a b', 'F', 'F/A'];
  const { wiki, repo } = await serve({ 'A.pwp': '[[F/A]]' }, { pageInfo: true });
  const fresh = await Wiki.open(wiki.settings);
  onTestFinished(() => fresh.close());
  const rev = repo.head;
  const viewsOf = (each: Wiki) =>
    Promise.all([
      ...names.map((name) => view(each, name)),
      view(each, 'A', rev).catch(String),
      frameOf(each, 'A'),
    ]);

  const random = seededRandom(1);
  const pick = <T>(items: T[]) => items[random(items.length)];
  const age = () => `--date=${Math.floor(Date.now() / 1000) - pick([0, 9]) * 86_400} +0000`;
  const steps = [
    () => repo.commit({ [pick(paths)]: pick(texts) }, 'Edit', age()),
    () => repo.commit({ [pick(paths)]: pick(texts) }, 'Edit', age()),
    () => repo.git('rm', '-q', '--ignore-unmatch', pick(paths)) || repo.commit(),
    () => repo.attempt('mv', pick(paths), pick(paths)).then(() => repo.commit()),
    () => repo.head !== rev && repo.git('reset', '--hard', 'HEAD~'),
    () => repo.head !== rev && repo.commit({}, 'Amended', '--amend', age()),
  ];
  let before = await viewsOf(wiki);
  let kept = 0;
  for (let round = 0; round < 80; round++) {
    for (let count = random(2); count >= 0; count--) await pick(steps)();
    await nextTurn();
    const after = await viewsOf(wiki);
    fresh.store.reconfigure(wiki.settings);
    expect(after, `round ${round}`).toEqual(await viewsOf(fresh));
    kept += after.filter((view, at) => view === before[at]).length;
    before = after;
  }
  expect(kept).toBeGreaterThan(200);
});

test('a page with more links than are asked about again is rendered anew', async () => {
  const links = Array.from({ length: 1500 }, (_, at) => `[[P${at}]]`).join(' ');
  const { web } = await serve({ 'A.pwp': links });
  await web.page('A');
  await web.save('P1499', 'now it exists');
  expect((await web.page('A')).html).toContain('href="/wiki/P1499"');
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
  const [first, second] = await Promise.all([view(wiki, 'A'), view(wiki, 'A')]);
  expect(second).toBe(first);
});

test('what was made while a commit came and was reset away is not kept', async () => {
  const { web, wiki, repo } = await serve({ 'A.pwp': 'a' });
  const cache = new CommitCache<string[]>(() => 0);
  await wiki.cached(
    () => cache,
    'names',
    async () => {
      repo.commit({ 'B.pwp': 'b' });
      const value = await web.names();
      repo.git('reset', '--hard', 'HEAD~');
      await web.names();
      return { value, until: Infinity };
    },
  );
  const names = async () => ({ value: await web.names(), until: Infinity });
  expect(await wiki.cached(() => cache, 'names', names)).toEqual(['A']);
});

test('what is being made while a commit comes and is reset away is not shared', async () => {
  const { web, wiki, repo } = await serve({ 'A.pwp': 'a' });
  const cache = new CommitCache<string[]>(() => 0);
  const names = async () => ({ value: await web.names(), until: Infinity });
  let second: Promise<string[]> | undefined;
  await wiki.cached(
    () => cache,
    'names',
    async () => {
      repo.commit({ 'B.pwp': 'b' });
      const made = await names();
      repo.git('reset', '--hard', 'HEAD~');
      await web.names();
      second = wiki.cached(() => cache, 'names', names);
      await web.names();
      return made;
    },
  );
  expect(await second).toEqual(['A']);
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
