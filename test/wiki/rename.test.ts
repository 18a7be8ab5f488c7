import { expect, test } from 'vitest';
import { formOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

test('a rename rewrites the links that lead to the page, and no other byte, in one commit', async () => {
  const pwp = (to: string) =>
    Buffer.from(
      `Gr\xfc\xdfe [[${to}|label]] [[${to}#top]]\r\n!-[[Old]]-! Old [[Older]]\r\n`,
      'latin1',
    );
  const md = (wiki: string, relative: string) =>
    `[[${wiki}]] [x](${relative}.md#top) \`[[Old]]\` [y](Old)\n`;
  const { web, repo } = await serve({
    'Old.pwp': 'text',
    'Older.pwp': '',
    'A.pwp': pwp('old'),
    'Team/B.md': md('Old', '../Old'),
    'Team/Old.md': 'the page that [y] means',
  });
  const answer = await web.post('rename/Old', { to: 'New name' });
  expect(answer.location).toBe('/wiki/New%20name');
  expect(repo.read('A.pwp')).toEqual(pwp('New_name'));
  expect(`${repo.read('Team/B.md')}`).toBe(md('New name', '../New%20name'));
  expect([repo.log(), repo.status]).toEqual([['Rename Old to New name', 'First'], '']);
  expect(await web.history('New name')).toEqual(repo.log('%H', '--follow', '--', 'New name.pwp'));
  expect([(await web.get('wiki/Old')).location, await web.trash()]).toEqual([
    '/wiki/New%20name',
    [],
  ]);
});

test('links can be left alone', async () => {
  const { web } = await serve({ 'Old.pwp': 'text', 'A.pwp': '[[Old]]' });
  await web.api('POST', 'rename/Old', { to: 'New', keepLinks: true });
  expect((await web.page('A')).text).toBe('[[Old]]');
});

test('a page in another folder keeps its own links, and its history however much it changes', async () => {
  const { web, repo } = await serve({ 'A.md': '[[A]] [b](B)', 'B.md': '' });
  await web.api('POST', 'rename/A', { to: 'Deep/Down/Elsewhere' });
  expect((await web.page('Deep/Down/Elsewhere')).text).toBe('[[Deep/Down/Elsewhere]] [b](../../B)');
  expect([await web.history('Deep/Down/Elsewhere'), await web.trash()]).toEqual([
    repo.log('%H'),
    [],
  ]);
});

test('a rename by case works; one to a taken or unfit name leaves both pages intact', async () => {
  const { web, repo } = await serve({ 'testpage.pwp': 'a', 'b.md': 'b', 'dir/x.pwp': 'x' });
  expect((await web.api('POST', 'rename/testpage', { to: 'TestPage' })).status).toBe(200);
  expect((await web.api('POST', 'rename/dir/x', { to: 'Dir/x' })).status).toBe(200);
  expect(await web.history('TestPage')).toHaveLength(2);
  for (const [to, status] of Object.entries({
    b: 409,
    B: 409,
    TestPage: 409,
    'Why?': 400,
    'files/x': 400,
    '': 400,
  })) {
    expect((await web.api('POST', 'rename/TestPage', { to })).status, to).toBe(status);
  }
  const refused = await web.post('rename/TestPage', { to: 'b' });
  expect([wordsOf(refused.text), formOf(refused.text).to]).toEqual([
    expect.stringContaining('exists already'),
    'b',
  ]);
  expect([repo.git('ls-files'), repo.status]).toEqual(['Dir/x.pwp\nTestPage.pwp\nb.md', '']);
});

test('renaming there and back, and using the old name anew, confuse no redirect', async () => {
  const { web } = await serve({ 'A.pwp': 'text' });
  await web.api('POST', 'rename/A', { to: 'B' });
  await web.api('POST', 'rename/B', { to: 'A' });
  expect([(await web.get('wiki/A')).status, (await web.get('wiki/B')).location]).toEqual([
    200,
    '/wiki/A',
  ]);
  await web.save('B', 'another');
  await web.erase('B');
  expect([(await web.get('wiki/B')).status, await web.trash()]).toEqual([404, ['B']]);
});

test('an upload is renamed with its links in both markups, and its old address redirects', async () => {
  const { web } = await serve({
    'files/a.png': 'png',
    'A.pwp': '[{file|a.png|label}] [upload/a.png]',
    'Team/B.md': '![alt](../files/a.png)',
  });
  expect((await web.api('POST', 'rename/files/a.png', { to: 'b c.png' })).json.name).toBe(
    'files/b c.png',
  );
  expect((await web.page('A')).text).toBe('[{file|b c.png|label}] [upload/b%20c.png]');
  expect((await web.page('Team/B')).text).toBe('![alt](../files/b%20c.png)');
  expect((await web.get('files/a.png')).location).toBe('/files/b%20c.png');
  expect(await web.history('files/b c.png')).toHaveLength(2);
});

test('a copy has the text and none of the history', async () => {
  const { web, repo } = await serve({ 'A.md': '[b](B)\r\n', 'B.md': '[[A]]' });
  expect((await web.post('copy/A', { to: 'Team/C' })).status).toBe(303);
  expect(`${repo.read('Team/C.md')}`).toBe('[b](../B)\r\n');
  expect([await web.history('Team/C'), (await web.page('B')).text]).toEqual([[repo.head], '[[A]]']);
  expect((await web.post('copy/A', { to: 'B' })).status).toBe(409);
});

test('a file can become a folder of its own name, and back', async () => {
  const { web, repo } = await serve({ 'files/report': 'r' });
  for (const [from, to] of [
    ['report', 'report/v1'],
    ['report/v1', 'report'],
  ]) {
    expect((await web.api('POST', `rename/files/${from}`, { to })).json).toMatchObject({
      name: `files/${to}`,
    });
    expect([repo.git('ls-files'), `${repo.read(`files/${to}`)}`, repo.status]).toEqual([
      `files/${to}`,
      'r',
      '',
    ]);
  }
});

test('a link still leads to a page whose new name ends like a file', async () => {
  const { web } = await serve({ 'T.pwp': 't', 'Team/M.md': '[l](../T)' });
  await web.api('POST', 'rename/T', { to: 'n.md' });
  expect((await web.page('Team/M')).html).toContain('href="/wiki/n.md"');
});

test('a rename is refused if the rewritten links would lead to another page', async () => {
  const { web } = await serve({ 'Old.pwp': '', 'a_b.pwp': '', 'c-d.pwp': '', 'A.pwp': '[[Old]]' });
  const { status, json } = await web.api('POST', 'rename/Old', { to: 'a b' });
  expect([status, json.error.message]).toEqual([409, expect.stringContaining('the page "a_b"')]);
  await web.api('POST', 'rename/Old', { to: 'c d' });
  expect((await web.page('A')).html).toContain('href="/wiki/c%20d"');
});
