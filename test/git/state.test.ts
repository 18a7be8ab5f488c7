import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { formOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const pages = { 'A.pwp': 'a', 'B.pwp': 'b' };

test.each(['main', 'master', 'team/trunk'])(
  'a repository without commits works on %s',
  async (branch) => {
    const { web, repo } = await serve(Checkout.init(undefined, branch));
    for (const route of ['', 'pages', 'trash', 'healthz', 'edit/A']) {
      expect((await web.get(route)).status, route).toBe(200);
    }
    expect(repo.git('for-each-ref')).toBe('');
    const revision = await web.save('A', 'a');
    expect(repo.git('for-each-ref', '--format=%(refname:short) %(objectname)')).toBe(
      `${branch} ${revision}`,
    );
    expect(repo.status).toBe('');
  },
);

describe('work that is not committed', () => {
  const ways: Record<string, (repo: Checkout) => string> = {
    'a changed file': (repo) => (repo.write({ 'A.pwp': 'disk' }), 'A'),
    'an untracked file': (repo) => (repo.write({ 'New.pwp': 'disk' }), 'New'),
    'an ignored file': (repo) => (
      repo.write({ 'New.pwp': 'disk', '.git/info/exclude': '*' }),
      'New'
    ),
    'a staged change': (repo) => (repo.write({ 'A.pwp': 'disk' }), repo.git('add', '.'), 'A'),
  };

  test.each(Object.keys(ways))('%s is never destroyed, and the typed text is kept', async (way) => {
    const { web, repo } = await serve(pages);
    const name = ways[way](repo);
    const before = repo.status;
    const form = formOf((await web.get(`edit/${name}`)).text);
    const answer = await web.post(`edit/${name}`, { ...form, text: 'typed' });
    expect(answer.status).toBe(409);
    expect(wordsOf(answer.text)).toContain(`"${name}.pwp" has uncommitted changes`);
    expect(formOf(answer.text).text).toBe('typed');
    expect((await web.erase(name)).status).not.toBe(204);
    expect(repo.read(`${name}.pwp`).toString()).toBe('disk');
    expect([repo.status, repo.log()]).toEqual([before, ['First']]);
  });

  test('in other files it is left alone, and stays out of the commit', async () => {
    const { web, repo } = await serve(pages);
    repo.write({ 'B.pwp': 'changed', 'Staged.pwp': 's', 'Untracked.pwp': 'u' });
    repo.git('add', 'Staged.pwp');
    const before = repo.status;
    await web.save('A', 'new');
    expect(repo.git('show', '--format=', '--name-only')).toBe('A.pwp');
    expect(repo.status).toBe(before);
    expect((await web.page('B')).text).toBe('b');
  });

  test('a missing index costs no page', async () => {
    const { web, repo } = await serve(pages);
    rmSync(join(repo.dir, '.git/index'));
    await web.save('C', 'c');
    expect(repo.git('ls-tree', '--name-only', 'HEAD')).toBe('A.pwp\nB.pwp\nC.pwp');
    expect(repo.status).toBe('');
  });
});

test('a commit in the working tree shows at once, and the next save builds on it', async () => {
  const { web, repo } = await serve(pages);
  await web.page('A');
  const outside = repo.commit({ 'A.pwp': 'outside', 'B.pwp': null });
  expect(await web.page('A')).toMatchObject({ text: 'outside', revision: outside });
  expect(await web.trash()).toEqual(['B']);
  await web.save('C', 'c');
  expect(repo.git('rev-parse', 'HEAD^')).toBe(outside);
});

describe.each(['index.lock', 'refs/heads/main.lock'])("someone else's %s", (lock) => {
  test('is named in a 503, and is never removed', async () => {
    const repo = Checkout.init(pages);
    repo.write({ [`.git/${lock}`]: '' });
    const { web } = await serve(repo);
    const answer = await web.post('edit/C', { text: 'typed' });
    expect(answer.status).toBe(503);
    expect(wordsOf(answer.text)).toContain(lock);
    expect(formOf(answer.text).text).toBe('typed');
    expect(existsSync(join(repo.dir, '.git', lock))).toBe(true);

    setTimeout(() => repo.write({ [`.git/${lock}`]: null }), 100);
    expect((await web.post('edit/C', { text: 'typed' })).status).toBe(303);
    expect(repo.status).toBe('');
  });
});

test('gc and pack-refs can run beside reads and saves', async () => {
  const { web, repo } = await serve(pages);
  for (let round = 0; round < 6; round++) {
    const upkeep = repo.attempt(...(round % 2 ? ['pack-refs', '--all'] : ['gc', '-q']));
    const revision = await web.save('A', `round ${round}`);
    await upkeep;
    expect(await web.page('A')).toMatchObject({ text: `round ${round}`, revision });
    expect((await web.page('B')).text).toBe('b');
  }
  expect(await web.history('A')).toEqual(repo.log('%H'));
});

test.each([false, true])(
  'rewritten history is what the wiki shows (pruned: %s)',
  async (pruned) => {
    const { web, repo } = await serve(pages);
    await web.save('A', 'gone soon');
    const dropped = await web.save('C', 'c');
    await web.erase('B');
    repo.git('reset', '-q', '--hard', 'HEAD~3');
    if (pruned) {
      repo.write({ '.git/ORIG_HEAD': null });
      repo.git('reflog', 'expire', '--expire=now', '--all');
      repo.git('gc', '-q', '--prune=now');
    }
    expect(await web.names()).toEqual(['A', 'B']);
    expect((await web.page('A')).text).toBe('a');
    expect(await web.history('A')).toEqual([repo.head]);
    expect(await web.trash()).toEqual([]);
    expect((await web.get(`wiki/A?rev=${dropped}`)).status).toBe(404);
  },
);

test.each([
  ['a merge is under way', ['merge', 'side']],
  ['a rebase is under way', ['rebase', 'side']],
  ['HEAD is detached', ['switch', '--detach']],
])('while %s, reading works and saving says why it cannot', async (state, command) => {
  const { web, repo } = await serve(pages);
  repo.git('switch', '-qc', 'side');
  repo.commit({ 'A.pwp': 'side' });
  repo.git('switch', '-q', 'main');
  repo.commit({ 'A.pwp': 'main' });
  await repo.attempt(...command);

  expect((await web.page('B')).text).toBe('b');
  const answer = await web.post('edit/C', { text: 'typed' });
  expect(answer.status).toBe(503);
  expect(wordsOf(answer.text)).toContain(state);
  expect(formOf(answer.text).text).toBe('typed');
});
