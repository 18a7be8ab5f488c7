import { execFileSync } from 'node:child_process';
import { appendFileSync, existsSync, readdirSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defaults } from '../../src/config/settings.js';
import { Checkout } from '../support/Checkout.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { serve } from '../support/serve.js';
import { day, importInto, installation, snapshot, storyOf } from './installation.js';

const small = {
  'data/A._pwp_data': ['a', day(1)],
  'data/B._pwp_data': ['b', day(2)],
  'trash/C._pwp_data': ['c', day(3)],
  'upload/d.txt': ['d', day(4)],
} satisfies Parameters<typeof installation>[0];

/** An `onStep` that does something once, while the chain is being built. */
function meanwhile(action: () => unknown) {
  let isDone = false;
  return () => {
    if (!isDone) action();
    isDone = true;
  };
}

test('a dry run gives the outcome of the real one, and neither changes the source', async () => {
  const [dir, repo] = [installation(small), Checkout.init({ 'A.md': 'mine' })];
  const before = [snapshot(dir), snapshot(repo.dir)];
  const dry = await importInto(repo.dir, dir, { dryRun: true });
  expect([snapshot(dir), snapshot(repo.dir)]).toEqual(before);
  expect(await importInto(repo.dir, join(dir, 'wiki'))).toEqual(dry);
  expect(dry.counts).toEqual({ pages: 1, uploads: 1, erased: 1, revisions: 3 });
  expect(snapshot(dir)).toEqual(before[0]);
});

test('neither a dry run nor a failure leaves a new repository', async () => {
  const [dir, parent] = [installation(small), writeFiles(tempDir(), { 'kept/.gitkeep': '' })];
  await importInto(join(parent, 'new', 'repo'), dir, { dryRun: true });
  for (const repo of ['new/repo', 'kept']) {
    const signal = AbortSignal.abort(new Error('Stop'));
    await expect(importInto(join(parent, repo), dir, { signal })).rejects.toThrow('Stop');
  }
  expect(readdirSync(parent, { recursive: true })).toEqual(['kept', 'kept/.gitkeep']);
});

test.each([
  ['vanishes', (file: string) => rmSync(file), 'it is not there'],
  ['grows', (file: string) => appendFileSync(file, 'more'), 'it changed during the import'],
])('a file that %s half way leaves the repository as it was', async (_, spoil, cause) => {
  const [dir, repo] = [installation(small), Checkout.init({ 'Mine.pwp': 'mine' })];
  const state = () => [repo.head, repo.status, repo.git('count-objects', '-v')];
  const before = state();
  const onStep = meanwhile(() => spoil(join(dir, 'wiki/upload/d.txt')));
  await expect(importInto(repo.dir, dir, { onStep })).rejects.toThrow(`upload/d.txt: ${cause}`);
  expect(state()).toEqual(before);
  const litter = readdirSync(join(repo.dir, '.git'), { recursive: true, encoding: 'utf8' });
  expect(litter.filter((name) => /import/.test(name))).toEqual([]);
});

test('uncommitted work in the way stops the import', async () => {
  const repo = Checkout.init({ 'Mine.pwp': 'mine' });
  repo.write({ 'B.pwp': 'draft' });
  await expect(importInto(repo.dir, installation(small))).rejects.toThrow(
    '"B.pwp" has uncommitted',
  );
  expect([repo.log(), repo.status]).toEqual([['First'], '?? B.pwp']);
});

test('a second import adds nothing, not even what was erased or renamed since', async () => {
  const [dir, { repo, web }] = [installation(small), await serve()];
  await importInto(repo.dir, dir);
  await web.erase('A');
  repo.git('mv', 'B.pwp', 'Better.pwp');
  const head = repo.commit();
  const { counts, skipped } = await importInto(repo.dir, dir);
  expect([repo.head, counts.revisions]).toEqual([head, 0]);
  expect(skipped.get('imported before')).toEqual(['A', 'B', 'files/d.txt', 'C']);
});

test('existing pages and uploads stay, in any case or markup, as does what is in the way', async () => {
  const repo = Checkout.init({ 'a.md': '1', 'B.pwp/inner': '2', 'C.pwp': '3', 'files/D.TXT': '4' });
  const { skipped } = await importInto(repo.dir, installation(small));
  expect(repo.log()).toEqual(['First']);
  expect(skipped.get('the wiki has that name already')).toEqual(['A', 'files/d.txt', 'C']);
  expect(skipped.get('something else in the repository is in the way')).toEqual(['B']);

  const other = Checkout.init({ files: 'not a folder' });
  await importInto(other.dir, installation(small));
  expect(other.git('ls-files').split('\n')).toEqual(['A.pwp', 'B.pwp', 'files']);
});

