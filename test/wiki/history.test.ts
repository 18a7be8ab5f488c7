import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { elements, formOf, linksOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const long = (word: string) => `${'a line that stays\n'.repeat(20)}${word}\n`;

test('history lists what changed the page, newest first, in stretches', async () => {
  const { web, repo } = await serve();
  for (const text of ['1', '2', '3']) {
    await web.save('A', text, { author: 'Ada', summary: `Write ${text}` });
    await web.save('B', text);
  }
  const first = await web.json('history/A?limit=2');
  const rest = await web.json(first.next);
  expect(rest.next).toBeNull();
  const revisions = [...first.revisions, ...rest.revisions];
  expect(
    revisions.map((r) => `${r.revision} ${r.author} ${r.summary} ${Date.parse(r.date) / 1000}`),
  ).toEqual(repo.log('%H %an %s %at', '--', 'A.pwp'));
});

test('a revision shows the page as it was in that commit', async () => {
  const { web } = await serve();
  const before = await web.save('Other', 'x');
  const first = await web.save('A', 'first');
  const between = await web.save('Other', 'y');
  await web.save('A', 'second');

  for (const rev of [first, first.slice(0, 8), between]) {
    expect(await web.page('A', rev)).toMatchObject({ text: 'first', revision: first });
  }
  expect(wordsOf((await web.get(`wiki/A?rev=${first}`)).text)).toContain('old revision');
  expect((await web.get(`raw/A.pwp?rev=${first}`)).text).toBe('first');
  const statuses = { [before]: 404, ['0'.repeat(40)]: 404, HEAD: 400, '--help': 400, 'a b': 400 };
  for (const [rev, status] of Object.entries(statuses)) {
    for (const route of ['wiki/A?rev=', 'api/pages/A?rev=', 'raw/A.pwp?rev=']) {
      expect((await web.get(route + rev)).status, route + rev).toBe(status);
    }
  }
});

test('any two revisions can be compared, and by default the last change is shown', async () => {
  const { web } = await serve();
  const [one, two] = [await web.save('A', 'the <b> cat\n'), await web.save('A', 'the <b> dog\n')];
  const three = await web.save('A', 'the <b> hen\n');
  const words = async (query: string) => {
    const { text } = await web.get(`diff/A${query}`);
    return [...elements(text, 'del'), ...elements(text, 'ins')].map((each) => each.text);
  };
  expect(await words('')).toEqual(['dog', 'hen']);
  expect(await words(`?to=${two}`)).toEqual(['cat', 'dog']);
  expect(await words(`?from=${three}&to=${one}`)).toEqual(['hen', 'cat']);
  expect(await web.json(`diff/A?to=${one}`)).toMatchObject({
    from: null,
    hunks: [[{ kind: 'added', after: 1, text: 'the <b> cat' }]],
  });
  expect((await web.get('diff/A?from=nonsense')).status).toBe(400);
});

test('restoring a revision commits its very bytes anew', async () => {
  const bytes = Buffer.from('gr\xfcn\r\n', 'latin1');
  const { web, repo } = await serve({ 'A.pwp': bytes });
  const first = repo.head;
  await web.save('A', '緑');
  const form = formOf((await web.get(`wiki/A?rev=${first}`)).text);
  expect((await web.post('restore/A', form)).location).toBe('/wiki/A');
  expect(repo.read('A.pwp')).toEqual(bytes);
  expect(repo.log()).toEqual([`Restore A to revision ${first.slice(0, 7)}`, 'Edit A', 'First']);
  expect((await web.api('POST', 'restore/A', { rev: first })).json.revision).toBe(repo.head);
});

test('an erased page waits in the trash, where it can be read and restored', async () => {
  const { web, repo } = await serve({ 'Team/A.md': '**text**', 'B.pwp': '[[Team/A]]' });
  const first = repo.head;
  const erased = await web.post('erase/Team/A', { author: 'Ada' });
  expect(wordsOf((await web.get(erased.location!)).text)).toContain('Undo');
  expect(repo.git('ls-files')).toBe('B.pwp');
  expect((await web.json('trash')).entries).toMatchObject([{ name: 'Team/A', revision: first }]);
  expect((await web.page('B')).html).toContain('class="missing"');
  expect((await web.page('Team/A', first)).html).toContain('<strong>text</strong>');

  const missing = await web.get('wiki/Team/A');
  expect(missing.status).toBe(404);
  expect(wordsOf(missing.text)).toMatch(/Ada erased this.*Restore it/);

  expect((await web.api('POST', 'restore/Team/A')).status).toBe(200);
  expect(await web.trash()).toEqual([]);
  expect(await web.history('Team/A')).toEqual(repo.log('%H'));
  expect(repo.log()).toEqual(['Restore Team/A', 'Erase Team/A', 'First']);
  expect((await web.api('POST', 'restore/Team/A')).status).toBe(409);
  expect((await web.api('POST', 'restore/Never')).status).toBe(404);
  expect(repo.status).toBe('');
});

test('the last page can be erased, and a restore never makes twins by case', async () => {
  const { web } = await serve({ 'notes.pwp': 'old' });
  await web.erase('notes');
  expect(await web.names()).toEqual([]);
  await web.save('Notes', 'new');
  expect((await web.api('POST', 'restore/notes')).json.error.message).toContain('only in case');
  const [link] = linksOf((await web.get('trash')).text).filter((href) => href.includes('rev='));
  expect(wordsOf((await web.get(link)).text)).toMatch(/in the trash.* old$/);
});

test('history follows a rename made with git, which is no erasure', async () => {
  const repo = Checkout.init({ 'A.pwp': long('one') });
  const first = repo.head;
  repo.commit({ 'A.pwp': null, 'Team/B.pwp': long('two') });
  repo.commit({ 'Team/B.pwp': null, 'C.pwp': long('two') });
  const { web } = await serve(repo);
  expect(await web.history('C')).toEqual(repo.log('%H', '--follow', '--', 'C.pwp'));
  expect((await web.page('C', first)).text).toBe(long('one'));
  expect(await web.trash()).toEqual([]);
  expect((await web.get('wiki/A')).location).toBe('/wiki/C');
  expect((await web.get('wiki/team/b')).location).toBe('/wiki/C');
});

test('across merges, history is what git log shows', async () => {
  const pages = ['Both', 'Side', 'Discarded', 'Erased'];
  const repo = Checkout.init(Object.fromEntries(pages.map((n) => [`${n}.pwp`, `${n}\n-\n-\nz\n`])));
  const { web } = await serve(repo);
  repo.git('switch', '-qc', 'side');
  repo.commit({ 'Both.pwp': 'Both\n-\n-\nside\n', 'Side.pwp': 'side', 'Discarded.pwp': 'lost' });
  repo.commit({ 'Erased.pwp': null });
  repo.git('switch', '-q', 'main');
  await web.save('Both', 'web\n-\n-\nz\n');
  repo.git('merge', '--no-commit', 'side');
  repo.git('checkout', 'HEAD', '--', 'Discarded.pwp');
  repo.commit({}, 'Merge');

  for (const name of pages) {
    const expected = repo.log('%H', '--', `${name}.pwp`);
    const history = await web.history(name);
    expect(history.toSorted(), name).toEqual(expected.toSorted());
    expect(history[0], name).toBe(expected[0]);
  }
  expect(await web.trash()).toEqual(['Erased']);
});

test.each([
  ['A', 'A.pwp', 'pwp text'],
  ['A.md', 'A.md', 'md text'],
])('of two files with one name, erasing %s leaves %s in the trash', async (name, path, text) => {
  const { web, repo } = await serve({ 'A.pwp': 'pwp text', 'A.md': 'md text' });
  const [rev, tree] = [repo.head, repo.git('rev-parse', 'HEAD^{tree}')];
  await web.erase(name);
  expect([await web.names(), await web.trash()]).toEqual([['A'], [path]]);
  expect([
    (await web.page(path, rev)).text,
    (await web.get(`raw/${path}?rev=${rev}`)).text,
  ]).toEqual([text, text]);

  await web.erase('A');
  expect(await web.trash()).toEqual(['A', path]);
  for (const each of ['A', path]) await web.api('POST', `restore/${each}`);
  expect([repo.git('rev-parse', 'HEAD^{tree}'), await web.trash()]).toEqual([tree, []]);
});

test('a page that is erased and made anew in the other markup is not in the trash', async () => {
  const { web } = await serve({ 'A.pwp': 'old' });
  await web.erase('A');
  await web.save('A', 'new', { format: 'md' });
  expect(await web.trash()).toEqual([]);
});

test('a restore across a switch of markup keeps the history, and overwrites no other file', async () => {
  const { web, repo } = await serve({ 'M.pwp': '++one++\n', 'W.md': '**one**\n' });
  const first = repo.head;
  await web.api('POST', 'markup/M', { to: 'md' });
  const edit = await web.save('M', 'something else\n');
  await web.api('POST', 'restore/M', { rev: first });
  expect(await web.history('M')).toEqual([repo.head, edit, expect.any(String), first]);

  await web.api('POST', 'markup/W', { to: 'pwp' });
  repo.commit({ 'W.md': 'another' });
  expect((await web.api('POST', 'restore/W', { rev: first })).json.error.code).toBe('exists');
  expect(`${repo.read('W.md')}`).toBe('another');
});

test('neither a restore nor a revert makes folders that differ only in case', async () => {
  const { web, repo } = await serve({ 'Foo/A.md': 'a' });
  await web.erase('Foo/A');
  const erasure = repo.head;
  await web.save('foo/B', 'b');
  for (const route of ['restore/Foo/A', `revert/${erasure}`]) {
    expect((await web.api('POST', route, {})).json.error.message).toContain('of a like name');
  }
});
