import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { defaults } from '../../src/config/settings.js';
import { Checkout } from '../support/Checkout.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { serve } from '../support/serve.js';

const long = (word: string) => `${`about ${word}\n`.repeat(20)}end\n`;
const pages = { 'A.pwp': long('a'), 'B.pwp': long('b'), 'C.pwp': '[[A]] [[B]]' };

test.each(['0', '2'])('clone, push and pull work with protocol %s', async (version) => {
  const { web, repo, clone } = await serve(pages);
  const config = repo.read('.git/config');
  expect((await web.get('wiki/A')).text).toContain(`${web.address}wiki.git`);
  const mine = await clone('-c', `protocol.version=${version}`);
  const pushed = mine.commit({ 'New.md': '# Pushed' });
  expect(await mine.push()).toMatchObject({ ok: true });
  expect(repo.read('New.md').toString()).toBe('# Pushed');
  expect(await web.page('New')).toMatchObject({ text: '# Pushed', revision: pushed });

  const saved = await web.save('A', 'from the web');
  await mine.attempt('pull');
  expect([mine.head, repo.status, repo.read('.git/config')]).toEqual([saved, '', config]);
});

test('an empty wiki can be cloned, and takes its first commit by push', async () => {
  const { web, repo, clone } = await serve(Checkout.init(undefined, 'trunk'));
  const mine = await clone();
  mine.commit({ 'A.pwp': 'a' });
  expect(await mine.push('origin', 'HEAD')).toMatchObject({ ok: true });
  expect([await web.names(), repo.status]).toEqual([['A'], '']);
});

test('after a push with a move, a removal and a merge, everything matches HEAD', async () => {
  const { web, repo, clone } = await serve(pages);
  const mine = await clone();
  const first = mine.head;
  const moved = mine.commit({ 'A.pwp': null, 'Team/Moved.pwp': long('a') });
  mine.commit({ 'B.pwp': null });
  mine.commit({ 'B.pwp/Inner.pwp': 'a folder where a file was' });
  await web.save('Web', 'w');
  await mine.attempt('pull', '--no-rebase', '--no-edit');
  expect(await mine.push()).toMatchObject({ ok: true });

  expect(await web.names()).toEqual(['B.pwp/Inner', 'C', 'Team/Moved', 'Web']);
  expect(await web.trash()).toEqual(['B']);
  // Not `git log --follow`, which can lose the trail at a merge.
  expect(await web.history('Team/Moved')).toEqual([moved, first]);
  expect((await web.page('C')).html.match(/class="missing"/g)).toHaveLength(2);
  expect([repo.head, repo.status]).toEqual([mine.head, '']);
});

test('the served branch cannot be rewritten or deleted; other branches and tags are free', async () => {
  const { repo, clone } = await serve(pages);
  const before = repo.head;
  const mine = await clone();
  mine.git('commit', '-q', '--amend', '-m', 'Rewritten');
  expect((await mine.push('--force')).output).toMatch(/rejected.*this push would drop/);
  expect((await mine.push('origin', ':main')).output).toMatch(/rejected.*cannot be deleted/);
  expect((await mine.push('origin', 'HEAD:refs/heads/main/x')).ok).toBe(false);
  expect([repo.head, repo.status]).toEqual([before, '']);

  for (const refspec of [
    'origin/main:refs/heads/main2',
    '+HEAD:main2',
    'HEAD:refs/tags/v1',
    ':main2',
  ]) {
    expect(await mine.push('origin', refspec), refspec).toMatchObject({ ok: true });
  }
  expect(repo.git('for-each-ref', '--format=%(refname:short)')).toBe('main\nv1');
});

test('uncommitted work on the server stops only a push that would destroy it', async () => {
  const { repo, clone } = await serve(pages);
  const mine = await clone();
  repo.write({ 'A.pwp': 'on disk' });
  const harmless = mine.commit({ 'B.pwp': 'pushed' });
  expect((await mine.push()).ok).toBe(true);
  mine.commit({ 'A.pwp': 'pushed', 'C.pwp': 'pushed' });
  expect((await mine.push()).output).toMatch(/rejected.*"A.pwp" has uncommitted changes/);
  expect([repo.head, repo.status, `${repo.read('A.pwp')}`]).toEqual([
    harmless,
    ' M A.pwp',
    'on disk',
  ]);
});

