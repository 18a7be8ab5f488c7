import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { spawnServer } from '../support/cli.js';
import { serve } from '../support/serve.js';

const file = '.git/pwp/catalog.sqlite';
const beside = { [`${file}-wal`]: '', [`${file}-shm`]: '' };

const harms: Record<string, (repo: Checkout) => void> = {
  emptied: (repo) => repo.write({ [file]: '', ...beside }),
  'not a database': (repo) => repo.write({ [file]: 'rubbish '.repeat(1000), ...beside }),
  'cut short': (repo) => repo.write({ [file]: repo.read(file).subarray(0, 6000), ...beside }),
  'of another version': (repo) => {
    const database = new Database(join(repo.dir, file));
    database.exec('DELETE FROM files; PRAGMA user_version = 999');
    database.close();
  },
};

test.each(Object.keys(harms))('a catalog that is %s is rebuilt', async (harm) => {
  const repo = Checkout.init({ 'A.pwp': 'a', 'B.pwp': 'b' });
  const before = await spawnServer(['--repo', repo.dir]);
  await before.web.save('A', 'new');
  await before.web.erase('B');
  await before.kill('SIGTERM');
  harms[harm](repo);

  const { web } = await serve(repo);
  expect([await web.names(), await web.trash()]).toEqual([['A'], ['B']]);
  expect(await web.history('A')).toEqual(repo.log('%H', '--', 'A.pwp'));
});

test.each(['a save', 'a view'])('a catalog overwritten after %s fails no request', async (last) => {
  const repo = Checkout.init({ 'A.pwp': 'a', 'B.pwp': 'b' });
  await (await spawnServer(['--repo', repo.dir])).kill('SIGTERM');
  const { web } = await spawnServer(['--repo', repo.dir]);
  await (last === 'a save' ? web.save('B', 'new') : web.page('B'));
  for (const path of [file, `${file}-wal`]) {
    writeFileSync(join(repo.dir, path), repo.read(path).fill(7), { flag: 'r+' });
  }
  repo.commit({ 'C.pwp': 'c' });
  expect(await web.names()).toEqual(['A', 'B', 'C']);
});

test('a request under way keeps its tables while a deleted catalog is rebuilt', async () => {
  const { web, repo, wiki, stop } = await serve({ 'A.pwp': 'a' });
  const tables = await wiki.tables();
  for (const path of [file, ...Object.keys(beside)]) rmSync(join(repo.dir, path));
  await web.save('B', 'b');
  expect(tables.files.named('page', 'A')).toMatchObject({ path: 'A.pwp' });
  expect(await web.names()).toEqual(['A', 'B']);

  await stop();
  expect(await (await serve(repo)).web.names()).toEqual(['A', 'B']);
});

test('a catalog that could not be made anew is made once it can be', async () => {
  const { web, repo } = await serve({ 'A.pwp': 'a' });
  const catalog = join(repo.dir, file);
  rmSync(catalog);
  const obstacle = `${catalog}-wal`;
  rmSync(obstacle);
  mkdirSync(obstacle);
  expect((await web.get('api/pages')).status).toBe(500);
  writeFileSync(catalog, '');
  rmSync(obstacle, { recursive: true });
  await web.save('B', 'b');
  expect(await web.names()).toEqual(['A', 'B']);
});
