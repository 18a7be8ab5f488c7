import { expect, test } from 'vitest';
import { elements, formOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const original = { 'A.pwp': 'one\ntwo\nthree\n' };

test('edits to different lines are merged', async () => {
  const { web, repo } = await serve(original);
  const base = repo.head;
  await web.put('A', { text: 'ONE\ntwo\nthree\n', base });
  const second = await web.put('A', { text: 'one\ntwo\nTHREE\n', base });
  expect(second.json).toEqual({ revision: repo.head, merged: true });
  const third = await web.post('edit/A', { text: 'one\nTWO\nthree\n', base });
  expect(wordsOf((await web.get(third.location!)).text)).toContain('both changes are in it');
  expect(repo.read('A.pwp').toString()).toBe('ONE\nTWO\nTHREE\n');
});

test('edits to the same line reopen the editor with both, and the next save goes through', async () => {
  const { web, repo } = await serve(original);
  const form = formOf((await web.get('edit/A')).text);
  await web.save('A', 'one\ntheirs\nthree\n');

  const answer = await web.post('edit/A', { ...form, text: 'one\nmine\nthree\n', summary: 'Mine' });
  const reopened = formOf(answer.text);
  expect(answer.status).toBe(409);
  expect(reopened).toMatchObject({
    text: 'one\n<<<<<<< your text\nmine\n=======\ntheirs\n>>>>>>> saved text\nthree\n',
    base: repo.head,
    summary: 'Mine',
  });
  const sides = elements(answer.text, 'pre').map(({ text }) => text);
  expect(sides).toEqual(['one\nmine\nthree\n', 'one\ntheirs\nthree\n']);
  expect((await web.post('edit/A', { ...reopened, text: 'both\n' })).status).toBe(303);
  expect(repo.log()).toEqual(['Mine', 'Edit A', 'First']);
});

test('without a usable base, an existing page is never overwritten', async () => {
  const { web, repo } = await serve(original);
  for (const base of [undefined, '', 'f'.repeat(40)]) {
    const { status, json } = await web.put('A', { text: 'mine', base });
    expect(status).toBe(409);
    expect(json).toMatchObject({ error: { code: 'conflict' }, revision: repo.head });
    expect(json.text).toMatch(/mine\n=+\none\ntwo\nthree/);
  }
  expect((await web.put('A', { text: 'x', base: '--all' })).json.error.code).toBe('bad_revision');
  expect(repo.log()).toEqual(['First']);
});

test('any commit can be the base', async () => {
  const { web } = await serve(original);
  const base = await web.save('B', 'elsewhere');
  expect((await web.put('A', { text: 'new', base })).json.merged).toBe(false);
  expect((await web.put('C', { text: 'new', base })).status).toBe(201);
});

test('a second click on Save is no conflict', async () => {
  const { web, repo } = await serve();
  const clicks = await Promise.all([1, 2].map(() => web.post('edit/A', { text: 'x', base: '' })));
  expect(clicks.map(({ status }) => status)).toEqual([303, 303]);
  expect(repo.log()).toEqual(['Create A']);
});

test('whoever edits a page that is erased meanwhile is told, and keeps their text', async () => {
  const { web, repo } = await serve(original);
  const base = repo.head;
  await web.erase('A');
  const answer = await web.post('edit/A', { text: 'mine', base });
  expect(answer.status).toBe(409);
  expect(wordsOf(answer.text)).toContain('was erased while you were editing');
  expect((await web.post('edit/A', formOf(answer.text))).status).toBe(303);
  expect((await web.page('A')).text).toBe('mine');
});

test('whoever edits a page that is renamed meanwhile can save to the new name', async () => {
  const { web, repo } = await serve(original);
  const base = repo.head;
  repo.git('mv', 'A.pwp', 'B.pwp');
  repo.commit();
  repo.commit({ 'B.pwp': 'ONE\ntwo\nthree\n' });

  const answer = await web.post('edit/A', { text: 'one\ntwo\nmine\n', base });
  expect(answer.status).toBe(409);
  expect(wordsOf(answer.text)).toContain('was renamed to "B"');
  const form = elements(answer.text, 'form').find((each) => each.attributes.method === 'post')!;
  await web.post(form.attributes.action, formOf(answer.text));
  expect(await web.names()).toEqual(['B']);
  expect((await web.page('B')).text).toBe('ONE\ntwo\nmine\n');
});

test('an edit is told of a second rename, or of an erasure after a rename', async () => {
  const { web, repo } = await serve(original);
  const edit = { text: 'mine', base: repo.head };
  await web.api('POST', 'rename/A', { to: 'B' });
  await web.api('POST', 'rename/B', { to: 'C' });
  expect(await web.put('B', edit)).toMatchObject({
    status: 409,
    json: { name: 'C', text: 'mine' },
  });
  await web.erase('C');
  const { status, json } = await web.put('C', edit);
  expect([status, json.error.message]).toEqual([409, expect.stringContaining('was erased')]);
  expect(await web.names()).toEqual([]);
});

test('an erasure does not take a change that its sender has not seen', async () => {
  const { web } = await serve(original);
  const form = formOf((await web.get('erase/A')).text);
  await web.save('A', 'newer');
  expect((await web.post('erase/A', form)).status).toBe(409);
  expect(await web.names()).toEqual(['A']);
});

test('fifty saves at once are fifty commits, each under its own author', async () => {
  const lines = Array.from({ length: 25 }, (_, at) => `line ${at}`);
  const { web, repo } = await serve({ 'Shared.pwp': lines.join('\n') });
  const base = repo.head;
  const answers = await Promise.all([
    ...lines.map((_, at) => web.put(`Page ${at}`, { text: 'x', author: `Author ${at}` })),
    ...lines.map((_, at) =>
      web.put('Shared', {
        text: lines.with(at, 'done').join('\n'),
        base,
        author: `Author ${25 + at}`,
      }),
    ),
  ]);
  const acknowledged = answers.map(({ json }, at) => `${json.revision} Author ${at}`);
  expect(repo.log('%H %an', `${base}..`).sort()).toEqual(acknowledged.sort());
  expect(repo.read('Shared.pwp').toString()).toBe(lines.map(() => 'done').join('\n'));
  expect(repo.status).toBe('');
});

test('two servers on one repository both work, and lose nothing', async () => {
  const first = await serve(original);
  const second = await serve(first.repo);
  const names = Array.from({ length: 20 }, (_, at) => `P${at}`);
  await Promise.all(names.map((name, at) => (at % 2 ? first : second).web.save(name, name)));
  for (const { web } of [first, second]) expect(await web.names()).toEqual(['A', ...names].sort());
  expect(first.repo.status).toBe('');
});

test('an edit or erasure never lands on another page that has taken the name', async () => {
  const { web, repo } = await serve({ 'Draft.md': 'the draft', 'Plan.pwp': 'the plan' });
  const base = repo.head;
  await web.api('POST', 'rename/Plan', { to: 'Old plan' });
  await web.api('POST', 'rename/Draft', { to: 'Plan' });
  expect((await web.put('Plan', { text: 'the plan, edited', base })).json.text).toMatch(
    /edited\n=+\nthe draft/,
  );
  expect((await web.api('DELETE', 'pages/Plan', { base })).status).toBe(409);
  expect((await web.page('Plan')).text).toBe('the draft');
});

test('an edit survives a change of markup, and the loss of a twin', async () => {
  const { web, repo } = await serve({ 'A.pwp': 'a', 'T.pwp': 'pwp', 'T.md': 'markdown' });
  const forms = await Promise.all(
    ['A', 'T.md'].map(async (name) => formOf((await web.get(`edit/${name}`)).text)),
  );
  repo.commit({ 'A.pwp': null, 'A.md': 'a', 'T.pwp': null });
  expect((await web.post('edit/A', { ...forms[0], text: 'new' })).status).toBe(303);
  const reopened = await web.post('edit/T.md', { ...forms[1], text: 'new' });
  await web.post('edit/T', formOf(reopened.text));
  expect([repo.git('ls-files'), `${repo.read('T.md')}`]).toEqual(['A.md\nT.md', 'new']);
});