test('a push that races saves is in history with them, or is rejected', async () => {
  const { web, repo, clone } = await serve(pages);
  const mine = await clone();
  for (let round = 0; round < 5; round++) {
    await mine.attempt('pull', '--rebase');
    const pushed = mine.commit({ [`Push${round}.pwp`]: 'p' });
    const later = new Promise((resolve) => setTimeout(resolve, round * 60));
    const [push, saved] = await Promise.all([
      mine.push(),
      later.then(() => web.save(`Web${round}`, 'w')),
    ]);
    expect(repo.log('%H')).toContain(saved);
    expect(repo.log('%H').includes(pushed)).toBe(push.ok);
    expect(push.output).toMatch(push.ok ? 'main -> main' : /non-fast-forward|fetch first/);
  }
  expect(repo.status).toBe('');
});

test('a 50 MB push, and shallow and partial clones of it, work', async () => {
  const { web, repo, clone } = await serve(pages);
  const mine = await clone('-c', 'core.compression=0');
  const bytes = randomBytes(50 * 1024 * 1024);
  mine.commit({ 'files/big.bin': bytes });
  expect(await mine.push()).toMatchObject({ ok: true });
  expect((await web.get('files/big.bin')).bytes.equals(bytes)).toBe(true);
  await web.erase('files/big.bin');
  expect((await clone('--filter=blob:none')).log()).toEqual(repo.log());

  const shallow = await clone('--depth=1');
  expect(shallow.log()).toEqual(['Erase files/big.bin']);
  shallow.commit({ 'A.pwp': 'from a shallow clone' });
  expect(await shallow.push()).toMatchObject({ ok: true });
});

test('a fetch whose request git compresses works', async () => {
  const { repo, clone } = await serve(pages);
  for (let count = 0; count < 40; count++) {
    repo.git('branch', `b${count}`, repo.git('commit-tree', '-m', `${count}`, 'HEAD^{tree}'));
  }
  const mine = await clone('--single-branch');
  mine.env.GIT_TRACE_CURL = '1';
  const fetched = await mine.attempt('fetch', 'origin', 'refs/heads/b*:refs/heads/b*');
  expect(fetched).toMatchObject({
    ok: true,
    output: expect.stringContaining('Content-Encoding: gzip'),
  });
  expect(mine.git('rev-parse', 'b39')).toBe(repo.git('rev-parse', 'b39'));
});

test('a push past the size limit is refused', async () => {
  const { repo, clone } = await serve(pages, { limits: { ...defaults.limits, pushMiB: 1 } });
  const mine = await clone();
  mine.commit({ 'files/big.bin': randomBytes(8 * 1024 * 1024) });
  expect(await mine.push()).toEqual({
    ok: false,
    output: expect.stringContaining('maximum allowed size'),
  });
  expect(repo.log()).toEqual(['First']);
});

test('a push with a malformed object is refused', async () => {
  const { repo, clone } = await serve(pages);
  const mine = await clone();
  const input = `040000 tree ${mine.git('rev-parse', 'HEAD^{tree}')}\t.git\n`;
  const tree = execFileSync('git', ['mktree'], { cwd: mine.dir, input }).toString().trim();
  const commit = mine.git('commit-tree', '-p', 'HEAD', '-m', 'Bad', tree);
  expect((await mine.push('origin', `${commit}:main`)).output).toContain('hasDotgit');
  expect(repo.log()).toEqual(['First']);
});

test("a clone sees neither the folder's stash nor its files by the dumb protocol", async () => {
  const { web, repo, clone } = await serve(pages);
  repo.write({ 'A.pwp': 'private' });
  repo.git('stash');
  expect((await clone('--mirror')).git('for-each-ref', '--format=%(refname)')).toBe(
    'refs/heads/main',
  );
  for (const file of ['HEAD', 'config', 'info/refs']) {
    expect([403, 404]).toContain((await web.get(`wiki.git/${file}`)).status);
  }
});

