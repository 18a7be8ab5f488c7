import { expect, test } from 'vitest';
import { serve } from '../support/serve.js';

test.each(['wiki/A', 'api/pages/A'])(
  '%s is compressed, and is not sent again until it changes',
  async (route) => {
    const { web } = await serve({ 'A.pwp': `[[B]] ${'word '.repeat(500)}` });
    const plain = await web.get(route, { 'accept-encoding': 'identity' });
    const packed = await web.get(route, { 'accept-encoding': 'gzip' });
    expect([plain, packed].map(({ headers }) => headers.get('content-encoding'))).toEqual([
      null,
      'gzip',
    ]);
    expect([packed.text, packed.headers.get('content-type')]).toEqual([
      plain.text,
      plain.headers.get('content-type'),
    ]);

    const again = { 'if-none-match': packed.headers.get('etag')!, 'cache-control': 'max-age=0' };
    expect(await web.get(route, again)).toMatchObject({ status: 304, text: '' });
    await web.save('B', 'its link is no longer missing');
    expect((await web.get(route, again)).status).toBe(200);
  },
);
