import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import yauzl from 'yauzl';
import { defaults, type Settings } from '../../src/config/settings.js';
import { exportTo } from '../../src/publish/export-to.js';
import { Checkout } from '../support/Checkout.js';
import { pwp } from '../support/cli.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const manifest = '.pwp-export.json';

function filesIn(dir: string): Record<string, string> {
  const paths = readdirSync(dir, { recursive: true, encoding: 'utf8' }).sort();
  return Object.fromEntries(
    paths
      .filter((p) => statSync(join(dir, p)).isFile())
      .map((p) => [p, readFileSync(join(dir, p), 'utf8')]),
  );
}

async function exported(repo: Checkout, settings: Partial<Settings> = {}, out = tempDir()) {
  await exportTo(out, { ...defaults, repo: repo.dir, ...settings });
  return filesIn(out);
}

test('every link is relative and alive, and names that collide get files of their own', async () => {
  const names = [
    'index',
    'pages',
    'Notes',
    'notes',
    'Notes-2',
    'Why?',
    'a%20b',
    'C#',
    'CON',
    'Team/A',
    'team/B',
    'X',
    'X.html/Y',
    'static/wiki',
  ];
  const links = names
    .map((name) => `[[${encodeURIComponent(name).replaceAll('%2F', '/')}]]`)
    .join(' ');
  const repo = Checkout.init({
    ...Object.fromEntries(names.map((name) => [`${name}.pwp`, `I am ${name}!`])),
    'StartPage.pwp': `${links} [[Gone|its label]] [{file|a b.png}] [{file|none.png}] [/nowhere x]`,
    'Team/Deep/C.md': '![](../../images/c.png) [up](/StartPage) [gone](none.txt)',
    '_Sidebar.pwp': '[[Notes]]',
    'files/a b.png': 'a',
    'images/c.png': 'c',
    'unused.txt': 'u',
  });
  const out = tempDir();
  const files = await exported(repo, { basePath: '/docs/' }, out);

  const paths = Object.keys(files);
  expect(new Set(paths.map((path) => path.toLowerCase())).size).toBe(paths.length);
  expect(paths.join('\n')).not.toMatch(/[?:]|^CON\.|unused|wiki\.js$/m);
  for (const name of names) {
    expect(
      paths.filter((path) => path.endsWith('.html') && files[path].includes(`I am ${name}!`)),
      name,
    ).toHaveLength(1);
  }
  expect([files['Notes-2.html'], files['images/c.png']]).toEqual([
    expect.stringContaining('I am Notes-2'),
    'c',
  ]);
  expect(files['index.html']).toContain('url=StartPage.html');
  expect(wordsOf(files['StartPage.html'])).toContain('its label');
  for (const path of paths.filter((each) => each.endsWith('.html'))) {
    expect(files[path]).not.toMatch(/class="(missing|recent)"/);
    expect(/<form|<script/.test(files[path]), path).toBe(path === 'search.html');
    for (const [, link] of files[path].matchAll(/ (?:href|src)="([^"]*)"/g)) {
      const target = fileURLToPath(new URL(link, pathToFileURL(join(out, path))));
      expect(
        link.startsWith('/') || !target.startsWith(out) || !existsSync(target),
        `${path}: ${link}`,
      ).toBe(false);
    }
  }
});

test('nothing private is in any file', async () => {
  const repo = Checkout.init({
    'A.pwp': 'open !--secret--!\n!remark\n\n[/raw/B.pwp source]',
    'B.pwp': '= secret\n[/raw/secret.txt x]\n!? Back soon',
    'C.pwp': 'secret\n!?',
    'D.md': '<!-- secret -->\n[source](B.pwp)',
    'secret.txt': 'x',
  });
  repo.commit({ 'A.pwp': `${repo.read('A.pwp')} ` }, 'A secret summary');
  const files = await exported(repo);
  expect(JSON.stringify(files)).not.toMatch(/secret|remark/);
  expect([files['B.html'], files['C.html']]).toEqual([
    expect.stringContaining('Back soon'),
    expect.stringContaining('under construction'),
  ]);
  const kept = JSON.stringify(
    await exported(repo, { export: { ...defaults.export, keepComments: true } }),
  );
  expect([kept.includes('remark'), kept.includes('secret')]).toEqual([true, false]);
});

