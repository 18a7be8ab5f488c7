import { connect } from 'node:net';
import { text as textOf } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { elements, formOf, linksOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

test.each([
  [['StartPage', 'Home', 'README'], 'text of StartPage'],
  [['Home', 'README'], 'text of Home'],
  [['readme'], 'text of readme'],
  [['Other'], 'Pages'],
])('with the pages %j, / shows "%s"', async (names, shown) => {
  const { web } = await serve(Object.fromEntries(names.map((n) => [`${n}.md`, `text of ${n}`])));
  expect(wordsOf((await web.get('')).text)).toContain(shown);
});

test('a missing page offers to be created, and looking writes nothing', async () => {
  const { web, repo } = await serve({ 'A.pwp': 'a' });
  const missing = await web.get('wiki/New');
  expect(missing.status).toBe(404);
  expect(linksOf(missing.text)).toContain('/edit/New');
  for (const route of ['edit/New?text=x', 'erase/A', 'restore/A']) await web.get(route);
  expect(repo.log()).toEqual(['First']);
});

test('a preview shows the result, keeps the form, and saves nothing', async () => {
  const { web, repo } = await serve({ 'A.md': 'a' });
  const typed = { text: '# Title', base: repo.head, summary: 'Why', author: 'Ada' };
  const { status, text } = await web.post('edit/A', { ...typed, preview: '1', minor: '1' });
  expect(status).toBe(200);
  expect(elements(text, 'h1').map((heading) => heading.text)).toContain('Title');
  expect(formOf(text)).toMatchObject(typed);
  expect(text).toMatch(/name="minor"[^>]* checked/);
  expect(repo.log()).toEqual(['First']);
});

test("the editor remembers the author's name", async () => {
  const { web } = await serve();
  const saved = await web.post('edit/A', { text: 'a', author: 'Zoë; "Z"' });
  const cookie = saved.headers.getSetCookie()[0].split(';')[0];
  expect(formOf((await web.get('edit/A', { cookie })).text).author).toBe('Zoë; "Z"');
});

test("users' text stays text on every screen", async () => {
  const evil = '<img src=x onerror="x">';
  const { web, repo } = await serve({ [`${evil}.pwp`]: evil }, { title: evil });
  const name = encodeURIComponent(evil);
  await web.save(evil, `${evil}!`, { summary: evil });
  const routes = ['wiki', 'edit', 'history', 'diff', 'erase'].map((route) => `${route}/${name}`);
  routes.push('pages', `wiki/x${name}`, `edit/x${name}`, `wiki/${name}?rev=${name}`);
  const pictures = async (route: string) =>
    elements((await web.get(route)).text, 'img').map(({ attributes }) => attributes.src);
  const iconAlone = [expect.stringMatching(/^\/static\/icon\.svg/)];
  for (const route of routes) expect(await pictures(route), route).toEqual(iconAlone);
  repo.commit({ [`${evil}.pwp`]: null });
  expect(await pictures(`trash?erased=${name}`)).toEqual(iconAlone);
});

test('a bad API request gets a code, a cause and a fitting status', async () => {
  const { web, repo } = await serve({ 'A.pwp': 'a' });
  const raw = (body: string, type = 'application/json') =>
    web.request('api/pages/B', { method: 'PUT', body, headers: { 'content-type': type } });
  const cases = [
    [web.put('B', {}), 400, '"text" is missing'],
    [web.put('B', { text: 5 }), 400, '"text" must be text'],
    [web.put('B', { text: '', format: 'rst' }), 400, 'one of: pwp, md'],
    [web.put('B', { text: '', minor: 'perhaps' }), 400, 'true or false'],
    [web.put('B', { text: '', summary: 'x'.repeat(1001) }), 400, 'longer than 1000'],
    [web.put('A', { text: '', base: repo.head, format: 'md' }), 400, 'cannot change its format'],
    [raw('{"text":'), 400, 'cannot be read'],
    [raw('[]'), 400, 'JSON object'],
    [raw('{"text":""}', 'application/xml'), 400, 'application/json'],
    [web.api('GET', 'pages?limit=0'), 400, 'from 1 to 1000'],
    [web.api('GET', 'pages/A?rev=1&rev=2'), 400, 'given once'],
    [web.api('GET', 'pages/B'), 404, 'no page "B"'],
    [web.api('GET', 'history/B'), 404, 'no page "B"'],
    [web.api('GET', 'pages/%E0%A4%A'), 404, 'no page'],
    [web.api('GET', 'pages/a%00b'), 404, 'no page'],
    [web.api('GET', 'nothing'), 404, 'nothing at this address'],
    [web.api('PATCH', 'pages/A'), 405, 'not PATCH'],
  ] as const;
  for (const [answer, status, cause] of cases) {
    expect(await answer).toMatchObject({
      status,
      json: { error: { code: expect.any(String), message: expect.stringContaining(cause) } },
    });
  }
  expect(repo.log()).toEqual(['First']);
});

test.each([
  ['400 Bad Request', 'must be percent-encoded', 'GET /api/search?q=Straße HTTP/1.1'],
  ['431 Request Header', 'over 16384 bytes', `GET /wiki/${'a'.repeat(17_000)} HTTP/1.1`],
  ['400 Bad Request', 'not valid HTTP', 'Hello'],
])('a request that cannot be parsed gets %s: %s', async (status, cause, line) => {
  const { web } = await serve({ 'A.pwp': 'a' });
  const socket = connect(Number(new URL(web.address).port), '127.0.0.1');
  socket.write(`${line}\r\nHost: localhost\r\n\r\n`);
  expect(await textOf(socket)).toMatch(new RegExp(`^HTTP/1.1 ${status}.*${cause}`, 's'));
});

test('that answer is never written into another', async () => {
  const { web } = await serve({ 'files/large.bin': Buffer.alloc(30_000_000) });
  const socket = connect(Number(new URL(web.address).port), '127.0.0.1');
  const ask = (path: string) => socket.write(`GET ${path} HTTP/1.1\r\nHost: localhost\r\n\r\n`);
  for (const path of ['/files/large.bin', '/wiki/Missing']) ask(path);
  let received = '';
  socket.on('data', (chunk) => (received += chunk.toString().replaceAll('\0', '')));
  socket.once('data', () => ask('/wiki/é')).on('error', () => undefined);
  await new Promise((resolve) => socket.on('close', resolve));
  expect(received.match(/HTTP\/1.1 \d+/g)).toEqual(['HTTP/1.1 200']);
});

test('a form without its text does not empty the page', async () => {
  const { web, repo } = await serve({ 'A.pwp': 'a' });
  expect((await web.post('edit/A', { base: repo.head })).status).toBe(400);
  expect(repo.log()).toEqual(['First']);
});

test('a read-only wiki refuses a save and hands the text back', async () => {
  const { web } = await serve({ 'A.pwp': 'a' }, { access: { read: 'anyone', write: 'nobody' } });
  expect(linksOf((await web.get('wiki/A')).text)).not.toContain('/edit/A');
  const answer = await web.post('edit/B', { text: 'typed' });
  expect([answer.status, formOf(answer.text).text]).toEqual([403, 'typed']);
});

test('the index comes in stretches that miss nothing', async () => {
  const names = ['a', 'B', 'c/d', 'c e', 'É'];
  const { web } = await serve(Object.fromEntries(names.map((name) => [`${name}.pwp`, 'xy'])));
  const seen = [];
  for (let next = '/api/pages?limit=2'; next;) {
    const answer = await web.json(next);
    seen.push(...answer.pages);
    next = answer.next;
  }
  expect(seen.map(({ name }) => name)).toEqual(['a', 'B', 'c e', 'c/d', 'É']);
  expect(seen[0]).toEqual({ name: 'a', size: 2, modified: expect.stringMatching(/^\d{4}-.*Z$/) });
});

test('under a base path, every address keeps it', async () => {
  const { web } = await serve({ 'StartPage.pwp': '[[StartPage]] [[New]]' }, { basePath: '/docs/' });
  for (const route of ['', 'history/StartPage', 'edit/StartPage', 'pages', 'wiki/None']) {
    const { text } = await web.get(route);
    const addresses = [...text.matchAll(/(?:href|src|action)="([^#"][^"]*)"/g)].map((m) => m[1]);
    expect(addresses.filter((address) => !address.startsWith('/docs/'))).toEqual([]);
  }
  expect((await web.post('edit/A', { text: '' })).location).toBe('/docs/wiki/A');
  expect((await web.json('pages?limit=1')).next).toMatch(/^\/docs\/api\/pages\?/);
  expect((await web.get('/docs')).location).toBe('/docs/');
  expect((await web.get('/wiki/StartPage')).status).toBe(404);
});

test('a body is read rightly whatever its encoding, and JSON even if it is called a form', async () => {
  const { web } = await serve();
  const [json, form] = ['application/json', 'application/x-www-form-urlencoded'];
  const text = JSON.stringify({ text: 'café 5%' });
  const bodies = [
    [form, 'text=caf%E9+5%'],
    [form, Buffer.from('text=café+5%25')],
    [form, text],
    [json, Buffer.from(text, 'latin1')],
    [json, Buffer.from(`\ufeff${text}`, 'utf16le')],
    [`${json}; charset=utf-8`, `\ufeff${text}`],
  ] as const;
  for (const [at, [type, body]] of bodies.entries()) {
    await web.request(`api/pages/P${at}`, {
      method: 'PUT',
      body,
      headers: { 'content-type': type },
    });
    expect((await web.page(`P${at}`)).text, `${at}`).toBe('café 5%');
  }
  const body = new FormData();
  body.append('text', 'café 緑');
  await web.request('edit/Multipart', { method: 'POST', body });
  expect((await web.page('Multipart')).text).toBe('café 緑');
});
