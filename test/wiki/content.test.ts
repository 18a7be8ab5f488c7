import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defaults } from '../../src/config/settings.js';
import { Checkout } from '../support/Checkout.js';
import { elements, formOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const text = (word: string) => `= Grüße €\n${word}\nlast\n`;
const crlf = (lines: string) => lines.replaceAll('\n', '\r\n');
const spellings: Record<string, (lines: string) => Buffer> = {
  LF: (lines) => Buffer.from(lines),
  CRLF: (lines) => Buffer.from(crlf(lines)),
  'mixed line ends': (lines) => Buffer.from(lines.replace('\n', '\r\n')),
  'a BOM': (lines) => Buffer.from(`\ufeff${lines}`),
  'UTF-16LE': (lines) => Buffer.from(`\ufeff${crlf(lines)}`, 'utf16le'),
  'UTF-16BE': (lines) => Buffer.from(`\ufeff${lines}`, 'utf16le').swap16(),
  'Windows-1252': (lines) => Buffer.from(lines.replace('€', '\x80'), 'latin1'),
};

test.each(Object.keys(spellings))(
  'a page with %s renders, and an edit changes one line',
  async (kind) => {
    const { web, repo } = await serve({ 'A.pwp': spellings[kind](text('old')) });
    expect(elements((await web.page('A')).html, 'h1')[0].text).toBe('Grüße €');
    const form = formOf((await web.get('edit/A')).text);
    await web.post('edit/A', form);
    expect(repo.log()).toEqual(['First']);

    await web.post('edit/A', { ...form, text: form.text.replace('old', 'new') });
    expect(repo.read('A.pwp')).toEqual(spellings[kind](text('new')));
    expect((await web.get('raw/A.pwp')).bytes).toEqual(spellings[kind](text('new')));
    expect(wordsOf((await web.get('diff/A')).text)).toContain('1 line added, 1 line removed');
    expect(repo.status).toBe('');
  },
);

test('a Windows-1252 page becomes UTF-8 only when the text does not fit', async () => {
  const { web, repo } = await serve({ 'A.pwp': Buffer.from('gr\xfcn', 'latin1') });
  await web.save('A', 'grün 緑');
  expect(repo.read('A.pwp').toString()).toBe('grün 緑');
});

test.each(['\nstarts empty', '\n\n', '</textarea><script>x</script>', ' a &amp; b \t', ''])(
  'the form saves and hands back %j unchanged',
  async (typed) => {
    const { web, repo } = await serve();
    await web.post('edit/A', { text: typed });
    expect(repo.read('A.pwp').toString()).toBe(typed);
    expect(formOf((await web.get('edit/A')).text).text).toBe(typed);
  },
);

test('a commit carries the author, the summary and the minor mark', async () => {
  const { web, repo } = await serve();
  await web.save('A', '1');
  await web.save('A', '2', { author: 'Ada <ada@example.com>', summary: 'Fix\nit', minor: true });
  await web.save('A', '3', { author: 'Eve <x>\n> y', summary: 'x\n\nMinor-Edit: true' });
  await web.save('A', '4', { author: '<>' });
  expect(repo.log('%an|%ae|%s|%(trailers:key=Minor-Edit,separator=;)')).toEqual([
    'Anonymous|anonymous@pwp.invalid|Edit A|',
    'Eve x y|anonymous@pwp.invalid|x Minor-Edit: true|',
    'Ada|ada@example.com|Fix it|Minor-Edit: true',
    'Anonymous|anonymous@pwp.invalid|Create A|',
  ]);
  const { revisions } = await web.json('history/A');
  expect(revisions.map(({ minor }) => minor)).toEqual([false, false, true, false]);
});

test('ignore rules and attributes do not get in the way of a save', async () => {
  const { web, repo } = await serve({
    '.gitignore': '*.pwp\n',
    '.gitattributes': '* text=auto\n*.md eol=crlf\n',
  });
  for (const format of ['pwp', 'md']) {
    await web.save(format, 'one\ntwo\n', { format });
    await web.save(format, 'one\n2\n');
  }
  expect(repo.git('show', 'HEAD:pwp.pwp')).toBe('one\n2');
  expect(repo.read('md.md').toString()).toBe('one\r\n2\r\n');
  expect(repo.status).toBe('');
});

test('a save keeps the mode of its file', async () => {
  const repo = Checkout.init({ 'A.pwp': 'a' });
  chmodSync(join(repo.dir, 'A.pwp'), 0o755);
  repo.commit();
  await (await serve(repo)).web.save('A', 'b');
  expect(repo.git('ls-files', '-s')).toMatch(/^100755/);
  expect(repo.status).toBe('');
});

test('an oversize page is refused and handed back, and one from git can still be fetched', async () => {
  const long = 'x'.repeat(2000);
  const { web } = await serve({ 'Big.pwp': long }, { limits: { ...defaults.limits, pageKiB: 1 } });
  const refused = await web.post('edit/A', { text: long, summary: 'kept too' });
  expect(refused.status).toBe(413);
  expect(wordsOf(refused.text)).toContain('the limit for a page is 1 KiB');
  expect(formOf(refused.text)).toMatchObject({ text: long, summary: 'kept too' });
  expect((await web.put('A', { text: long })).json.error.code).toBe('too_large');
  expect((await web.put('A', { text: 'x'.repeat(1024) })).status).toBe(201);

  expect(wordsOf((await web.get('wiki/Big')).text)).toContain('/raw/Big.pwp');
  expect((await web.get('raw/Big.pwp')).text).toBe(long);
  expect((await web.erase('Big')).status).toBe(204);
});
