import { afterEach, expect, test, vi } from 'vitest';
import { elements, formOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

afterEach(() => vi.restoreAllMocks());

test.each([
  ['A.pwp', 'text', undefined, 'text\none\ntwo\n'],
  ['A.pwp', '', 'append', 'one\ntwo\n'],
  ['A.pwp', 'text\r\n', 'prepend', 'two\r\none\r\ntext\r\n'],
  ['A.md', '---\na: b\n---\ntext', 'prepend', '---\na: b\n---\ntwo\n\none\n\ntext'],
  ['A.pwp', 'top\n!--(+)--!\nend', 'insert', 'top\n!--(+)--!\ntwo\none\nend'],
  ['A.pwp', 'a !--(+)--! b', 'insert', 'a !--(+)--!\ntwo\none\n b'],
])('QuickEdit on %s holding %j, in mode %s', async (file, before, mode, after) => {
  const { web, repo } = await serve({ [file]: before });
  for (const text of ['one', 'two\n']) {
    expect((await web.post('quickedit/A', { text, ...(mode && { mode }) })).status).toBe(303);
  }
  expect(`${repo.read(file)}`).toBe(after);
});

test('QuickEdits at once all arrive, and a refused one comes back', async () => {
  const { web } = await serve({ 'A.pwp': '', 'Two.pwp': '!--(+)--! !--(+)--!' });
  const entries = ['1', '2', '3', '4', '5'];
  await Promise.all(entries.map((text) => web.api('POST', 'quickedit/A', { text })));
  expect((await web.page('A')).text.trim().split('\n').sort()).toEqual(entries);

  for (const [name, cause] of Object.entries({
    A: 'has no mark',
    Two: 'has 2 marks',
    None: 'no page',
  })) {
    const { text } = await web.post(`quickedit/${name}`, { text: 'typed', mode: 'insert' });
    expect([wordsOf(text), formOf(text).text]).toEqual([expect.stringContaining(cause), 'typed']);
  }
});

test('the editor tells of others who opened it lately, and blocks nobody', async () => {
  const { web } = await serve({ 'A.pwp': 'a' });
  const [ada, bob] = ['ada', 'bob'].map((id) => web.with({ cookie: `pwp_visitor=${id}` }));
  const warns = async (client: typeof web) =>
    (await client.get('edit/A')).text.includes('has not saved');
  expect([await warns(ada), await warns(ada), await warns(bob)]).toEqual([false, false, true]);
  expect((await bob.post('edit/A', formOf((await bob.get('edit/A')).text))).status).toBe(303);
  expect(await warns(ada)).toBe(false);

  vi.spyOn(Date, 'now').mockReturnValue(Date.now() + 16 * 60_000);
  expect(await warns(bob)).toBe(false);
});

test('without scripts, a snippet is added to the text, and nothing is saved', async () => {
  const { web, repo } = await serve(
    { 'A.pwp': 'a' },
    { snippets: { Sign: ' by {author} on {date}' } },
  );
  const { text } = await web.get('edit/A');
  const snippet = elements(text, 'button').find((button) => button.text === 'Sign')!.attributes
    .value;
  const answer = await web.post('edit/A', { ...formOf(text), snippet });
  expect(formOf(answer.text).text).toMatch(/^a by Anonymous on \d{4}-\d\d-\d\d$/);
  expect(repo.log()).toEqual(['First']);
});

test("without scripts, the preview of a clash tells a heading's underline from the marker", async () => {
  const { web, repo } = await serve({ 'A.md': 'old\n' });
  const base = repo.head;
  await web.save('A', 'theirs\n');
  const clash = await web.post('edit/A', { base, text: 'Mine\n=======\nand more\n' });
  const { text } = await web.post('edit/A', { ...formOf(clash.text), preview: '1' });
  const preview = elements(text, 'section').find(
    ({ attributes }) => attributes.class === 'preview',
  )!;
  expect(preview.text).toMatch(/Mine\s*and more\s*$/);
});