test('a large page brings along the files that its links lead to, and no others', async () => {
  const links = '[a](Plan) [b](notes.txt) [c](Gone)';
  const repo = Checkout.init({
    'Large.md': `${links}\n\n${'filler '.repeat(10_000)}`,
    'Plan.md': 'the page',
    Plan: 'a file that the page hides',
    'notes.txt': 'notes',
  });
  const files = await exported(repo);
  expect(files['Large.html']).toContain('<a href="Plan.html">a</a> <a href="notes.txt">b</a> c');
  expect([files['notes.txt'], files.Plan]).toEqual(['notes', undefined]);
});

test('a second export removes what is gone, and only what it wrote', async () => {
  const repo = Checkout.init({ 'A.pwp': 'a', 'Old/B.pwp': 'b', 'Mixed/C.pwp': 'c', 'D.pwp': 'd' });
  const foreign = { CNAME: 'x', 'Mixed/mine.html': 'x', '.git/HEAD': 'x' };
  const out = writeFiles(tempDir(), foreign);
  await exported(repo, {}, out);
  writeFiles(out, { 'D.html': 'changed by hand' });
  repo.commit({ 'Old/B.pwp': null, 'Mixed/C.pwp': null, 'D.pwp': null });
  expect(await exported(repo, {}, out)).toEqual({
    ...(await exported(repo)),
    ...foreign,
    'D.html': 'changed by hand',
  });
  expect(existsSync(join(out, 'Old'))).toBe(false);
});

test('a foreign file, a symlink or a forged manifest stops an export before it writes', async () => {
  const repo = Checkout.init({ 'Team/A.pwp': 'a' });
  const out = writeFiles(tempDir(), { 'index.html': 'mine' });
  await expect(exported(repo, {}, out)).rejects.toThrow('index.html is in the way');
  expect(filesIn(out)).toEqual({ 'index.html': 'mine' });
  const linked = tempDir();
  symlinkSync(out, join(linked, 'Team'));
  await expect(exported(repo, {}, linked)).rejects.toThrow('Team is in the way');
  await expect(
    exported(repo, {}, writeFiles(tempDir(), { [manifest]: '[["../x",""]]' })),
  ).rejects.toThrow('Cannot read');
});

test('the same commit gives the same bytes: from a clone, beside a server, and in the zip', async () => {
  const { web, repo, clone } = await serve({
    'Ä.pwp': '[[B]]',
    'B.md': '# B',
    'files/big': 'x'.repeat(2_000_000),
  });
  repo.write({ 'B.md': 'not committed' });
  const out = tempDir();
  expect(
    await pwp(['export', out, '--repo', repo.dir], { env: { TZ: 'Asia/Tokyo' } }),
  ).toMatchObject({
    status: 0,
    out: expect.stringContaining('2 pages and 1 other file'),
  });
  const files = filesIn(out);
  expect(await exported(await clone())).toEqual(files);

  const { bytes } = await web.get('export.zip');
  const zip = await promisify(yauzl.fromBuffer)(bytes);
  const entries = [];
  await new Promise((resolve) =>
    zip.on('entry', (entry) => entries.push(entry)).on('end', resolve),
  );
  const unzipped = { [manifest]: files[manifest] };
  for (const entry of entries) {
    unzipped[entry.fileName] =
      `${await buffer(await promisify(zip.openReadStream).call(zip, entry))}`;
  }
  expect(unzipped).toEqual(files);
  expect((await web.get('export.zip')).bytes.equals(bytes)).toBe(true);
});

test('in a clone the export is of the clone, and a mistyped wiki wipes no site', async () => {
  const [{ dir: cwd }, out] = [Checkout.init({ 'A.pwp': 'a' }), tempDir()];
  await pwp(['export', out], { cwd });
  expect((await pwp(['export', out, '--repo', 'typo'], { cwd })).err).toContain(
    'would wipe the site',
  );
  expect([existsSync(join(out, 'A.html')), readdirSync(cwd)]).toEqual([true, ['.git', 'A.pwp']]);
});

test('a folder of the last export makes way for a file, unless it holds what is foreign', async () => {
  const repo = Checkout.init({ 'files/a/x.txt': 'x' });
  const [out, shared] = [tempDir(), tempDir()];
  for (const each of [out, shared]) await exported(repo, {}, each);
  writeFiles(shared, { 'files/a/own.txt': 'own' });
  repo.git('rm', '-rq', 'files');
  repo.commit({ 'files/a': 'a' });
  expect((await exported(repo, {}, out))['files/a']).toBe('a');
  await expect(exported(repo, {}, shared)).rejects.toThrow('is in the way');
});
