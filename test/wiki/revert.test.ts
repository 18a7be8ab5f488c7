import { expect, test } from 'vitest';
import { redline } from '../../src/markup/index.js';
import { serve } from '../support/serve.js';

const long = Array.from({ length: 12 }, (_, at) => `* Line ${at}\n`).join('');

test('a revert undoes a commit in all its files, and keeps what came later', async () => {
  const { web, repo } = await serve({ 'A.pwp': long, 'Gone.md': 'Old', 'files/a.bin': '\0a' });
  repo.git('rm', '-q', 'Gone.md');
  const bad = repo.commit({
    'A.pwp': long.replace('Line 3', 'Spam'),
    'New.md': 'Spam',
    'files/a.bin': '\0b',
  });
  await web.save('A', (await web.page('A')).text.replace('Line 4', 'Later'));
  await web.api('POST', 'rename/A', { to: 'B' });

  const { json } = await web.api('POST', `revert/${bad.slice(0, 8)}`, { author: 'Ann' });
  expect(json).toEqual({ revision: repo.head, changed: true });
  expect(repo.read('B.pwp').toString()).toBe(long.replace('Line 4', 'Later'));
  expect([await web.names(), repo.read('files/a.bin').toString()]).toEqual([['B', 'Gone'], '\0a']);
  expect(repo.status).toBe('');
});

test('a revert never mixes the two markups', async () => {
  const { web, repo } = await serve({ 'A.md': `${long}\n**b**\n` });
  const edit = await web.save('A', `${long}\nb\n`);
  const { revision } = (await web.api('POST', 'markup/A', { to: 'pwp' })).json;
  expect((await web.api('POST', `revert/${edit}`)).status).toBe(409);
  const later = await web.save('A', `++New++\n\n${long}\nb\n`);
  expect((await web.api('POST', `revert/${revision}`)).status).toBe(409);
  for (const hash of [later, revision]) await web.api('POST', `revert/${hash}`);
  expect(repo.read('A.md').toString()).toBe(`${long}\nb\n`);
});

test('a rename that is undone takes along the links that were made since', async () => {
  const { web, repo } = await serve({ 'A.md': 'a' });
  const { revision } = (await web.api('POST', 'rename/A', { to: 'Dir/B' })).json;
  await web.save('C', '[n](Dir/B.md)', { format: 'md' });
  await web.api('POST', `revert/${revision}`);
  expect(repo.read('C.md').toString()).toBe('[n](A.md)');
});

test('a second click reverts nothing more', async () => {
  const { web, repo } = await serve({ 'A.pwp': 'one' });
  const hash = await web.save('A', 'two');
  const { json } = await web.api('POST', `revert/${hash}`);
  expect((await web.api('POST', `revert/${hash}`)).json).toEqual({ ...json, changed: false });
  expect([repo.head, repo.read('A.pwp').toString()]).toEqual([json.revision, 'one']);
});

test('a revert that clashes changes nothing, and names the page', async () => {
  const { web, repo } = await serve({ 'A.pwp': 'one', 'B.pwp': 'b' });
  const first = await web.save('A', 'two');
  await web.save('A', 'three');
  await web.erase('B');
  const erasure = repo.head;
  await web.put('b', { text: 'Another', format: 'md' });
  const { head } = repo;
  for (const [hash, name] of [
    [first, '"A"'],
    [erasure, '"b"'],
  ]) {
    const { status, json } = await web.api('POST', `revert/${hash}`);
    expect([status, json.error.message]).toEqual([409, expect.stringContaining(name)]);
  }
  expect((await web.api('POST', 'revert/--all')).status).toBe(400);
  expect((await web.api('POST', 'revert/abcdef12')).status).toBe(404);
  expect(repo.head).toBe(head);
});

test('the screen after a move offers to undo it, once, and history follows back', async () => {
  const { web, repo } = await serve({ 'Team/A.md': '[b](../B.md)', 'B.md': '[[Team/A]]' });
  const tree = repo.git('rev-parse', 'HEAD^{tree}');
  const moved = await web.post('move/Team', { to: 'Old/Crew' });
  const cookie = /pwp_undo=\w+/.exec(moved.headers.get('set-cookie')!)![0];
  const screen = await web.get(moved.location!, { cookie });
  expect(screen.headers.get('set-cookie')).toContain('pwp_undo=;');
  await web.post(/action="(\/revert\/\w+)"/.exec(screen.text)![1]);
  expect(repo.git('rev-parse', 'HEAD^{tree}')).toBe(tree);
  expect([(await web.history('Team/A')).length, await web.trash()]).toEqual([3, []]);
});

test('a diff can be seen as the page, and offers a revert if it is one change', async () => {
  const { web, repo } = await serve({ 'A.md': 'The **red** fox' });
  const first = repo.head;
  await web.save('A', 'The **grey** fox');
  const { text } = await web.get('diff/A?rendered=true');
  expect(text).toContain('<del class="changed"><strong>red</strong></del>');
  expect(text).toContain(`href="/revert/${repo.head}"`);
  await web.save('A', 'Gone');
  expect((await web.get(`diff/A?from=${first}`)).text).not.toContain('/revert/');
});

test.each([
  ['<p>a b c</p>\n', '<p>a x c</p>\n', '<p>a [-b][+x] c</p>'],
  [
    '<ul><li>a</li>\n</ul>\n',
    '<ul><li>a</li>\n<li>b</li>\n</ul>\n',
    '<ul><li>a</li><li>[+b]</li></ul>',
  ],
  ['<h2 id="a">a</h2>\n<p>b</p>\n', '<p>b</p>\n', '[-<h2>a</h2>]<p>b</p>'],
  [
    '<p><a href="/a">a</a> b</p>',
    '<p><a href="/c">a</a> b</p>',
    '<p>[-<a href="/a">a</a>][+<a href="/c">a</a>] b</p>',
  ],
  [
    '<tr><td>a</td><td>b</td></tr>',
    '<tr><td>a</td><td>&lt;</td></tr>',
    '<tr><td>a</td><td>[-b][+&lt;]</td></tr>',
  ],
])('changes to %j are marked where HTML allows', (before, after, marked) => {
  const short = redline({ before, after })
    .replace(/<(ins|del) class="changed">/g, (_, tag) => (tag === 'ins' ? '[+' : '[-'))
    .replace(/<\/(?:ins|del)>/g, ']');
  expect(short).toBe(marked);
});

test.each([
  ['a trailer among several new files', 'Two\n\nRenamed-From: Old', { 'A.md': 'a' }],
  ['a summary that looks like a trailer', 'Renamed-From: Old', {}],
])('no link is rewritten for %s', async (_, message, others) => {
  const { web, repo } = await serve({ 'Old.md': 'old' });
  repo.git('rm', '-q', 'Old.md');
  const commit = repo.commit({ 'B.md': 'b', ...others }, message);
  await web.save('Links', '[[A]] [[B]]');
  expect((await web.api('POST', `revert/${commit}`)).json.changed).toBe(true);
  expect((await web.page('Links')).text).toBe('[[A]] [[B]]');
});
