import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { spawnServer } from '../support/cli.js';

const fileOf = (repo: Checkout) => join(repo.dir, '.git/pwp/catalog.sqlite');

/** Sets the high bit of a word's first letter, wherever the catalog has that word. */
function flip(repo: Checkout, word: string) {
  const bytes = readFileSync(fileOf(repo));
  expect(bytes.includes(word)).toBe(true);
  for (let at = bytes.indexOf(word); at >= 0; at = bytes.indexOf(word)) bytes[at] |= 0x80;
  writeFileSync(fileOf(repo), bytes);
}

/** A catalog that is closed. A large one is not checked at every start. */
async function catalogued(size: string) {
  const repo = Checkout.init({ 'A.md': '---\ntitle: Heading\n---\nfindable Neighbour' });
  await (await spawnServer(['--repo', repo.dir])).kill('SIGTERM');
  const database = new Database(fileOf(repo));
  if (size === 'large') database.exec('CREATE TABLE ballast AS SELECT zeroblob(20000000)');
  database.exec('PRAGMA wal_checkpoint(TRUNCATE)');
  database.close();
  return repo;
}

test.each(['small', 'large'])('damaged words in a %s catalog take nothing down', async (size) => {
  const repo = await catalogued(size);
  flip(repo, 'Neighbour');
  const { web } = await spawnServer(['--repo', repo.dir]);
  expect((await web.get('search?q=findable')).status).toBe(200);
  expect((await web.get('search?q=findable')).text).toContain('Neighbour');
});

test.each(['small', 'large'])(
  'other damaged text in a %s catalog never takes the server down twice',
  async (size) => {
    const repo = await catalogued(size);
    flip(repo, 'Heading');
    if (size === 'large') {
      const first = await spawnServer(['--repo', repo.dir]);
      await first.web.get('pages').catch(() => undefined);
      await first.kill('SIGKILL');
    }
    const { web } = await spawnServer(['--repo', repo.dir]);
    expect((await web.get('pages')).text).toContain('Heading');
  },
);
