import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { basic, usersFile } from '../support/accounts.js';
import { Checkout } from '../support/Checkout.js';
import { pwp } from '../support/cli.js';
import { tempDir } from '../support/folders.js';
import { serve } from '../support/serve.js';

test('a sound wiki has nothing wrong, and a missing one is not made', async () => {
  const repo = Checkout.init({ 'A.md': 'a' });
  expect(await pwp(['doctor', '--repo', repo.dir])).toEqual({
    status: 0,
    out: 'Nothing is wrong.\n',
    err: '',
  });
  const missing = join(tempDir(), 'wiki');
  expect([(await pwp(['doctor', '--repo', missing])).out, existsSync(missing)]).toEqual([
    expect.stringContaining('no wiki'),
    false,
  ]);
});

test('each trouble is one line with its remedy, and the status shows them to admins alone', async () => {
  const origin = Checkout.init({ 'A.md': 'a', 'B.rst': 'b', 'c.csv': '1\r\n', 'S.md': '\0sealed' });
  origin.write({ '.gitattributes': 'S.md filter=git-crypt\n*.csv text\n' });
  origin.git('add', '.gitattributes');
  origin.git('commit', '-m', 'Rules');
  const repo = await Checkout.clone(`file://${origin.dir}`, '--depth=1');
  repo.write({ 'A.md': 'changed', '.git/hooks/pre-commit': '' });
  const url = join(tempDir(), 'gone');
  const expected = [
    /"A\.md".*Commit or discard/,
    /filter=git-crypt.*unlock/,
    /Sync is failing.*ls-remote/,
  ];
  expected.push(/c\.csv.*--renormalize/, /1 \.rst.*Convert/, /shallow.*--unshallow/, /pre-commit/);

  const { status, out } = await pwp(['doctor', '--repo', repo.dir], {
    env: { PWP_REMOTE_URL: url },
  });
  expect([status, ...out.trim().split('\n')]).toEqual([
    1,
    ...expected.map((line) => expect.stringMatching(line)),
  ]);

  const { web } = await serve(repo, { usersFile: await usersFile() });
  expect((await basic(web, 'admin').get('status')).text).toMatch(/git-crypt[^]*--unshallow/);
  expect((await basic(web, 'editor').get('status')).text).not.toMatch(/git-crypt|--unshallow/);
});

test('a repository that cannot be opened is explained too', async () => {
  const repo = Checkout.init({ 'A.md': 'a' });
  repo.write({ '.git/refs/heads/main': '' });
  expect((await pwp(['doctor', '--repo', repo.dir])).out).toMatch(/^Problem: .*git update-ref/);
});

test.each([
  ['.git/refs/heads/other', '', /refs\/heads\/other.*reflog/],
  ['.git/refs/heads/main', null, /later commit.*git update-ref/],
  ['.git/index', '', /^Problem: Git cannot read its index.*git reset\.\n$/],
  ['.git/packed-refs', 'cut sho', /packed-refs/],
])('a damaged %s is named, with its remedy', async (file, content, line) => {
  const repo = Checkout.init({ 'A.md': 'a' });
  repo.git('pack-refs', '--all');
  if (content === null) repo.commit({ 'B.md': 'b' });
  repo.write({ [file]: content });
  expect((await pwp(['doctor', '--repo', repo.dir])).out).toMatch(line);
});

test('settings with which no server would start are problems', async () => {
  const env = { PWP_LOGO: 'none.png', PWP_REMOTE_WRITE_THROUGH: 'true', PWP_HOST: '0.0.0.0' };
  const { status, out } = await pwp(['doctor', '--repo', Checkout.init({ 'A.md': 'a' }).dir], {
    env,
  });
  expect(status).toBe(1);
  expect(out).toMatch(/Say who may[^]*needs a remote[^]*none\.png/);
});
