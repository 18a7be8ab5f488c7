import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { looksGarbled } from '../../src/text/encoding.js';
import { pwp } from '../support/cli.js';
import { Checkout } from '../support/Checkout.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { serve } from '../support/serve.js';

const samples = [
  ['windows-1251', 'Привет, это наша вики', 'вики'],
  ['gbk', '这是我们的维基百科页面', '维基'],
  ['shift_jis', 'これは表示のテストです', 'テスト'],
];

test('a word is found whatever sign stands against it', async () => {
  const words = [
    '⚠️Warning',
    '🧪Testing',
    '₺500',
    'ℹ️Notice',
    '1️⃣First',
    'Brand™',
    '🫠Melting',
    '❤️‍🔥Burning',
  ];
  const { web } = await serve({ 'A.md': words.join(' ') });
  for (const query of [...words, ...words.map((word) => /\w{3,}/.exec(word)![0])]) {
    expect(
      (await web.json(`search?q=${encodeURIComponent(`"${query}"`)}`)).results,
      query,
    ).toHaveLength(1);
  }
});

test('one stray byte garbles nothing else, and an edit changes only its own line', async () => {
  const file = (last: string) =>
    Buffer.concat([Buffer.from('Grüße\r\nit'), Buffer.of(0x92), Buffer.from(`s é\r\n${last}\r\n`)]);
  const { web, repo } = await serve({ 'A.md': file('old') });
  expect((await web.page('A')).text).toBe('Grüße\nit’s é\nold\n');
  await web.save('A', 'Grüße\nit’s é\nnew ✓\n');
  expect(repo.read('A.md')).toEqual(file('new ✓'));
});

test.each(samples)(
  'a page in %s needs the setting, and is read and written with it',
  async (encoding, text, word) => {
    const repo = Checkout.init({ 'A.md': iconv.encode(`${text}\nold\n`, encoding) });
    const without = await serve(repo);
    expect((await without.web.get('wiki/A')).text).toContain('legacyEncoding');
    const garbled = (await without.web.page('A')).text;
    await expect(without.web.save('A', garbled + word)).rejects.toThrow(/legacyEncoding/);
    await without.web.save('A', garbled.replace('old', 'newer'));
    await without.stop();

    const { web } = await serve(repo, { legacyEncoding: encoding });
    expect((await web.page('A')).text).toBe(`${text}\nnewer\n`);
    expect((await web.get('wiki/A')).text).not.toContain('legacyEncoding');
    expect((await web.json(`search?q=${word}`)).results).toHaveLength(1);
    expect((await web.get('raw/A.md')).headers.get('content-type')).toContain(encoding);
    await web.save('A', `${text}\n${word}\n`);
    expect(repo.read('A.md')).toEqual(iconv.encode(`${text}\n${word}\n`, encoding));
    await web.save('A', `${text} 🙂`);
    expect(`${repo.read('A.md')}`).toBe(`${text} 🙂`);
  },
);

test.each([
  'Größe, süß und Äpfel',
  '«\xa0Été\xa0» à côté',
  'informação',
  'hääyöaie',
  '“It’s” ——— fine…',
  'Það þýðir',
])('%s looks like Windows-1252', (text) =>
  expect(looksGarbled(iconv.encode(text, 'windows-1252'), 'windows-1252')).toBe(false),
);

test.each(samples)(
  'an installation in %s is imported with the setting, and reported without',
  async (encoding, text) => {
    const old = writeFiles(tempDir(), {
      'data/Page._pwp_data': iconv.encode(text, encoding),
      'conf/Config.inc': '',
    });
    const repo = new Checkout(tempDir());
    expect((await pwp(['import', old, '--dry-run', '--repo', repo.dir])).out).toContain(
      'legacyEncoding',
    );
    await pwp(['import', old, '--repo', repo.dir], { env: { PWP_LEGACY_ENCODING: encoding } });
    expect(`${repo.read('Page.pwp')}`).toBe(text);
  },
);
