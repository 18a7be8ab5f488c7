import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { serve } from '../support/serve.js';

test.each([1000, 3_000_000])(
  'a file of %i bytes comes whole, in ranges, or not again',
  async (size) => {
    const bytes = randomBytes(size);
    const { web } = await serve({ 'files/a.bin': bytes });
    const whole = await web.get('files/a.bin');
    const etag = whole.headers.get('etag')!;
    expect(whole.bytes.equals(bytes)).toBe(true);
    expect((await web.get('raw/files/a.bin')).bytes.equals(bytes)).toBe(true);
    const again = { 'if-none-match': etag, 'cache-control': 'max-age=0' };
    expect((await web.get('files/a.bin', again)).status).toBe(304);

    const start = size / 2;
    const part = await web.get('files/a.bin', {
      range: `bytes=${start}-${size - 11}`,
      'if-range': etag,
    });
    expect(part.status).toBe(206);
    expect(part.headers.get('content-range')).toBe(`bytes ${start}-${size - 11}/${size}`);
    expect(part.bytes.equals(bytes.subarray(start, -10))).toBe(true);
    expect((await web.get('files/a.bin', { range: 'bytes=-5' })).bytes).toEqual(bytes.subarray(-5));
    expect((await web.get('files/a.bin', { range: `bytes=${size}-` })).status).toBe(416);
    expect((await web.get('files/a.bin', { range: 'bytes=0-1', 'if-range': '"old"' })).status).toBe(
      200,
    );
  },
);

test('no file is sent in a form that could run a script as the wiki', async () => {
  const types = {
    'a.html': 'text/plain; charset=utf-8',
    'a.xhtml': 'text/plain; charset=utf-8',
    'a.xml': 'text/plain; charset=utf-8',
    'a.js': 'text/plain; charset=utf-8',
    'a.css': 'text/plain; charset=utf-8',
    'a.svg': 'image/svg+xml',
    'a.png': 'image/png',
    'a "é".unknown': 'application/octet-stream',
  };
  const script = '<script>alert(1)</script>';
  const { web } = await serve(
    Object.fromEntries(Object.keys(types).map((n) => [`files/${n}`, script])),
  );
  for (const [name, type] of Object.entries(types)) {
    for (const route of ['files', 'raw/files']) {
      const { headers, text } = await web.get(`${route}/${encodeURIComponent(name)}`);
      expect([text, headers.get('content-type')]).toEqual([script, type]);
      expect(headers.get('content-security-policy')).toMatch(/^sandbox;/);
      const again = { 'if-none-match': headers.get('etag')!, 'cache-control': 'max-age=0' };
      const unchanged = await web.get(`${route}/${encodeURIComponent(name)}`, again);
      expect([unchanged.status, unchanged.headers.get('content-security-policy')]).toEqual([
        304,
        headers.get('content-security-policy'),
      ]);
      expect(headers.get('x-content-type-options')).toBe('nosniff');
    }
  }
});

test('only committed files are served', async () => {
  const { web, repo } = await serve({ 'docs/a.txt': 'a', 'empty.txt': '' });
  repo.write({ 'untracked.txt': 'u' });
  expect((await web.get('raw/docs/a.txt')).text).toBe('a');
  expect(await web.get('raw/empty.txt')).toMatchObject({ status: 200, text: '' });
  const outside = [
    'untracked.txt',
    'docs',
    '.git/config',
    '..%2F..%2Fetc%2Fpasswd',
    '%2Fetc%2Fpasswd',
  ];
  for (const path of outside) {
    expect((await web.get(`raw/${path}`)).status, path).toBe(404);
    expect((await web.get(`raw/${path}?rev=${repo.head}`)).status, path).toBe(404);
  }
});