test('starter pages are replaced, unless someone has edited them', async () => {
  const { repo, web } = await serve(new Checkout(tempDir()));
  await web.save('TextRules', 'ours');
  const dir = installation({
    'data/StartPage._pwp_data': 'old start',
    'data/SandBox._pwp_data': 'old sandbox',
    'data/TextRules._pwp_data': 'old rules',
  });
  const { skipped } = await importInto(repo.dir, dir);
  expect(skipped.get('the wiki has that name already')).toEqual(['TextRules']);
  const names = await web.names();
  expect(names).toEqual(['SandBox', 'StartPage', 'TextRules']);
  const pages = await Promise.all(names.map((name) => web.page(name)));
  expect(pages.map(({ text }) => text)).toEqual(['old sandbox', 'old start', 'ours']);
});

test.each([[undefined], [{ 'Mine.pwp': 'mine' }]])(
  'a commit that arrives meanwhile is merged (starting from %j)',
  async (files) => {
    const { repo, web } = await serve(files);
    const onStep = meanwhile(() => repo.commit({ 'New.pwp': 'new' }, 'Meanwhile'));
    await importInto(repo.dir, installation(small), { onStep });
    expect(await web.names()).toEqual(expect.arrayContaining(['A', 'B', 'New']));
    expect(await storyOf(web, 'A')).toEqual(['2004-01-01 Create A']);
    expect(await web.history('New')).toHaveLength(1);
    expect([await web.trash(), repo.status]).toEqual([['C'], '']);
  },
);

test('a page that is created meanwhile under an imported name wins', async () => {
  const { repo, web } = await serve({ 'Mine.pwp': 'mine' });
  const onStep = meanwhile(() => repo.commit({ 'b.md': 'theirs' }));
  const { skipped } = await importInto(repo.dir, installation(small), { onStep });
  expect(skipped.get('the wiki has that name already')).toEqual(['B']);
  expect(await web.names()).toEqual(['A', 'b', 'Mine']);
});

test('no save on the web is lost during an import', async () => {
  const { repo, web } = await serve({ 'Log.pwp': '' });
  const pages = Array.from({ length: 200 }, (_, at) => [`data/P${at}._pwp_data`, `text ${at}`]);
  let isRunning = true;
  const running = importInto(repo.dir, installation(Object.fromEntries(pages))).finally(
    () => (isRunning = false),
  );
  const saved: string[] = [];
  while (isRunning) saved.unshift(await web.save('Log', `entry ${saved.length}`));
  await running;
  expect((await web.history('Log')).slice(0, -1)).toEqual(saved);
  expect([(await web.names()).length, repo.status]).toEqual([201, '']);
});

test('symlinks, special files and strays are skipped and reported', async () => {
  const outside = writeFiles(tempDir(), { secret: 'secret' });
  const dir = installation({
    'data/A._pwp_data': 'a',
    'data/index.html': '',
    'data/.htaccess': '',
    'history/README': '',
    'upload/sub/x': '',
    'cache/A': '',
  });
  symlinkSync(join(outside, 'secret'), join(dir, 'wiki/data/Link._pwp_data'));
  symlinkSync(outside, join(dir, 'wiki/trash'));
  execFileSync('mkfifo', [join(dir, 'wiki/upload/pipe')]);
  const repo = Checkout.init();
  expect(Object.fromEntries((await importInto(repo.dir, dir)).skipped)).toEqual({
    'a symlink, which is never followed': ['data/Link._pwp_data', 'trash'],
    'not named NAME._pwp_data': ['data/index.html'],
    'not an ordinary file': ['upload/pipe'],
    'a folder, where PWP keeps only files': ['upload/sub'],
    'not named NAME.UNIXTIME': ['history/README'],
    'missing, or not an ordinary file': ['conf/Config.inc'],
  });
  expect(repo.git('ls-files')).toBe('A.pwp');
});

test('what is over the limits is imported, and pointed out', async () => {
  const repo = Checkout.init();
  const big = 'x'.repeat(2 ** 20 + 1);
  const dir = installation({ 'data/Big._pwp_data': big, 'upload/big': big });
  const limits = { ...defaults.limits, pageKiB: 1024, uploadMiB: 1 };
  const { notes } = await importInto(repo.dir, dir, {}, { limits });
  expect([...notes.values()]).toEqual([['data/Big._pwp_data'], ['upload/big']]);
  expect([repo.read('Big.pwp').length, repo.read('files/big').length]).toEqual([
    big.length,
    big.length,
  ]);
});

test('the repository may not lie inside the installation', async () => {
  const dir = installation(small);
  await expect(importInto(join(dir, 'wiki/repo'), dir)).rejects.toThrow('inside the PWP');
  expect(existsSync(join(dir, 'wiki/repo'))).toBe(false);
});
