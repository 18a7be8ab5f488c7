import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { pwp } from '../support/cli.js';
import { configure } from '../support/filters.js';
import { tempDir } from '../support/folders.js';
import { lock } from '../support/locked.js';
import { has } from '../support/programs.js';
import { serve } from '../support/serve.js';

function origin() {
  const repo = Checkout.init({ 'A.pwp': 'one', 'Gone.pwp': 'gone' });
  repo.commit({ 'A.pwp': 'two', 'Gone.pwp': null });
  repo.commit({ 'A.pwp': 'three' });
  return configure(repo, { 'uploadpack.allowFilter': 'true' });
}

test('a shallow clone has its whole history on the request after it is deepened', async () => {
  const { web, repo } = await serve(await Checkout.clone(`file://${origin().dir}`, '--depth=1'));
  expect([(await web.history('A')).length, await web.trash()]).toEqual([1, []]);
  repo.git('fetch', '--unshallow');
  expect([await web.history('A'), await web.trash()]).toEqual([repo.log('%H'), ['Gone']]);
});

test.each([0, 25])('a partial clone with %i more packs is served, and repacked', async (packs) => {
  const repo = await Checkout.clone(`file://${origin().dir}`, '--filter=blob:none');
  for (let pack = 0; pack < packs; pack++) {
    repo.commit({ 'B.pwp': `${pack}` });
    repo.git('repack', '-dq');
  }
  const { web } = await serve(repo);
  expect((await web.page('A', repo.log('%H').at(-1))).text).toBe('one');
  for (let save = 0; save < 25; save++) await web.save('A', `${save}`);
  await expect.poll(() => parseInt(repo.git('count-objects'))).toBeLessThan(30);
  await expect.poll(() => repo.git('count-objects', '-v')).toMatch(/^packs: \d$/m);
});

test('a partial clone can be made from the wiki with protocol 0', async () => {
  const { clone } = await serve(origin());
  const mine = await clone('-c', 'protocol.version=0', '--filter=blob:none');
  expect(`${mine.read('A.pwp')}`).toBe('three');
});

test('a read-only repository is served and exported, unless it is to be written', async ({
  skip,
}) => {
  const repo = origin();
  const unlock = lock(join(repo.dir, '.git'), skip);
  const { web, clone, stop } = await serve(repo, { access: { read: 'anyone', write: 'nobody' } });
  expect([(await web.page('A')).text, await web.trash()]).toEqual(['three', ['Gone']]);
  expect((await clone()).head).toBe(repo.head);
  expect((await pwp(['export', tempDir(), '--repo', repo.dir])).status).toBe(0);
  expect((await pwp(['serve', '--port=0', '--repo', repo.dir])).err).toContain(
    'access.write to nobody',
  );
  await stop();
  unlock();
});

test('authors read as in git log, as the mailmap comes, changes and goes', async () => {
  const { web, repo } = await serve(origin());
  const check = async (newest: string) => {
    const authors = (await web.json('history/A')).revisions.map(({ author }) => author);
    expect(authors).toEqual(repo.log('%aN', '--', 'A.pwp'));
    expect((await web.get('wiki/A')).text).toContain(`Changed by ${newest} `);
  };
  await check('Git User');
  repo.commit({ '.mailmap': 'Proper Name <user@example.com>\n' });
  await check('Proper Name');
  await web.save('A', 'four', { author: 'nick' });
  repo.write({ '.mailmap': `Full Name <${repo.log('%ae')[0]}>\n` });
  await check('Full Name');
  await web.save('A', 'five', { author: 'nick' });
  await check('Full Name');
  repo.commit({ '.mailmap': null });
  await check('nick');
});

test.skipIf(!has['ssh-keygen'])('commits are signed if git is set to, or are refused', async () => {
  const { web, repo } = await serve(origin());
  const key = join(repo.dir, '.git/key');
  execFileSync('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
  repo.write({ '.git/signers': `* ${repo.read('.git/key.pub')}` });
  configure(repo, {
    'commit.gpgsign': 'true',
    'gpg.format': 'ssh',
    'user.signingKey': key,
    'gpg.ssh.allowedSignersFile': '.git/signers',
  });
  const saved = await web.save('A', 'signed', { author: 'Zoë' });
  expect([repo.log('%G? %an')[0], await web.history('A')]).toEqual(['G Zoë', repo.log('%H')]);

  repo.git('config', 'user.signingKey', `${key}-lost`);
  const { text } = await web.post('edit/A', { text: 'my typed text', base: saved });
  expect(text).toMatch(/commit\.gpgsign[^]*my typed text/);
  expect([repo.head, (await web.get('status')).text.includes('commit.gpgsign')]).toEqual([
    saved,
    true,
  ]);
});

test.each(['A.pwp', 'A.md'])('%s, erased beside its twin, can be restored', async (path) => {
  const { web, repo } = await serve({ 'A.pwp': 'pwp', 'A.md': 'md' });
  await web.erase(path === 'A.pwp' ? 'A' : path);
  const [name] = await web.trash();
  expect((await web.api('POST', `restore/${name}`, {})).text).toContain('revision');
  expect([`${repo.read('A.pwp')} ${repo.read('A.md')}`, await web.trash()]).toEqual(['pwp md', []]);
});
