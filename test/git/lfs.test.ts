import { createHash, randomBytes } from 'node:crypto';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { defaults } from '../../src/config/settings.js';
import { basic, password, usersFile } from '../support/accounts.js';
import { Checkout } from '../support/Checkout.js';
import { pwp } from '../support/cli.js';
import { configure, lfsFilter, withLfs } from '../support/filters.js';
import { tempDir } from '../support/folders.js';
import { has } from '../support/programs.js';
import { serve } from '../support/serve.js';
import { follower, soon, stateOf } from '../support/sync.js';

const rules = {
  '.gitattributes': '*.png filter=lfs diff=lfs merge=lfs -text\nBig.md filter=lfs\n',
};
const [small, large] = [randomBytes(5000), randomBytes(5 * 2 ** 20)];
const sha = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');

function lfsRepo() {
  const repo = configure(Checkout.init(), lfsFilter);
  repo.commit({ ...rules, 'files/a.png': small, 'Big.md': 'kept in lfs ![](files/a.png)\n' });
  return repo;
}

async function lfsClone(address: string) {
  const clone = await Checkout.clone(address, ...withLfs);
  clone.git('lfs', 'install', '--local');
  return clone;
}

describe.skipIf(!has['git-lfs'])('with git-lfs', () => {
  test('views, ranges, history, search and exports carry the content', async () => {
    const { web, repo } = await serve(lfsRepo());
    const first = repo.head;
    await web.request('api/files/a.png', { method: 'PUT', body: large });
    expect(repo.git('show', 'HEAD:files/a.png')).toContain(`oid sha256:${sha(large)}`);
    expect([sha(repo.read('files/a.png')), repo.status]).toEqual([sha(large), '']);
    expect(repo.git('lfs', 'fsck')).toContain('OK');

    expect(sha((await web.get('files/a.png')).bytes)).toBe(sha(large));
    expect((await web.get('files/a.png', { range: 'bytes=7-9' })).bytes).toEqual(
      large.subarray(7, 10),
    );
    expect((await web.get(`files/a.png?rev=${first}`)).bytes).toEqual(small);
    expect((await web.json('files')).files[0].size).toBe(large.length);
    expect((await web.json('search?q=kept')).results).toHaveLength(1);
    const site = tempDir();
    await pwp(['export', site, '--repo', repo.dir]);
    expect(sha(readFileSync(join(site, 'files/a.png')))).toBe(sha(large));
  });

  test('a file that is renamed goes into or out of LFS as its new name asks', async () => {
    const { web, repo } = await serve(lfsRepo());
    await web.api('POST', 'rename/files/a.png', { to: 'a.bin' });
    expect(repo.git('cat-file', '-s', 'HEAD:files/a.bin')).toBe('5000');
    await web.api('POST', 'rename/files/a.bin', { to: 'b.png' });
    await web.save('Big', 'edited');
    expect(repo.git('lfs', 'ls-files', '-n').split('\n')).toEqual(['Big.md', 'files/b.png']);
    expect([repo.read('files/b.png'), repo.status]).toEqual([small, '']);
  });

  test('a missing object is named, and its pointer is never the file', async () => {
    const { web, repo } = await serve(lfsRepo());
    rmSync(join(repo.dir, '.git/lfs/objects', sha(small).slice(0, 2), sha(small).slice(2, 4)), {
      recursive: true,
    });
    expect(await web.get('files/a.png')).toMatchObject({
      status: 404,
      text: expect.stringContaining(sha(small)),
    });
    const site = tempDir();
    expect((await pwp(['export', site, '--repo', repo.dir])).err).toContain(sha(small));
    expect(existsSync(join(site, 'files/a.png'))).toBe(false);
    expect((await pwp(['doctor', '--repo', repo.dir])).out).toMatch(
      /^Problem: .*files\/a\.png.*git lfs fetch/,
    );
  });

  test('the real client clones and pushes, under the accounts and limits', async () => {
    const { web, repo } = await serve(lfsRepo(), {
      usersFile: await usersFile(),
      basePath: '/docs/',
      access: { read: 'users', write: 'users' },
      limits: { ...defaults.limits, uploadMiB: 1 },
    });
    const address = (user: string) =>
      `${web.address}wiki.git`.replace('//', `//${user}:${encodeURIComponent(password)}@`);
    const mine = await lfsClone(address('editor'));
    expect(mine.read('files/a.png')).toEqual(small);
    expect((await web.get(`wiki.git/info/lfs/objects/${sha(small)}`)).status).toBe(401);

    const added = randomBytes(3000);
    mine.commit({ 'files/b.png': added });
    expect(await mine.attempt('lfs', 'push', address('reader'), 'main')).toMatchObject({
      ok: false,
    });
    expect(await mine.push()).toMatchObject({ ok: true });
    expect((await basic(web, 'reader').get('files/b.png')).bytes).toEqual(added);
    expect([repo.read('files/b.png'), repo.status]).toEqual([added, '']);

    const proposed = randomBytes(3000);
    mine.commit({ 'files/proposed.png': proposed });
    expect(await mine.push(address('reader'), 'HEAD:refs/for/main')).toMatchObject({ ok: true });
    expect(
      (await basic(web, 'reader').get(`wiki.git/info/lfs/objects/${sha(proposed)}`)).bytes,
    ).toEqual(proposed);

    mine.commit({ 'files/c.png': large });
    expect(await mine.push()).toMatchObject({
      ok: false,
      output: expect.stringContaining('limits.uploadMiB'),
    });
  });

  test.each(['path', 'http'])('sync by %s carries the content both ways', async (way) => {
    const source = lfsRepo();
    let url: string;
    if (way === 'http') url = `${(await serve(source)).web.address}wiki.git`;
    else {
      url = (await Checkout.clone(source.dir, '--bare')).dir;
      source.git('lfs', 'push', '--all', `file://${url}`);
    }
    const { web, round } = await follower(url);
    expect((await web.get('files/a.png')).bytes).toEqual(small);
    await web.request('api/files/b.png', { method: 'PUT', body: large });
    expect(await round()).toMatchObject({ state: 'ok' });
    expect(sha((await lfsClone(way === 'http' ? url : `file://${url}`)).read('files/b.png'))).toBe(
      sha(large),
    );
  });

  test('content that comes late is found, and sync carries it for commits that both sides have', async () => {
    const source = lfsRepo();
    const hub = await serve(source);
    const url = `${hub.web.address}wiki.git`;
    const { web, repo, stop } = await serve(await Checkout.clone(url));
    const found = async (client = web) => (await client.json('search?q=kept')).results.length;
    expect(await found()).toBe(0);
    await repo.attempt('lfs', 'fetch');
    expect(await found()).toBe(1);
    await stop();

    const other = await lfsClone(url);
    const added = randomBytes(300);
    other.commit({ 'files/b.png': added });
    await other.push('--no-verify');
    rmSync(join(other.dir, '.git/lfs/objects', sha(small).slice(0, 2), sha(small).slice(2, 4)), {
      recursive: true,
    });
    const synced = await serve(other, { remote: { url, intervalSeconds: 3600 } });
    await soon(() => stateOf(synced.web)).toBe('ok');
    expect([
      (await hub.web.get('files/b.png')).bytes,
      (await synced.web.get('files/a.png')).bytes,
    ]).toEqual([added, small]);
  });

  test('sync is not in step while content is missing, and .lfsconfig does not redirect it', async () => {
    const [hub, decoy] = [await serve(lfsRepo()), await serve(lfsRepo())];
    const { web, round } = await follower(`${hub.web.address}wiki.git`);
    hub.repo.commit({ '.lfsconfig': `[lfs]\nurl = ${decoy.web.address}wiki.git/info/lfs\n` });
    await round();
    await web.request('api/files/b.png', { method: 'PUT', body: large });
    await round();
    const route = `wiki.git/info/lfs/objects/${sha(large)}`;
    expect([(await hub.web.get(route)).status, (await decoy.web.get(route)).status]).toEqual([
      200, 404,
    ]);

    hub.repo.commit({ 'files/lost.png': 'lost' });
    rmSync(join(hub.repo.dir, '.git/lfs/objects'), { recursive: true });
    expect(await round()).toMatchObject({
      state: 'failing',
      message: expect.stringContaining('files/lost.png'),
    });
    await hub.web.api('DELETE', 'files/lost.png');
    await soon(() => stateOf(web)).toBe('ok');
  });
});

test('LFS needs no program on the server, and checks what arrives', async () => {
  const { web, repo } = await serve(rules);
  await web.request('api/files/a.png', { method: 'PUT', body: small });
  expect([(await web.get('files/a.png')).bytes, repo.status]).toEqual([small, '']);

  const route = `wiki.git/info/lfs/objects/${sha(large)}?size=${large.length}`;
  for (const body of [small, randomBytes(large.length), Buffer.concat([large, small])]) {
    expect((await web.request(route, { method: 'PUT', body })).json.message).toContain('SHA-256');
  }
  expect((await web.get(route)).status).toBe(404);
  expect((await web.get('wiki.git/info/lfs/objects/..%2F..%2Fconfig')).status).toBe(400);
  expect((await web.request('wiki.git/info/lfs/locks/verify', { method: 'POST' })).status).toBe(
    404,
  );
});
