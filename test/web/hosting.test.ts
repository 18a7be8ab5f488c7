import { once } from 'node:events';
import { readFileSync, writeFileSync, symlinkSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { checkListening } from '../../src/config/exposure.js';
import { defaults } from '../../src/config/settings.js';
import { password, usersFile } from '../support/accounts.js';
import { Checkout } from '../support/Checkout.js';
import { spawnServer } from '../support/cli.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { formOf, mainOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const pages = { 'A.pwp': 'walrus' };

test('beyond loopback, the settings must say who may write', () => {
  const on =
    (host: string, access = defaults.access) =>
    () =>
      checkListening({ ...defaults, host, access });
  for (const host of ['0.0.0.0', '::', '192.0.2.1', 'localhost.example.com']) {
    expect(on(host)).toThrow('set access.write');
  }
  for (const host of ['127.0.0.1', '::1', 'localhost']) expect(on(host)).not.toThrow();
  expect(on('0.0.0.0', { read: 'anyone', write: 'anyone' })).not.toThrow();
  expect(on('0.0.0.0', { read: 'users' })).not.toThrow();
});

test('on loopback, an unknown host gets nothing', async () => {
  const { web } = await serve(pages, { title: 'walrus', hosts: ['wiki.example.com'] });
  const ask = async (headers: Record<string, string>) => {
    const [response] = await once(get(`${web.address}wiki/A`, { headers }), 'response');
    return [response.statusCode, (await text(response)).includes('walrus')];
  };
  for (const host of ['localhost:1', '[::1]', 'WIKI.example.com:8443']) {
    expect(await ask({ host })).toEqual([200, true]);
  }
  expect(await ask({ host: 'example.org' })).toEqual([403, false]);
  expect(await ask({ host: '127.0.0.1.example.org' })).toEqual([403, false]);
  expect(await ask({ host: 'example.org', 'x-forwarded-host': 'localhost' })).toEqual([403, false]);
  expect(await ask({ 'x-forwarded-host': 'example.org' })).toEqual([403, false]);
  expect(await ask({ host: 'localhost/"><b>' })).toEqual([400, false]);
});

test('monitors may ask by an IP address that is not among the hosts, and nobody else', async () => {
  const { web } = await serve(pages, { hosts: ['wiki.example.com'], basePath: '/docs/' });
  const isAdmitted = async ([route, host]: string[]) => {
    const [response] = await once(get(web.address + route, { headers: { host } }), 'response');
    return !(await text(response)).includes('does not answer to the name');
  };
  const questions = [
    ['healthz', '192.0.2.7:3000'],
    ['readyz', '[2001:db8::7]'],
    ['healthz', 'example.org'],
    ['wiki/A', '192.0.2.7:3000'],
    ['metrics', '192.0.2.7:3000'],
  ];
  expect(await Promise.all(questions.map(isAdmitted))).toEqual([true, true, false, false, true]);
});

test('where a proxy does not name the scheme, publicUrl does for its own host', async () => {
  const { web } = await serve(pages, {
    publicUrl: 'https://wiki.example.com/',
    usersFile: await usersFile(),
  });
  const isSecure = async (headers: Record<string, string>) => {
    const login = await web.with(headers).post('login', { name: 'admin', password });
    return login.headers.getSetCookie()[0].includes('secure');
  };
  expect(await isSecure({ 'x-forwarded-host': 'wiki.example.com' })).toBe(true);
  expect(
    await isSecure({ 'x-forwarded-host': 'wiki.example.com', 'x-forwarded-proto': 'http' }),
  ).toBe(false);
  expect(await isSecure({})).toBe(false);
});

test('a write that another site causes is refused', async () => {
  const { web, repo } = await serve(pages);
  const foreign = [
    { origin: 'http://example.org' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { 'sec-fetch-site': 'cross-site' },
    { 'sec-fetch-site': 'same-site' },
  ];
  for (const headers of foreign) {
    const answer = await web.with(headers).post('edit/B', { text: 'typed' });
    expect([
      answer.status,
      formOf(answer.text).text,
      mainOf(answer.text).includes('<button'),
    ]).toEqual([403, 'typed', false]);
    expect((await web.with(headers).erase('A')).status).toBe(403);
    expect((await web.with(headers).get('wiki/A')).status).toBe(200);
  }
  expect(repo.log()).toEqual(['First']);
  await web.with({ origin: new URL(web.address).origin }).save('B', '1');
  await web.with({ 'sec-fetch-site': 'same-origin' }).save('B', '2');
});

test('pages allow no inline script, and have none', async () => {
  const { web } = await serve(pages);
  for (const route of ['wiki/A', 'edit/A', 'nothing']) {
    const { headers, text } = await web.get(route);
    expect(headers.get('content-security-policy')).toMatch(/^default-src 'self';(?!.*unsafe)/);
    expect(headers.get('x-content-type-options')).toBe('nosniff');
    expect(text).not.toMatch(/<script(?![^>]* src=)| on\w+=| style=/);
  }
});

test('under /docs behind HTTPS, every address and cookie keeps the prefix and the scheme', async () => {
  const settings = {
    basePath: '/docs/',
    hosts: ['wiki.example.com'],
    usersFile: await usersFile(),
  };
  const server = await serve(
    { 'Team/A.md': '[[B]] ![](../files/a.png) [c](../c.txt)', 'files/a.png': '', 'c.txt': '' },
    settings,
  );
  const direct = server.web.with({
    'x-forwarded-proto': 'https',
    'x-forwarded-host': 'wiki.example.com',
  });
  const login = await direct.post('login', { name: 'admin', password, next: '/elsewhere' });
  expect([login.location, login.headers.getSetCookie()[0]]).toEqual([
    '/docs/',
    expect.stringMatching(/path=\/docs\/;.* secure/),
  ]);
  const web = direct.with({ cookie: login.headers.getSetCookie()[0].split(';')[0] });

  const seen = new Set(['/docs/', '/docs/feed.atom', '/docs/search?q=a']);
  for (const address of seen) {
    const { status, text, headers } = await web.get(address);
    expect(status, address).toBeLessThan(500);
    if (!/html|atom/.test(headers.get('content-type') ?? '')) continue;
    expect(text).not.toMatch(/127\.0\.0\.1|http:\/\/wiki/);
    for (const [, link] of text.matchAll(/ (?:href|src|action)="([^#"][^"]*)"/g)) {
      expect(link, address).toMatch(/^(https:\/\/wiki\.example\.com)?\/docs\//);
      seen.add(link.replace('https://wiki.example.com', '').replaceAll('&amp;', '&'));
    }
  }
  expect(seen.size).toBeGreaterThan(40);
  expect((await web.get('')).text).toContain('https://wiki.example.com/docs/wiki.git');
  expect((await server.clone()).log()).toEqual(['First']);
});

test('variables change without a restart, in the file or on the web, and a broken file changes nothing', async () => {
  const shipped = readFileSync('config.yaml', 'utf8');
  const cwd = writeFiles(tempDir(), { 'config.yaml': `${shipped}editSettings: true # mine\n` });
  const file = join(cwd, 'config.yaml');
  const repo = Checkout.init({ 'A.pwp': '{{V}} [{w|x}]' });
  const { web, log } = await spawnServer(['--repo', repo.dir], { cwd });
  const html = async () => (await web.page('A')).html;
  expect(await html()).toContain('class="error"');

  const form = {
    variables: 'V: 1.10\nnull: "~"\nLong: |\n  a\n  b',
    interwiki: 'w: https://example.com/',
  };
  expect((await web.post('settings', form)).status).toBe(303);
  expect(await html()).toMatch(/1\.10 .*https:\/\/example\.com\/x/);
  const shown = formOf((await web.get('settings')).text);
  const written = readFileSync(file, 'utf8');
  for (const comment of [...shipped.match(/#.*/g)!, '# mine']) expect(written).toContain(comment);
  await web.post('settings', shown);
  expect(readFileSync(file, 'utf8')).toBe(written);

  const refused = await web.post('settings', { ...form, variables: 'a: [' });
  expect([refused.status, wordsOf(refused.text), formOf(refused.text).variables]).toEqual([
    400,
    expect.stringContaining('variables:1'),
    'a: [',
  ]);

  writeFileSync(file, written.replace('1.10', 'edited'));
  expect(await html()).toContain('edited');
  writeFileSync(file, 'variables: [');
  expect(await html()).toContain('edited');
  await expect.poll(log).toContain('The last good settings stay in force');
});

test('settings cannot be changed on the web unless that is turned on', async () => {
  expect(
    (await (await serve(pages)).web.post('settings', { variables: '', interwiki: '' })).status,
  ).toBe(403);
});

test('feeds and the address to clone go by publicUrl, and a part of the changes is its own feed', async () => {
  const { web } = await serve({ 'A/B.md': '' }, { publicUrl: 'https://wiki.example.com/' });
  expect((await web.get('feed.atom?folder=A')).text).toContain(
    '<id>https://wiki.example.com/?folder=A</id>',
  );
  expect((await web.get('wiki/A/B')).text).toContain('https://wiki.example.com/wiki.git');
});

test("a site's own templates may comment out an include, and link to their static files", async () => {
  const templates = writeFiles(tempDir(), {
    'views/page.njk': '{# {% include "parts/onward.njk" %} #}own',
    'static/a.css': 'a {}',
  });
  symlinkSync('a.css', join(templates, 'static/b.css'));
  const { web } = await serve({ 'A.md': '' }, { templates });
  expect([(await web.get('wiki/A')).text, (await web.get('static/b.css')).text]).toEqual([
    'own',
    'a {}',
  ]);
});
