import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { pwp, spawnServer } from '../support/cli.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { lock } from '../support/locked.js';

test('serve makes a wiki, prints its address, and logs a line for each request', async () => {
  const cwd = writeFiles(tempDir(), { 'config.yaml': 'title: Handbook\nrepo: pages' });
  const { web, kill, log } = await spawnServer([], { cwd });
  expect(web.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
  expect((await web.get('')).text).toContain('StartPage · Handbook');
  expect(await kill('SIGTERM')).toBe(0);
  const [setup, request, ...rest] = log()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect([setup.msg, rest]).toEqual([expect.stringContaining('/setup?code='), []]);
  expect(request).toMatchObject({ level: 'info', method: 'GET', path: '/', status: 200 });
  expect(new Checkout(join(cwd, 'pages')).log()).toEqual(['Add the starter pages']);
});

test('a port that is taken is named', async () => {
  const { port } = new URL((await spawnServer([])).web.address);
  expect((await pwp(['serve', '--port', port])).err).toMatch(/another program uses that port/);
});

test('render prints the body of a file or of standard input, and creates nothing', async () => {
  const cwd = writeFiles(tempDir(), { 'A.MD': '*x*' });
  expect((await pwp(['render', 'A.MD'], { cwd })).out).toBe('<p><em>x</em></p>\n');
  expect((await pwp(['render', '-'], { cwd, input: '+x+' })).out).toBe(
    '<p><strong>x</strong></p>\n',
  );
  expect((await pwp(['render', '-', '--format', 'md'], { input: '*x*' })).out).toContain('<em>');
  const input = '<picture><source srcset="a.png odd"></picture>';
  expect((await pwp(['render', '-', '--format', 'md'], { input })).out).toMatch(/^</);
  expect(readdirSync(cwd)).toEqual(['A.MD']);
});

test('render looks links up in the wiki', async () => {
  const repo = Checkout.init({ 'Team/A.md': '[b](B.md) [c](C.md)', 'Team/B.md': '' });
  const { out } = await pwp(['render', 'Team/A.md', '--repo', '.'], { cwd: repo.dir });
  expect(out).toContain('href="/wiki/Team/B"');
  expect(out).toContain('class="missing" href="/edit/Team/C"');
});

test.each([
  [['render', 'none.pwp'], 'Cannot read none.pwp: there is no such file.'],
  [['render'], "missing required argument 'file'"],
  [['serve', '--port', 'x'], '--port: port must be a whole number'],
  [['serve', '--config', 'none.yaml'], 'none.yaml: there is no such file'],
  [['serve', '--config', '.'], 'Cannot read the settings in .: it is a folder.'],
  [['sevre'], 'Did you mean serve?'],
])('pwp %j fails with one line', async (args, cause) => {
  const { status, out, err } = await pwp(args);
  expect([status, out]).toEqual([1, '']);
  expect(err).toMatch(/^pwp: .*\n$/);
  expect(err).toContain(cause);
});

test('a folder that cannot be written is named in plain words', async ({ skip }) => {
  const cwd = tempDir();
  lock(cwd, skip);
  expect((await pwp(['serve'], { cwd })).err).toMatch(
    /^pwp: Cannot create the folder .*\/repo\. Check that this user may write there\.\n$/,
  );
  const add = ['user', 'add', 'a', '--email', 'a@example.com', '--password-stdin'];
  expect((await pwp(add, { cwd, input: 'x' })).err).toMatch(
    /^pwp: Cannot write .*\/users\.yaml: [a-z -]+\.\n$/,
  );
});

test('a start that fails after it has begun to listen ends all the same', async () => {
  const repo = Checkout.init({ 'A.md': '' });
  repo.write({ '.git/pwp/outbox.sqlite/in-the-way': '' });
  const { err } = await pwp(['serve', '--port', '0', '--repo', repo.dir]);
  expect(err).toContain('outbox.sqlite');
});
