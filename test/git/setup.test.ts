import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defaults } from '../../src/config/settings.js';
import { Wiki } from '../../src/wiki/Wiki.js';
import { Checkout } from '../support/Checkout.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { serve } from '../support/serve.js';

const open = (repo: string) => Wiki.open({ ...defaults, repo });

test('a vacant folder inside another checkout becomes a wiki of its own', async () => {
  const outer = Checkout.init({ 'repo/.gitkeep': '', '.gitignore': '/repo/*\n!/repo/.gitkeep\n' });
  const { web, repo } = await serve(new Checkout(join(outer.dir, 'repo')));
  expect(await web.names()).toEqual(['Sandbox', 'StartPage', 'TextRules']);
  await web.save('A', 'a');
  expect(repo.git('branch', '--show-current')).toBe('main');
  expect([repo.status, outer.status, outer.log()]).toEqual(['', '', ['First']]);
});

test('an existing repository gets no commit and no setting', async () => {
  const repo = Checkout.init({ 'notes.txt': 'x' });
  const config = repo.read('.git/config');
  await serve(repo);
  expect([repo.log(), repo.read('.git/config')]).toEqual([['First'], config]);
});

test('a folder that cannot be served is refused with the cause', async () => {
  const made = (...args: string[]) => {
    const checkout = new Checkout(tempDir());
    checkout.git('init', '-q', ...args);
    return checkout.dir;
  };
  const plain = writeFiles(tempDir(), { 'A.pwp': 'a' });
  await expect(open(plain)).rejects.toThrow(/not a git repository.*git init -b main/);
  await expect(open(join(plain, 'A.pwp'))).rejects.toThrow('is a file');
  await expect(open(made('--bare'))).rejects.toThrow('bare repository');
  await expect(open(made('--object-format=sha256'))).rejects.toThrow('SHA-256');
});

test('linked worktrees, alternates and shallow clones work', async () => {
  const origin = Checkout.init({ 'A.pwp': 'a' });
  origin.commit({ 'A.pwp': 'b' });
  const linked = new Checkout(join(tempDir(), 'linked'));
  origin.git('worktree', 'add', '-q', '-b', 'wiki', linked.dir);
  const shared = await Checkout.clone(origin.dir, '--shared');
  const shallow = await Checkout.clone(`file://${origin.dir}`, '--depth=1');
  for (const repo of [linked, shared, shallow]) {
    const { web } = await serve(repo);
    await web.save('A', 'c');
    expect(await web.history('A')).toEqual(repo.log('%H'));
    expect(repo.status).toBe('');
  }
});

test("the repository's own git settings do not change what the wiki reads", async () => {
  const repo = Checkout.init({ 'Ü/A.pwp': 'a' });
  const settings = {
    'color.ui': 'always',
    'diff.renames': 'copies',
    'diff.noprefix': 'true',
    'log.showRoot': 'false',
    'log.decorate': 'full',
    'log.follow': 'true',
    'format.pretty': 'fuller',
    'i18n.logOutputEncoding': 'UTF-16',
    'core.autocrlf': 'true',
    'core.splitIndex': 'true',
    'core.abbrev': '5',
  };
  for (const pair of Object.entries(settings)) repo.git('config', ...pair);
  const { web } = await serve(repo);
  await web.save('Ü/A', 'b\n', { summary: 'Grüße' });
  await web.save('Ü/A', 'c\n');
  const { revisions } = await web.json('history/Ü/A');
  expect(revisions.map(({ summary }) => summary)).toEqual(['Edit Ü/A', 'Grüße', 'First']);
  expect(repo.status).toBe('');
});
