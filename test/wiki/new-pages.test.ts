import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outline, withTitle } from '../../src/markup/index.js';
import { problemWith } from '../../src/wiki/edit/new-name.js';
import { nameFor } from '../../src/wiki/edit/new-page.js';
import { formOf } from '../support/html.js';
import { serve } from '../support/serve.js';

test.each(['pwp', 'md'])('any title makes a page in %s, and stays its title', async (format) => {
  const { web, repo } = await serve({ 'A.md': '' });
  const names = {
    'How do I deploy?': 'How do I deploy',
    'Meeting: Q3': 'Meeting Q3',
    'C# style': 'C sharp style',
    'Notes 12/21/2026': 'Notes 12-21-2026',
    'Why {a}: "b" !-c-! <i>?': 'Why {a} b !-c-! i',
    CON: 'Page CON',
    '???': 'Untitled',
  };
  for (const [newTitle, leaf] of Object.entries(names)) {
    const answer = await web.post('new', { newTitle, folder: ' Team / ', format, text: 'Body' });
    expect(decodeURIComponent(answer.location!)).toBe(`/wiki/Team/${leaf}`);
    expect(await web.page(`Team/${leaf}`)).toMatchObject({
      title: newTitle,
      html: '<p>Body</p>\n',
    });
  }
  await web.post('new', { newTitle: 'Plain', format, text: 'Body' });
  expect(repo.read(`Plain.${format}`).toString()).toBe('Body');
});

test('every title gives a name that is allowed, and reads back', () => {
  const title = fc.oneof(
    fc.string({ maxLength: 200, unit: 'grapheme' }),
    fc.string({ maxLength: 12 }),
  );
  fc.assert(
    fc.property(title, fc.constantFrom('pwp', 'md'), (given, format) => {
      const typed = given.replace(/\s+/g, ' ').trim().slice(0, 150).trim().toWellFormed();
      fc.pre(typed !== '');
      const name = nameFor({ title: typed, folder: 'Team' });
      expect(problemWith({ kind: 'page', name })).toBeUndefined();
      const text = withTitle({ name, format, text: 'Body', title: typed });
      expect(outline({ name, format, text }).title).toBe(typed);
    }),
    { seed: 3, numRuns: 500 },
  );
});

test('a name that is taken is said with a link, and no save overwrites its page', async () => {
  const { web, repo } = await serve({ 'Team/Why.md': 'Old' });
  expect(await web.json('new-name?title=why%3F&folder=Team')).toMatchObject({ taken: 'Team/Why' });
  let form = { newTitle: 'Why?', folder: 'Team', text: 'Mine' } as Record<string, string>;
  for (let attempt = 0; attempt < 2; attempt++) {
    const { status, text } = await web.post('new', form);
    expect([status, text.includes('taken by <a href="/wiki/Team/Why">')]).toEqual([409, true]);
    form = formOf(text);
  }
  expect([form.text, repo.log().length]).toEqual(['Mine', 1]);
  for (let click = 0; click < 2; click++) {
    expect((await web.post('new', { ...form, folder: '' })).location).toBe('/wiki/Why');
  }
});

test('a link to a title that cannot be a name leads to a form that makes it', async () => {
  const { web } = await serve({ 'A.md': '[[How do I deploy?]]' });
  const route = 'edit/How%20do%20I%20deploy%3F';
  await web.post(route, { ...formOf((await web.get(route)).text), text: 'So' });
  expect((await web.page('A')).html).toContain('href="/wiki/How%20do%20I%20deploy"');
});

test('a new page takes the markup of the settings, or in the browser that of the pages nearby', async () => {
  const files = { 'A.pwp': '', 'B.pwp': '', 'C.pwp': '', 'Docs/D.md': '', 'Docs/E.md': '' };
  const { web } = await serve(files);
  const offered = async (route: string, client = web) =>
    formOf((await client.get(route)).text).format;
  expect([
    await offered('new'),
    await offered('new?folder=Docs'),
    await offered('edit/Docs/New/F'),
  ]).toEqual(['pwp', 'md', 'md']);
  expect(await offered('new', web.with({ cookie: 'pwp_format=md' }))).toBe('md');
  await web.put('Docs/G', { text: '' });
  expect((await web.page('Docs/G')).format).toBe('pwp');

  const set = (await serve(files, { defaultFormat: 'md' })).web;
  await set.put('H', { text: '' });
  expect([await offered('new', set), (await set.page('H')).format]).toEqual(['md', 'md']);
});

test('a template starts a page, with its values as text and its links still right', async () => {
  const { web, repo } = await serve({
    'Templates/Meeting.md':
      '---\ntitle: Meeting template\nby: "{author}"\n---\n# {title}\n\n{date} by {author} ![](../files/a.png)\n',
    'files/a.png': '',
    'A.pwp': '',
  });
  const blank = (await web.get('new')).text;
  expect(blank).toContain('value="Templates/Meeting"');
  const fields = { ...formOf(blank), author: 'A *b*: c', useTemplate: 'Templates/Meeting' };
  const started = formOf((await web.post('new', fields)).text);
  await web.post('new', { ...started, newTitle: 'Q3: *all*' });
  const today = new Date().toISOString().slice(0, 10);
  expect(repo.read('Q3 all.md').toString()).toBe(
    `---\ntitle: "Q3: *all*"\nby: "A *b*: c"\n---\n# Q3: \\*all\\*\n\n${today} by A \\*b\\*: c ![](files/a.png)\n`,
  );
});

test('front matter is filled in lists too, and all else in it stays as typed', async () => {
  const fields = (who: string, inList = who) =>
    `---\ntags: [x, ${inList}, y]\nby:\n  - ${who}\n  - name: ${who}\nmeta: {a}\nlead: ${who} # who\n---\n`;
  const { web } = await serve({ 'Templates/T.md': fields('{author}', '"{author}"') });
  const form = {
    ...formOf((await web.get('new')).text),
    author: 'A: b',
    useTemplate: 'Templates/T',
  };
  expect(formOf((await web.post('new', form)).text).text).toBe(fields('"A: b"'));
});
