import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { pwp, spawnServer } from '../support/cli.js';
import { tempDir } from '../support/folders.js';
import { elements, wordsOf } from '../support/html.js';
import { gif, site } from './site.js';

test('a whole site is imported, reads as it did, and needs the old one no more', async () => {
  const [old, cwd] = [site(), tempDir()];
  const { out } = await pwp(['import', old], { cwd });
  const named = [
    'conf/Snippets.inc',
    'img/spare.gif',
    'img/gone.gif',
    'css/wiki.css',
    'static/',
    '31.02.',
  ];
  for (const each of [...named, 'StyleSheets', 'anna, ben', 'data/Boats._pwp_data']) {
    expect(out).toContain(each);
  }
  expect(out).not.toMatch(/^ {2}img\/(?:logo|icons)/m);
  rmSync(join(old, 'img'), { recursive: true });

  const { web } = await spawnServer([], { cwd });
  const { text } = await web.get('/');
  const words = wordsOf(text);
  expect(words).toMatch(
    /We're on PWP 1\.5\.0.*Type \[\[Name\]\] for a link, and <b> for bold.*a \|\| b/,
  );
  expect(words).toContain('Created on');
  expect(text).toMatch(
    /"description" content="Boats &amp; crews"[^]*"keywords" content="rowing, boats"/,
  );
  expect(text).toContain('<a href="http://example.org/">the club</a>');
  expect(elements(text, 'a').map(({ attributes }) => attributes.href)).toEqual(
    expect.arrayContaining([
      '/wiki/Boats',
      'http://en.wikipedia.org/wiki/Rowing',
      '/files/notes.txt',
      '/settings',
    ]),
  );
  const pictures = elements(text, 'img').map(({ attributes }) => attributes.src);
  expect(pictures).toHaveLength(3);
  for (const source of pictures) expect((await web.get(source)).bytes, source).toEqual(gif);

  await web.post('calendar', { year: '2028' });
  const january = await web.page('Calendar/2028-01');
  expect(wordsOf(january.html)).toMatch(
    /Week Sun Mon.*Sat 1: New Year, First row, Breakfast Sun 2:.*Mon 31:/,
  );
  const year = (await web.page('Calendar/2028')).html;
  expect([elements(year, 'table').length, wordsOf(year).includes('Christmas & *rest*')]).toEqual([
    12,
    true,
  ]);
});

test('a run after a kill at any step, and a second run, end as one clean run does', async () => {
  const old = site();
  const outcome = (cwd: string) => {
    const repo = new Checkout(join(cwd, 'repo'));
    return [repo.log('%T %at %s'), repo.status, readFileSync(join(cwd, 'config.yaml'), 'utf8')];
  };
  const clean = tempDir();
  await pwp(['import', old], { cwd: clean });
  const expected = outcome(clean);
  await pwp(['import', old], { cwd: clean });
  expect(outcome(clean)).toEqual(expected);

  const main = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));
  for (const sign of ['repo', 'repo/.git/pwp', 'repo/.git/index', 'repo/.git/refs/heads/main']) {
    const cwd = tempDir();
    const child = spawn(process.execPath, [main, 'import', old], { cwd, stdio: 'ignore' });
    const exited = once(child, 'exit');
    while (!existsSync(join(cwd, sign)) && child.exitCode === null) await sleep(1);
    child.kill('SIGKILL');
    await exited;
    expect((await pwp(['import', old], { cwd })).status, sign).toBe(0);
    expect(outcome(cwd), sign).toEqual(expected);
  }
});

test('the report names pictures in a folder of any name, and gives the terminal no orders', async () => {
  const old = site();
  const folder = Buffer.concat([Buffer.from(old), Buffer.from('/img/B\xe4der', 'latin1')]);
  mkdirSync(folder);
  writeFileSync(Buffer.concat([folder, Buffer.from('/a.gif')]), gif);
  const config = join(old, 'wiki/conf/Config.inc');
  writeFileSync(config, readFileSync(config, 'latin1').replace('anna,', 'a\x1b[31m,'), 'latin1');
  const { out } = await pwp(['import', old, '--dry-run']);
  expect(out).toContain('img/Bäder/a.gif');
  expect(out).toContain('a\ufffd[31m');
});