test('a read-only wiki can be cloned, and says why it takes no push', async () => {
  const { clone } = await serve(pages, { access: { read: 'anyone', write: 'nobody' } });
  const mine = await clone();
  mine.commit({ 'A.pwp': 'x' });
  expect(await mine.push()).toEqual({
    ok: false,
    output: expect.stringMatching(/^remote: .*wiki/),
  });
});

describe('a client that stalls, and then hangs up', () => {
  const packet = (line: string) => (line.length + 4).toString(16).padStart(4, '0') + line;
  const post = (address: string, service: string) =>
    request(`${address}wiki.git/${service}`, {
      method: 'POST',
      headers: { 'content-type': `application/x-${service}-request` },
    }).on('error', () => undefined);

  test('in a push holds up no save, and leaves nothing', async () => {
    const { web, repo, wiki, clone } = await serve(pages);
    const mine = await clone();
    const to = mine.commit({ 'files/a.bin': randomBytes(500_000) });
    const pack = execFileSync('git', ['pack-objects', '-q', '--all', '--stdout'], {
      cwd: mine.dir,
      input: '',
    });
    const push = post(web.address, 'git-receive-pack');
    push.write(`${packet(`${repo.head} ${to} refs/heads/main\0report-status`)}0000`);
    push.write(pack.subarray(0, 200_000));
    const leftovers = () =>
      readdirSync(join(repo.dir, '.git'), { recursive: true }).filter((f) =>
        /incoming|\.lock$/.test(`${f}`),
      );
    await expect.poll(leftovers, { timeout: 20_000 }).not.toEqual([]);

    await web.save('A', 'meanwhile');
    push.destroy();
    await wiki.store.transfers.drained();
    expect([leftovers(), repo.log(), repo.status]).toEqual([[], ['Edit A', 'First'], '']);
  });

  test('in a clone leaves no process', async () => {
    const { web, repo, wiki } = await serve({ 'files/a.bin': randomBytes(20_000_000) });
    const fetch = post(web.address, 'git-upload-pack');
    fetch.end(`${packet(`want ${repo.head} side-band-64k\n`)}0000${packet('done\n')}`);
    const [response] = await once(fetch, 'response');
    expect(response.statusCode).toBe(200);
    await web.save('A', 'meanwhile');
    fetch.destroy();
    // This resolves only when every process that holds one of the transfer's pipes has ended.
    await expect(wiki.store.transfers.drained()).resolves.toBeUndefined();
  });
});

test('a wiki that we created takes pushes by path, but not forced ones', async () => {
  const { web, repo } = await serve(new Checkout(tempDir()));
  const mine = await Checkout.clone(repo.dir);
  await web.save('Web', 'w');
  mine.commit({ 'ByPath.pwp': 'p' });
  expect((await mine.push('--force')).output).toContain('would drop commits');
  await mine.attempt('pull', '--rebase');
  expect(await mine.push()).toMatchObject({ ok: true });
  expect([(await web.page('ByPath')).text, repo.status]).toEqual(['p', '']);
});

test('git log and git blame show who wrote what', async () => {
  const { web, clone } = await serve();
  await web.save('A', 'one\ntwo\n', { author: 'Ada' });
  await web.save('A', 'one\n2\n', { author: 'Bob', summary: 'Use a digit' });
  const mine = await clone();
  expect(mine.git('log', '-1', '--format=%an: %s', '--numstat')).toBe(
    'Bob: Use a digit\n\n1\t1\tA.pwp',
  );
  expect(mine.git('blame', '--line-porcelain', 'A.pwp').match(/^author .*/gm)).toEqual([
    'author Ada',
    'author Bob',
  ]);
});

test('a push may replace the empty .gitkeep, but not hold a symlink that no disk could', async () => {
  const { repo, clone } = await serve(new Checkout(writeFiles(tempDir(), { '.gitkeep': '' })));
  const mine = await clone();
  mine.commit({ '.gitkeep': 'kept', long: 'a'.repeat(5000) });
  expect((await mine.push()).ok).toBe(true);
  mine.git('update-index', '--add', '--cacheinfo', `120000,${mine.git('rev-parse', ':long')},link`);
  mine.git('commit', '-qm', 'Link');
  expect([(await mine.push()).output, repo.status]).toEqual([
    expect.stringContaining('too long for a symlink'),
    '',
  ]);
});
