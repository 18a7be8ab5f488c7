import { statSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { spawnServer } from '../support/cli.js';
import { serve } from '../support/serve.js';

test.each([
  ['as git makes it', ['status']],
  ['of version 4', ['update-index', '--index-version', '4']],
  ['split', ['update-index', '--split-index']],
  ['with a cache of untracked files', ['update-index', '--untracked-cache']],
])('after saves, an index %s holds exactly the commit', async (_, command) => {
  const repo = Checkout.init({ 'M.pwp': 'm', 'a/x.pwp': 'x' });
  repo.git(...command);
  const { web } = await serve(repo);
  // First, last and in between, and of every length that the padding can have.
  for (const name of ['0', 'zz', 'a-b', 'a/é', 'aaaaa', 'a/xxxx', 'a0aaaaa', 'Mmmmmmmm', 'M']) {
    await web.save(name, name);
  }
  expect(repo.git('ls-files', '--format=%(objectmode) %(objectname) %(path)')).toBe(
    repo.git('ls-tree', '-r', '--format=%(objectmode) %(objectname) %(path)', 'HEAD'),
  );
  expect([repo.git('write-tree'), repo.status]).toEqual([repo.git('rev-parse', 'HEAD^{tree}'), '']);
});

test('a change on the disk that kept size and date is still seen by git after a save', async () => {
  const repo = Checkout.init({ 'A.pwp': 'old' });
  const [file, index] = [join(repo.dir, 'A.pwp'), join(repo.dir, '.git/index')];
  repo.git('config', 'core.trustctime', 'false');
  utimesSync(file, 1000, 1000);
  repo.git('update-index', '--refresh');
  repo.write({ 'A.pwp': 'new' });
  for (const each of [file, index]) utimesSync(each, 1000, 1000);
  const { mode } = statSync(index);

  await (await serve(repo)).web.save('B', 'b');
  expect([statSync(index).mode, repo.status]).toEqual([mode, ' M A.pwp']);
});

test('a damaged index is not passed off as sound', async () => {
  const repo = Checkout.init({ 'A.pwp': 'a' });
  const index = repo.read('.git/index');
  repo.write({ '.git/index': Buffer.concat([index.subarray(0, 30), Buffer.from('garbage')]) });
  const { web } = await serve(repo);
  expect((await web.put('B', { text: 'b' })).status).toBe(500);
  repo.write({ '.git/index': index });
  expect(repo.log()).toEqual(['First']);
});

test.each(['--skip-worktree', '--assume-unchanged'])(
  'a save reaches the index of a file marked %s',
  async (flag) => {
    const repo = Checkout.init({ 'A.pwp': 'a' });
    repo.git('update-index', flag, 'A.pwp');
    await (await serve(repo)).web.save('A', 'b');
    expect([repo.git('show', ':A.pwp'), `${repo.read('A.pwp')}`, repo.status]).toEqual([
      'b',
      'b',
      '',
    ]);
  },
);

test('work that is staged between two saves is seen, even with the file itself put back', async () => {
  const { web, repo } = await serve({ 'A.pwp': 'a' });
  await web.save('B', 'b');
  repo.write({ 'A.pwp': 'staged' });
  repo.git('add', 'A.pwp');
  repo.write({ 'A.pwp': 'a' });
  await web.save('B', 'c');
  await expect(web.save('A', 'web')).rejects.toThrow('uncommitted');
  expect(repo.git('show', ':A.pwp')).toBe('staged');
});

describe.each(['2', '4'])('in an index of version %s', (version) => {
  test.each([
    ['a file where the page needs a folder', 'q', '100644', 'q/z'],
    ['a folder where the page would be', 'N.pwp/x', '100644', 'N'],
    ["a change to the page's mode", 'A.pwp', '100755', 'A'],
  ])('%s is staged work, and a save leaves it', async (_, path, mode, name) => {
    const { web, repo } = await serve({ 'A.pwp': 'a' });
    repo.git('update-index', '--add', '--cacheinfo', mode, repo.git('rev-parse', ':A.pwp'), path);
    repo.git('update-index', '--index-version', version);
    const staged = repo.git('ls-files', '--stage');
    await expect(web.save(name, 'web')).rejects.toThrow(`"${path}\\" has uncommitted`);
    expect(repo.git('ls-files', '--stage')).toBe(staged);
    await web.save('q0', 'a neighbour');
  });
});

test('a sparse index stays sound after a save outside its folders', async () => {
  const repo = Checkout.init({ 'a/x.pwp': 'x', 'b/y.pwp': 'y' });
  repo.git('sparse-checkout', 'set', '--sparse-index', 'a');
  await (await serve(repo)).web.save('b/y', 'new');
  expect([repo.git('write-tree'), repo.status]).toEqual([repo.git('rev-parse', 'HEAD^{tree}'), '']);
});

test("attributes in the user's own file apply to a save", async () => {
  const repo = Checkout.init({ 'A.pwp': 'a' });
  repo.write({ '.git/own-attributes': 'N.pwp working-tree-encoding=UTF-16LE\n' });
  repo.git('config', 'core.attributesFile', '.git/own-attributes');
  await (await serve(repo)).web.save('N', 'new');
  expect([repo.read('N.pwp').toString('utf16le'), repo.status]).toEqual(['new', '']);
});

test("an empty XDG_CONFIG_HOME does not hide the user's attributes", async () => {
  const repo = Checkout.init({ 'A.pwp': 'a' });
  repo.write({ '.git/home/.config/git/attributes': 'N.pwp working-tree-encoding=UTF-16LE\n' });
  const env = { HOME: join(repo.dir, '.git/home'), XDG_CONFIG_HOME: '' };
  await (await spawnServer(['--repo', repo.dir], { env })).web.save('N', 'new');
  expect(repo.read('N.pwp').toString('utf16le')).toBe('new');
});
