import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { spawnServer } from '../support/cli.js';
import { tempDir } from '../support/folders.js';
import { formOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

test('SIGTERM finishes the writes under way', async () => {
  const repo = Checkout.init({ 'A.pwp': 'a' });
  const { web, kill } = await spawnServer(['--repo', repo.dir]);
  // The saves queue up behind this lock, so that all are under way when the signal comes.
  repo.write({ '.git/index.lock': '' });
  const saves = ['B', 'C', 'D', 'E'].map((name) => web.put(name, { text: name }));
  await expect
    .poll(() => existsSync(join(repo.dir, '.git/pwp/write/intent.json')), { timeout: 20_000 })
    .toBe(true);
  await web.get('healthz');
  const exit = kill('SIGTERM');
  repo.write({ '.git/index.lock': null });

  expect((await Promise.all(saves)).map(({ status }) => status)).toEqual([201, 201, 201, 201]);
  expect([await exit, repo.log().length, repo.status]).toEqual([0, 5, '']);
});

test('a crash between moving the branch and writing the file is mended at the next start', async () => {
  const repo = Checkout.init({ 'A.pwp': 'old', '.gitattributes': 'A.pwp filter=slow' });
  // Git runs this filter while it checks the page out, which holds the write at that very step.
  repo.git(
    'config',
    'filter.slow.smudge',
    `case $GIT_INDEX_FILE in */write/*) ;; *) exec cat; esac
    touch .git/reached; while [ -e .git/reached ]; do sleep 0.05; done; kill -9 $PPID`,
  );
  const first = await spawnServer(['--repo', repo.dir]);
  void first.web.save('A', 'new').catch(() => undefined);
  await expect
    .poll(() => existsSync(join(repo.dir, '.git/reached')), { timeout: 20_000 })
    .toBe(true);
  await first.kill('SIGKILL');
  repo.git('config', 'filter.slow.smudge', 'cat');
  repo.write({ '.git/reached': null });
  expect(existsSync(join(repo.dir, '.git/index.lock'))).toBe(true);

  const { web } = await serve(repo);
  expect([repo.status, `${repo.read('A.pwp')}`]).toEqual(['', 'new']);
  await web.save('A', 'newer');
});

test('on a full disk a save is whole or is handed back, and all is well once there is room', async ({
  skip,
}) => {
  const disk = tempDir();
  skip(
    spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=4m', 'tmpfs', disk]).status !== 0,
    'Mounting a small disk needs root.',
  );
  onTestFinished(() => void spawnSync('umount', ['--lazy', disk]));
  const { web, repo } = await serve(new Checkout(disk));
  const filler = join(disk, '.git/filler');

  const statuses = new Set<number>();
  for (let freeKiB = 0; freeKiB <= 200; freeKiB += freeKiB < 72 ? 4 : 64) {
    // The server writes in the background too, so the room cannot be measured first and filled later.
    expect(() => writeFileSync(filler, Buffer.alloc(4 * 1024 * 1024))).toThrow(/ENOSPC/);
    truncateSync(filler, statSync(filler).size - freeKiB * 1024);
    const [name, text] = [`Page${freeKiB}`, randomBytes(5000).toString('hex')];
    const answer = await web.post(`edit/${name}`, { text });
    expect((await web.get('wiki/Sandbox')).status).toBe(200);
    rmSync(filler);

    statuses.add(answer.status);
    if (answer.status === 303) {
      expect((await web.page(name)).text).toBe(text);
    } else {
      expect(wordsOf(answer.text)).toContain('disk is full');
      expect(formOf(answer.text).text).toBe(text);
    }
    await web.save('Sandbox', name);
    expect(repo.status).toBe('');
  }
  expect([...statuses]).toEqual([507, 303]);
});

test('the server repacks by itself, and reads go on', async () => {
  const repo = Checkout.init({ 'A.pwp': 'a' });
  repo.commit(
    Object.fromEntries(
      Array.from({ length: 100 }, (_, at) => [`P${at}.pwp`, randomBytes(3000).toString('hex')]),
    ),
  );
  const { web } = await serve(repo);
  const looseObjects = async () => {
    expect((await web.page('A', repo.head)).text).toBe('a');
    return repo.git('count-objects');
  };
  await expect.poll(looseObjects, { timeout: 40_000, interval: 200 }).toMatch(/^0 objects/);
  await web.save('A', 'b');
});

test("the wiki's own files can be deleted while it runs", async () => {
  const { web, repo, clone } = await serve({ 'A.pwp': 'a' });
  const mine = await clone();
  for (const name of ['B', 'C']) {
    mine.commit({ [`${name}.pwp`]: name });
    expect((await mine.push()).ok).toBe(true);
    rmSync(join(repo.dir, '.git/pwp'), { recursive: true });
  }
  expect((await web.get('export.zip')).bytes.includes('C.html')).toBe(true);
  await web.save('D', 'd');
});
