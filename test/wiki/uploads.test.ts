import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defaults } from '../../src/config/settings.js';
import type { Checkout } from '../support/Checkout.js';
import type { Client } from '../support/Client.js';
import { linksOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

function submit(web: Client, files: Record<string, string | Buffer>, fields = {}) {
  const body = new FormData();
  for (const [name, content] of Object.entries(files)) {
    body.append('files', new Blob([content]), name);
  }
  for (const [name, value] of Object.entries(fields)) body.append(name, String(value));
  return web.request('files', { method: 'POST', body });
}

const put = (web: Client, name: string, body: string | Buffer, type = 'application/octet-stream') =>
  web.request(`api/files/${name}`, { method: 'PUT', body, headers: { 'content-type': type } });

const scratch = (repo: Checkout) => readdirSync(join(repo.dir, '.git/pwp/scratch'));

test('several files arrive whole, in one commit', async () => {
  const { web, repo } = await serve();
  const files = {
    'grün 1.txt': Buffer.from('a\r\n'),
    empty: Buffer.alloc(0),
    'big.bin': randomBytes(6_000_000),
  };
  expect((await submit(web, files, { author: 'Ada' })).status).toBe(303);
  for (const [name, bytes] of Object.entries(files)) {
    expect((await web.get(`files/${name}`)).bytes.equals(bytes)).toBe(true);
    expect(repo.read(`files/${name}`).equals(bytes)).toBe(true);
  }
  expect(repo.log('%an: %s')).toEqual(['Ada: Upload grün 1.txt, empty, big.bin']);
  expect(linksOf((await web.get('files')).text)).toContain('/files/big.bin');
  expect([repo.status, scratch(repo), await web.names()]).toEqual(['', [], []]);
});

test('the form overwrites only on request, and takes all of its files or none', async () => {
  const { web, repo } = await serve({ 'files/a.txt': 'old' });
  const refusals = [
    [{ 'b.txt': 'b', 'a.txt': 'new' }, 409, 'exists already'],
    [{ 'A.txt': 'new' }, 409, 'only in case'],
    [{ 'b.txt': 'b', '.htaccess': 'x' }, 400, 'starts with a dot'],
    [{ 'b.txt': 'b', 'B.txt': 'b' }, 400, 'Two of the files'],
    [{}, 400, 'Choose a file'],
  ] as const;
  for (const [files, status, cause] of refusals) {
    const answer = await submit(web, files, { summary: 'x' });
    expect([answer.status, wordsOf(answer.text)]).toEqual([status, expect.stringContaining(cause)]);
  }
  expect([repo.log(), scratch(repo)]).toEqual([['First'], []]);
  await submit(web, { '../../a.txt': 'new' }, { overwrite: 1 });
  expect((await web.get('files/a.txt')).text).toBe('new');
});

test('the API stores the body as it is, whatever type it claims', async () => {
  const { web, repo } = await serve();
  expect((await put(web, 'a.json', '{"a":', 'application/json')).status).toBe(201);
  expect((await put(web, 'a.json', 'a=b', 'application/x-www-form-urlencoded')).status).toBe(200);
  expect((await put(web, 'a.json', 'a=b')).json.revision).toBe(repo.head);
  expect((await put(web, 'a.json?overwrite=false', 'c')).status).toBe(409);
  expect((await put(web, '..%2FA.pwp', 'c')).status).toBe(400);
  expect([(await web.get('files/a.json')).text, repo.log().length]).toEqual(['a=b', 2]);
});

test('an upload has history, differences, the trash and restore', async () => {
  const { web, repo } = await serve({ 'files/a.txt': 'one\n' });
  const first = repo.head;
  await put(web, 'a.txt', 'two\n');
  expect(wordsOf((await web.get('diff/files/a.txt')).text)).toContain('1 line added');
  await put(web, 'a.txt', '\0binary');
  expect(wordsOf((await web.get('diff/files/a.txt')).text)).toContain('not text');
  expect((await web.api('DELETE', 'files/a.txt')).status).toBe(204);

  expect(await web.trash()).toEqual(['files/a.txt']);
  expect((await web.get('files/a.txt')).status).toBe(404);
  expect((await web.get(`files/a.txt?rev=${first}`)).text).toBe('one\n');
  expect(wordsOf((await web.get(`wiki/files/a.txt?rev=${first}`)).text)).toContain('in the trash');
  await web.post('restore/files/a.txt', { rev: first });
  expect((await web.get('files/a.txt')).text).toBe('one\n');
  expect(await web.history('files/a.txt')).toEqual(repo.log('%H'));
});

const part =
  '--x\r\nContent-Disposition: form-data; name="f"; filename="a.bin"\r\nContent-Type: a/b\r\n\r\n';
const ways = [
  ['PUT', 'api/files/a.bin', ''],
  ['POST', 'files', part],
];

test.each(ways)(
  'an oversize %s is refused before it ends, and leaves no file',
  async (method, route, start) => {
    const { web, repo } = await serve(
      { 'A.pwp': '' },
      { limits: { ...defaults.limits, uploadMiB: 1 } },
    );
    const upload = request(web.address + route, {
      method,
      headers: { 'content-type': 'multipart/form-data; boundary=x' },
    });
    upload.on('error', () => undefined).write(start);
    upload.write(Buffer.alloc(1_500_000));
    const [response] = await once(upload, 'response');
    upload.destroy();
    expect([response.statusCode, scratch(repo), repo.log()]).toEqual([413, [], ['First']]);
    expect((await put(web, 'a.bin', Buffer.alloc(1024 * 1024))).status).toBe(201);
  },
);

test.each(ways)('a %s that is cut off leaves no file', async (method, route, start) => {
  const { web, repo } = await serve({ 'A.pwp': '' });
  await put(web, 'first', '');
  const upload = request(web.address + route, {
    method,
    headers: { 'content-type': 'multipart/form-data; boundary=x' },
  });
  upload.on('error', () => undefined).write(`${start}some bytes`);
  await expect.poll(() => scratch(repo), { timeout: 20_000 }).toHaveLength(1);
  upload.destroy();
  await expect.poll(() => scratch(repo), { timeout: 20_000 }).toEqual([]);
  expect(repo.git('ls-files')).toBe('A.pwp\nfiles/first');
});

test('a file and a folder cannot differ only in case', async () => {
  const { web } = await serve({ 'files/doc': '', 'files/dir/x': '' });
  expect([(await put(web, 'DOC/x', '')).status, (await put(web, 'DIR', '')).status]).toEqual([
    409, 409,
  ]);
});
