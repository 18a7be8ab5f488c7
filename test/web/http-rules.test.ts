import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import type { Client } from '../support/Client.js';
import { serve } from '../support/serve.js';

const files = { 'files/a.txt': '0123456789', 'A.pwp': 'a' };

function multipart(
  web: Client,
  route: string,
  parts: [headers: string, value: string][],
  method = 'POST',
) {
  const body = parts.map(
    ([headers, value]) => `--x\r\nContent-Disposition: form-data; ${headers}\r\n\r\n${value}\r\n`,
  );
  const headers = { 'content-type': 'multipart/form-data; boundary=x' };
  return web.request(route, { method, headers, body: `${body.join('')}--x--\r\n` });
}

test.each([
  ['PUT', { 'content-range': 'bytes 6-9/10' }, 400],
  ['PUT', { 'content-encoding': 'br' }, 415],
  ['PUT', { 'if-match': '"wrong"' }, 412],
  ['PUT', { 'if-match': `"${'1'.repeat(40)}"` }, 412],
  ['PUT', { 'if-none-match': '*' }, 412],
  ['DELETE', { 'if-match': '"wrong"' }, 412],
])('%s with %o changes nothing', async (method, headers, status) => {
  const { web, repo } = await serve(files);
  const body = JSON.stringify({ text: 'b', base: repo.head });
  for (const route of ['api/files/a.txt', 'api/pages/A']) {
    expect((await web.request(route, { method, headers, body })).status, route).toBe(status);
  }
  expect(repo.log()).toEqual(['First']);
});

test.each([
  ['files/a.txt', 'api/files/a.txt'],
  ['raw/A.pwp', 'api/pages/A'],
  ['api/pages/A', 'api/pages/A'],
])('of two writers with the ETag of %s, one wins', async (read, written) => {
  const { web } = await serve(files);
  const headers = { 'if-match': `"other", ${(await web.get(read)).headers.get('etag')}` };
  const put = (text: string) =>
    web.request(written, { method: 'PUT', headers, body: JSON.stringify({ text }) });
  const answers = await Promise.all([put('one'), put('two')]);
  expect(answers.map(({ status }) => status).sort()).toEqual([200, 412]);
});

test('a star asks for a file that exists, or for one that does not', async () => {
  const { web } = await serve(files);
  const put = (header: string) =>
    web.request('api/files/new.txt', { method: 'PUT', headers: { [header]: '*' }, body: header });
  expect([
    (await put('if-match')).status,
    (await put('if-none-match')).status,
    (await put('if-match')).status,
  ]).toEqual([412, 201, 200]);
});

test('a compressed save is decoded within the limit, and a compressed upload is refused', async () => {
  const { web } = await serve(files);
  const headers = { 'content-encoding': 'gzip', 'content-type': 'application/json' };
  const put = async (route: string, text: string) =>
    (await web.request(route, { method: 'PUT', headers, body: gzipSync(JSON.stringify({ text })) }))
      .status;
  expect([
    await put('api/pages/B', 'b'),
    await put('api/pages/C', 'c'.repeat(2 ** 25)),
    await put('api/files/b', 'b'),
  ]).toEqual([201, 413, 415]);
});

test('a part is a file if it has a file name, whatever its type', async () => {
  const { web, repo } = await serve(files);
  await multipart(web, 'files', [
    [
      'name="summary"\r\nContent-Type: text/plain; charset=utf-8\r\nContent-Transfer-Encoding: 8bit',
      'Füll',
    ],
    ['name="file"; filename="bare.txt"', 'bare'],
    [`name="file"; filename*=utf-8''M%C3%A4rz.txt`, 'march'],
  ]);
  expect([repo.log()[0], `${repo.read('files/bare.txt')} ${repo.read('files/März.txt')}`]).toEqual([
    'Füll',
    'bare march',
  ]);
  const parts: [string, string][] = [
    ['name="base"\r\nContent-Type: text/plain', repo.head],
    ['name="text"; filename="A.pwp"', 'é'],
  ];
  await multipart(web, 'api/pages/A', parts, 'PUT');
  expect((await web.page('A')).text).toBe('é');
});

test('a download has its name in a form that browsers read, and a long tail is all of it', async () => {
  const { web } = await serve({ 'files/Übersicht März.docx': '0123456789' });
  const { headers, text } = await web.get('files/Übersicht März.docx', { range: 'bytes=-100' });
  expect([text, headers.get('content-disposition')]).toEqual([
    '0123456789',
    `attachment; filename="Ubersicht Marz.docx"; filename*=UTF-8''%C3%9Cbersicht%20M%C3%A4rz.docx`,
  ]);
});
