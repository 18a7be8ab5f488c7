import { chmodSync, existsSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { pwp, spawnServer } from '../support/cli.js';
import { configure, seal, tripwire } from '../support/filters.js';
import { tempDir } from '../support/folders.js';
import { serve } from '../support/serve.js';

function sealed() {
  const repo = configure(Checkout.init(), seal);
  repo.commit({
    '.gitattributes': 'secret/** filter=seal\n',
    'secret/Old.md': 'ancient words\n',
    'Open.md': 'see [[Old]]\n',
  });
  return repo;
}

const allObjects = (repo: Checkout) => repo.git('cat-file', '--batch-all-objects', '--batch');

test('a page under a filter is read and saved through it, and its text is in no object', async () => {
  const { web, repo } = await serve(sealed());
  expect((await web.page('secret/Old')).text).toBe('ancient words\n');
  const first = await web.save('secret/New', 'password swordfish\n');
  await web.save('secret/New', 'password marlin\n');
  await web.api('POST', 'rename/secret/New', { to: 'secret/Newer' });
  await web.api('POST', 'restore/secret/Newer', { rev: first });
  expect((await web.page('secret/Newer')).text).toBe('password swordfish\n');
  expect((await web.json('search?q=swordfish')).results).toHaveLength(1);
  expect(allObjects(repo)).not.toMatch(/swordfish|marlin/);
  expect([`${repo.read('secret/Newer.pwp')}`, repo.status]).toEqual(['password swordfish\n', '']);
});

test('a page is sealed when it moves under a filter, and does not move out', async () => {
  const { web, repo } = await serve(sealed());
  await web.api('POST', 'rename/Open', { to: 'secret/Open' });
  expect(repo.git('show', 'HEAD:secret/Open.md')).toBe('\0frr [[Byq]]');
  for (const route of ['rename', 'copy']) {
    const { status, json } = await web.api('POST', `${route}/secret/Old`, { to: 'Leaked' });
    expect([status, json.error.message]).toEqual([409, expect.stringContaining('filter=seal')]);
  }
});

test('without the filter, nothing is shown, found, saved or exported there', async () => {
  const repo = await Checkout.clone(sealed().dir);
  const { web } = await serve(repo);
  const answers = [
    await web.get('wiki/secret/Old'),
    await web.get('raw/secret/Old.md'),
    await web.post('new', { newName: 'secret/New', text: 'my typed text' }),
  ];
  for (const { status, text } of answers) {
    expect([status, text.includes('filter=seal'), text.includes('napvrag')]).toEqual([
      409,
      true,
      false,
    ]);
  }
  expect(answers[2].text).toContain('my typed text');
  expect([(await web.json('search?q=napvrag')).results, repo.log()]).toEqual([[], ['Change']]);
  expect((await pwp(['export', tempDir(), '--repo', repo.dir])).err).toContain('filter=seal');

  configure(repo, seal);
  expect((await web.page('secret/Old')).text).toBe('ancient words\n');
  expect((await web.json('search?q=ancient')).results).toHaveLength(1);
});

test('a filter that fails refuses the save even if it is optional, and its command stays secret', async () => {
  const repo = Checkout.init({ '.gitattributes': '*.pwp filter=seal\n' });
  configure(repo, { 'filter.seal.clean': 'no-such-program --key hunter2' });
  const { web } = await serve(repo);
  const { message } = (await web.put('A', { text: 'plain' })).json.error;
  expect(message).toMatch(/filter=seal.*no-such-program/);
  expect([message.includes('hunter2'), repo.log()]).toEqual([false, ['First']]);
});

test('a file that cannot be checked out harms no other, and is written once it can be', async () => {
  const repo = Checkout.init({
    '.gitattributes': 'B.md filter=broken\n',
    'A.md': 'a',
    'B.md': 'b',
    'C.md': 'c',
  });
  const { web, clone } = await serve(repo);
  const mine = await clone();
  configure(repo, {
    'filter.broken.smudge': 'false',
    'filter.broken.clean': 'cat',
    'filter.broken.required': 'true',
  });
  mine.commit({ 'A.md': 'A', 'B.md': 'B', 'C.md': 'C' });
  expect((await mine.push()).ok).toBe(true);

  expect([`${repo.read('A.md')}${repo.read('C.md')}`, repo.status]).toEqual(['AC', '']);
  expect(await web.json('/healthz')).toMatchObject({
    status: 'degraded',
    checkout: { message: expect.stringContaining('B.md') },
  });
  await web.save('C', 'edited');
  expect((await repo.attempt('commit', '-am', 'Nothing')).ok).toBe(false);

  repo.git('config', 'filter.broken.smudge', 'cat');
  await web.save('C', 'again');
  expect([`${repo.read('B.md')}`, repo.git('ls-files', '-t', 'B.md')]).toEqual(['B', 'H B.md']);
  expect(await web.json('/healthz')).toEqual({ status: 'ok' });
});

test('a change of attributes alone changes what is searched', async () => {
  const { web, repo } = await serve({ 'A.md': 'findable' });
  repo.commit({ '.gitattributes': 'A.md filter=git-crypt\n' });
  expect((await web.json('search?q=findable')).results).toEqual([]);
  repo.commit({ '.gitattributes': null });
  expect((await web.json('search?q=findable')).results).toHaveLength(1);
});

test.each(['./tool.sh', 'sh tool.sh', 'ABSOLUTE/tool.sh'])(
  'a push does not get to choose the filter %s',
  async (command) => {
    const wire = tripwire();
    const repo = Checkout.init({ 'tool.sh': '#!/bin/sh\ncat\n' });
    const { web, clone } = await serve(repo);
    const mine = await clone();
    for (const step of ['clean', 'smudge']) {
      repo.git('config', `filter.tool.${step}`, command.replace('ABSOLUTE', repo.dir));
    }
    mine.write({ 'tool.sh': wire.script, '.gitattributes': 'z* filter=tool\n', 'z.md': 'z' });
    chmodSync(join(mine.dir, 'tool.sh'), 0o755);
    mine.commit();
    const { ok, output } = await mine.push();
    await Promise.all([web.get('wiki/z'), web.put('z2', { text: 'z' }), web.get('status')]);
    expect([ok, existsSync(wire.file)], output).toEqual([!command.startsWith('ABS'), false]);
  },
);

test('a push cannot replace settings, templates or an included file of git settings', async () => {
  const repo = Checkout.init({
    'A.md': 'a',
    'look/x.txt': '',
    'config.yaml': 'repo: .\ntemplates: look\n',
  });
  repo.git('config', 'include.path', '../shared/gitconfig');
  const { web } = await spawnServer([], { cwd: repo.dir });
  const mine = await Checkout.clone(`${web.address}wiki.git`);
  const attempts = [
    () => mine.write({ 'config.yaml': 'repo: .\ntemplates: other\n' }),
    () => mine.write({ 'Look/layout.njk': '{{ 1 }}' }),
    () => mine.write({ 'shared/gitconfig': '[filter "x"]\nsmudge = id\n' }),
    () => symlinkSync('files', join(mine.dir, 'shared')),
  ];
  for (const attempt of attempts) {
    attempt();
    mine.commit();
    expect(await mine.push()).toMatchObject({
      ok: false,
      output: expect.stringContaining('what this server runs'),
    });
    mine.git('reset', '-q', '--hard', 'origin/main');
  }
  mine.commit({ 'shared/Page.md': 'fine' });
  expect((await mine.push()).ok).toBe(true);
});

test('an upload under working-tree-encoding comes back as it was sent', async () => {
  const { web } = await serve({ '.gitattributes': '*.txt working-tree-encoding=UTF-16LE\n' });
  const body = Buffer.from('é\n', 'utf16le');
  await web.request('api/files/a.txt', { method: 'PUT', body });
  expect((await web.get('files/a.txt')).bytes).toEqual(body);
});

test("the wiki's own folders are open to the group that shares the repository", async () => {
  const { web, repo, clone } = await serve(
    configure(Checkout.init({ 'A.md': '' }), { 'core.sharedRepository': 'group' }),
  );
  const mine = await clone();
  mine.commit();
  await mine.push();
  await web.request('api/files/a.txt', { method: 'PUT', body: 'a' });
  for (const path of [
    '',
    'scratch',
    'hooks',
    'write',
    'writer',
    'catalog.sqlite',
    'catalog.sqlite-wal',
  ]) {
    expect(statSync(join(repo.dir, '.git/pwp', path)).mode & 0o060, path).toBe(0o060);
  }
});

test('a comment cannot quote a page under a filter, and is handed back', async () => {
  const { web, repo } = await serve(sealed());
  const { status, text } = await web.post('comments/secret/Old', {
    text: 'My remark',
    quote: 'words',
  });
  expect([status, text]).toEqual([409, expect.stringMatching(/filter=seal[^]*My remark/)]);
  expect((await web.post('comments/secret/Old', { text: 'My remark' })).status).toBe(303);
  expect(allObjects(repo)).not.toContain('ancient');
});
