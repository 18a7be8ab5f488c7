import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import type { Client } from '../support/Client.js';
import { tempDir } from '../support/folders.js';
import { formOf, linksOf, mainOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';
import { rules, serveTeam } from '../support/team.js';

const lines = 'one\ntwo\nthree\nfour\n';
const pages = { 'Policy/Travel.md': lines, 'Home.md': '[[Travel]]\n', 'HR/Pay.md': 'pay\n' };

async function proposed(who: Client, name: string, text: string, title = 'Better words') {
  const base = (await who.api('GET', `pages/${name}`)).json.revision;
  const { status, json } = await who.api('POST', 'proposals', {
    title,
    changes: [{ name, text, base }],
  });
  expect(status, JSON.stringify(json)).toBe(201);
  return json.id as string;
}
const accept = async (who: Client, id: string, head?: string) =>
  who.api('POST', `proposals/${id}/accept`, {
    head: head ?? (await who.json(`proposals/${id}`)).head,
  });
const editorOf = async (who: Client, route: string) =>
  formOf(/<form class="editor".*<\/form>/s.exec(mainOf((await who.get(route)).text))![0]);

test('a proposal is in no page until someone who may write accepts it, as one commit by its author', async () => {
  const { rob, eve, lee, repo, web } = await serveTeam(pages);
  const id = await proposed(rob, 'Policy/Travel', lines.replace('one', 'zebra'));
  expect((await web.json('proposals')).proposals).toMatchObject([
    { id, author: 'rob', state: 'open', head: repo.git('rev-parse', `refs/proposals/${id}`) },
  ]);
  expect(linksOf((await web.get('wiki/Policy/Travel')).text)).toContain(`/proposals/${id}`);
  for (const route of ['wiki/Policy/Travel', 'search?q=zebr', 'feed.atom', 'llms.txt']) {
    expect((await web.get(route)).text, route).not.toContain('zebra');
  }
  expect((await web.get(`proposals/${id}`)).text).toMatch(
    /<del class="changed">one<\/del><ins class="changed">zebra<\/ins>/,
  );
  expect([(await accept(rob, id)).status, (await accept(eve, id)).status, repo.log()]).toEqual([
    403,
    403,
    ['First'],
  ]);

  await lee.save('Policy/Travel', lines.replace('two', 'meanwhile'));
  await lee.api('POST', 'rename/Policy/Travel', { to: 'Policy/Trips' });
  expect(linksOf((await web.get('wiki/Policy/Trips')).text)).toContain(`/proposals/${id}`);
  const both = await Promise.all([accept(lee, id), accept(lee, id)]);
  expect(both.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect(`${repo.read('Policy/Trips.md')}`).toBe('zebra\nmeanwhile\nthree\nfour\n');
  expect(repo.git('log', '-1', '--format=%an|%B')).toBe(
    `rob|Better words\n\nReviewed-by: lee <lee@example.com>\nProposal: ${id}`,
  );
  expect([repo.log().length, repo.status, (await web.json('proposals')).proposals]).toEqual([
    4,
    '',
    [],
  ]);
});

test('what has changed since the reviewer looked is not accepted, and a clash is settled in the editor', async () => {
  const { rob, lee, repo, eve } = await serveTeam(pages);
  const id = await proposed(rob, 'Policy/Travel', lines.replace('one', 'mine'));
  const { head } = await lee.json(`proposals/${id}`);
  const form = await editorOf(rob, `edit/Policy/Travel?proposal=${id}`);
  expect(
    (await rob.post('edit/Policy/Travel', { ...form, text: form.text.replace('four', 'more') }))
      .location,
  ).toBe(`/proposals/${id}`);
  // A second tab must not undo the first.
  const stale = await rob.post('edit/Policy/Travel', {
    ...form,
    text: form.text.replace('four', 'other'),
  });
  expect([stale.status, formOf(stale.text).text]).toEqual([409, expect.stringContaining('other')]);
  expect((await accept(lee, id, head)).json.error.message).toContain('changed since you looked');
  expect((await eve.post('edit/Policy/Travel', form)).status).toBe(403);

  await lee.save('Policy/Travel', lines.replace('one', 'theirs'));
  expect((await accept(lee, id)).json.error.message).toContain('the same lines');
  const clash = await editorOf(lee, `edit/Policy/Travel?proposal=${id}`);
  expect(clash.text).toBe(
    '<<<<<<< your text\nmine\n=======\ntheirs\n>>>>>>> saved text\ntwo\nthree\nmore\n',
  );
  await lee.post('edit/Policy/Travel', { ...clash, text: 'both\ntwo\nthree\nmore\n' });
  expect(repo.log()).toHaveLength(2);
  expect((await accept(lee, id)).status).toBe(200);
  expect([`${repo.read('Policy/Travel.md')}`, repo.log('%an')[0]]).toEqual([
    'both\ntwo\nthree\nmore\n',
    'rob',
  ]);
});

test('one proposal holds edits, new pages, uploads, renames and erasures', async () => {
  const { rob, ada, repo } = await serveTeam({
    ...pages,
    'Old.md': 'old',
    'files/logo.png': '\0one',
  });
  const proposal = await proposed(rob, 'Home', 'Welcome\n[[Travel]]\n');
  const into = { propose: '1', proposal };
  await rob.post('new', { ...into, newTitle: 'Why?', folder: '', text: 'because', format: 'md' });
  await rob.post('rename/Policy/Travel', { ...into, to: 'Policy/Trips' });
  await rob.post('erase/Old', into);
  await rob.request(`api/files/logo.png?${new URLSearchParams(into)}`, {
    method: 'PUT',
    body: '\0two',
  });
  const moved = await editorOf(rob, `edit/Policy/Trips?proposal=${proposal}`);
  await rob.post('edit/Policy/Trips', { ...moved, text: `${lines}five\n` });

  expect((await ada.json(`proposals/${proposal}`)).files).toEqual([
    { name: 'Home', action: 'edit' },
    { name: 'Why', action: 'create' },
    { name: 'Policy/Trips', action: 'rename', from: 'Policy/Travel' },
    { name: 'Old', action: 'erase' },
    { name: 'files/logo.png', action: 'edit' },
  ]);
  expect([(await ada.get(`proposals/${proposal}/raw/files/logo.png`)).text, repo.log()]).toEqual([
    '\0two',
    ['First'],
  ]);

  await ada.request('api/files/logo.png', { method: 'PUT', body: '\0three' });
  await ada.save('Old', 'still wanted');
  expect((await accept(ada, proposal)).status).toBe(409);
  await ada.post(`proposals/${proposal}`, { insist: 'files/logo.png' });
  await ada.post(`proposals/${proposal}`, { drop: 'Old' });
  expect((await accept(ada, proposal)).status).toBe(200);
  expect(
    ['Home.md', 'Policy/Trips.md', 'files/logo.png', 'Old.md'].map((path) => `${repo.read(path)}`),
  ).toEqual(['Welcome\n[[Trips]]\n', `${lines}five\n`, '\0two', 'still wanted']);
  expect(await ada.history('Policy/Trips')).toHaveLength(2);
});

test('a proposal is seen only by who may read all its paths, wherever they have gone', async () => {
  const { hana, eve, rob } = await serveTeam(pages);
  const [hidden, open] = [
    await proposed(hana, 'HR/Pay', 'more'),
    await proposed(rob, 'Home', 'new'),
  ];
  const seen = async (who: Client) => (await who.json('proposals')).proposals.map(({ id }) => id);
  expect([await seen(eve), await seen(hana)]).toEqual([[open], [open, hidden]]);
  await hana.api('POST', 'rename/Home', { to: 'HR/Home', confirm: true });
  expect([await seen(eve), (await eve.get(`proposals/${open}`)).status]).toEqual([[], 404]);
});

test('only its author or a writer closes one, and past the limits none is made', async () => {
  const { rob, eve, web, repo } = await serveTeam(pages, {
    limits: { openProposals: '2', pageKiB: '1' },
  });
  const [id] = [await proposed(rob, 'Policy/Travel', 'a'), await proposed(rob, 'A', 'a')];
  const another = (who: Client, text = 'b') =>
    who.api('POST', 'proposals', { title: 'B', changes: [{ name: 'B', text }] });
  expect((await another(rob)).json.error.message).toContain('limits.openProposals');
  expect([(await another(eve, 'b'.repeat(2000))).status, (await another(web)).status]).toEqual([
    413, 401,
  ]);
  expect(
    (
      await eve.api('POST', 'proposals', {
        title: 'Same',
        changes: [{ name: 'Home', text: pages['Home.md'], base: repo.head }],
      })
    ).status,
  ).toBe(400);
  expect((await eve.api('POST', `proposals/${id}/decline`)).status).toBe(403);
  expect((await rob.api('POST', `proposals/${id}/decline`)).status).toBe(200);
  expect([wordsOf((await web.get(`proposals/${id}`)).text), (await another(rob)).status]).toEqual([
    expect.stringContaining('Withdrawn by rob'),
    201,
  ]);
});

test('a push to refs/for opens and updates one, and no push moves the refs of the wiki', async () => {
  const { gitAddress, lee, repo, web } = await serveTeam(
    { 'Policy/A.md': lines },
    { access: { write: 'users', rules: [rules[2], { path: 'Shut', propose: [] }] } },
  );
  const mine = await Checkout.clone(gitAddress('rob'));
  mine.git('mv', 'Policy/A.md', 'Policy/B.md');
  mine.commit({ 'run.sh': 'ls' }, 'Tidy up\n\nRenamed-From: Nothing');
  expect((await mine.push()).output).toContain('push to refs/for/main');
  const first = await mine.push('origin', 'HEAD:refs/for/main');
  const [, id] = new RegExp(`remote: +${web.address}proposals/(\\w+)`).exec(first.output)!;

  mine.commit({ 'C.md': 'c' }, 'Add C');
  expect((await mine.push('origin', 'HEAD:refs/for/main')).output).toMatch(
    new RegExp(`Updated[^]*${id}`),
  );
  expect(
    (await mine.push('-o', 'title=Another', 'origin', 'HEAD:refs/for/main/two')).output,
  ).toContain('Opened the proposal "Another"');
  expect(await lee.json(`proposals/${id}`)).toMatchObject({
    title: 'Tidy up',
    head: mine.head,
    files: [{ name: 'C' }, { name: 'Policy/B', action: 'rename' }, { name: 'run.sh' }],
  });
  const other = await Checkout.clone(gitAddress('lee'));
  expect((await other.attempt('fetch', 'origin', `refs/proposals/${id}`)).ok).toBe(true);

  const refs = repo.git('show-ref');
  mine.commit({ 'Shut/A.md': 'a' });
  for (const spec of ['HEAD:refs/for/main', 'HEAD~:refs/for/other']) {
    expect((await mine.push('origin', spec)).ok, spec).toBe(false);
  }
  for (const to of [gitAddress('ada'), gitAddress('lee'), gitAddress('eve')]) {
    for (const ref of [
      `refs/proposals/${id}`,
      'refs/proposals/abcdef12',
      'refs/heads/pwp-talk',
      'refs/heads/pwp-talk/x',
    ]) {
      await other.push(to, `+HEAD:${ref}`);
      await other.push(to, `:${ref}`);
    }
  }
  expect(repo.git('show-ref')).toBe(refs);

  await accept(lee, id);
  expect(repo.git('log', '-1', '--format=%an|%B')).toBe(
    `rob|Tidy up\n\n  Renamed-From: Nothing\n\n* Add C\n\nRenamed-From: Policy/A\nCo-authored-by: Git User <user@example.com>\nReviewed-by: lee <lee@example.com>\nProposal: ${id}`,
  );
});

test('POST /api/commit changes many pages in one commit, or none', async () => {
  const { web, repo } = await serve(pages);
  const base = repo.head;
  await web.save('Policy/Travel', lines.replace('four', 'theirs'));
  const commit = (text: string) =>
    web.api('POST', 'commit', {
      summary: 'Many',
      changes: [
        { name: 'New', text: 'new', format: 'md' },
        { name: 'Home', erase: true, base },
        { name: 'Policy/Travel', text, base },
      ],
    });
  expect([(await commit(lines.replace('four', 'mine'))).status, repo.log().length]).toEqual([
    409, 2,
  ]);
  expect((await commit(lines.replace('one', 'mine'))).json).toEqual({ revision: repo.head });
  expect(repo.git('show', '--format=%s', '--name-status')).toBe(
    'Many\n\nD\tHome.md\nA\tNew.md\nM\tPolicy/Travel.md',
  );
  for (const changes of [
    [],
    [{ name: 'A' }],
    [
      { name: 'A', text: '' },
      { name: 'a', text: '' },
    ],
    [
      { name: 'x/A', text: '' },
      { name: 'X/B', text: '' },
    ],
  ]) {
    expect((await web.api('POST', 'commit', { changes })).status, JSON.stringify(changes)).toBe(
      400,
    );
  }
});

test('a push drops what was added to its proposal in the wiki only when told to', async () => {
  const { web, clone } = await serve(pages);
  const mine = await clone();
  mine.commit({ 'A.md': 'a' });
  await mine.push('origin', 'HEAD:refs/for/main');
  const [{ id }] = (await web.json('proposals')).proposals;
  const add = (name: string) =>
    web.api('POST', `proposals/${id}`, { changes: [{ name, text: name }] });
  const names = async () =>
    (await web.json(`proposals/${id}`)).files.map(({ name }) => name).sort();
  await add('B');
  mine.commit({ 'A.md': 'more' });
  expect((await mine.push('origin', 'HEAD:refs/for/main')).output).toContain(
    `Fetch refs/proposals/${id}`,
  );

  await mine.attempt('fetch', 'origin', `refs/proposals/${id}`);
  mine.git('reset', '--hard', 'FETCH_HEAD');
  mine.commit({ 'A.md': 'more' });
  await mine.push('origin', 'HEAD:refs/for/main');
  expect(await names()).toEqual(['A', 'B']);
  await add('C');
  await mine.push('-o', 'replace', 'origin', 'HEAD:refs/for/main');
  expect(await names()).toEqual(['A', 'B']);
});

test('a new page does not fit where a folder of a like name has come since', async () => {
  const { web } = await serve(pages);
  const id = await proposed(web, 'team/A', 'a');
  await web.save('Team/B', 'b');
  expect((await web.json(`proposals/${id}`)).files[0].clash).toContain('of a like name');
  expect((await accept(web, id)).status).toBe(409);
});

test("an accepted move of a folder keeps its pages' history", async () => {
  const { browser, eve, repo } = await serveTeam({
    'D/a.md': '[x](../M.md)',
    'D/b.md': '[y](../M.md)',
    'M.md': '',
    'D.md': 'd',
  });
  const first = repo.head;
  const form = { to: 'E/F', withSubpages: 'on', propose: 'on' };
  const id = (await (await browser('eve')).post('rename/D', form)).location!.split('/').at(-1)!;
  await accept(eve, id);
  expect([await eve.history('E/F/a'), await eve.trash()]).toEqual([[repo.head, first], []]);
});

test("the wiki's own text takes a change back, and new folders must differ in more than case", async () => {
  const { eve, repo } = await serveTeam({ 'A.md': 'a', 'B.md': 'b', 'C.md': 'c' });
  const base = repo.head;
  const id = await proposed(eve, 'A', 'bad');
  const revise = (texts: object) =>
    eve.api('POST', `proposals/${id}`, {
      changes: Object.entries(texts).map(([name, text]) => ({ name, text, base })),
    });
  await revise({ A: 'a', B: 'bad', C: 'good', 'New/x': 'x', Spare: 'x' });
  await eve.api('POST', `proposals/${id}`, { changes: [{ name: 'Spare', erase: true }] });
  const stray = [
    { name: 'C', text: 'other', base },
    { name: 'Nowhere', erase: true },
  ];
  expect((await eve.api('POST', `proposals/${id}`, { changes: stray })).status).toBe(404);
  await revise({ B: 'b' });
  expect((await revise({ B: 'b' })).status).toBe(400);
  expect((await revise({ 'new/y': 'y' })).json.error.code).toBe('bad_name');
  await accept(eve, id);
  expect(repo.git('show', '--format=', '--name-only')).toBe('C.md\nNew/x.pwp');
});

test('whoever may only propose is offered just that, on screens about no page too', async () => {
  const access = { write: 'users', rules: [{ path: '/', write: ['ada'], propose: ['users'] }] };
  const eve = await (await serveTeam(pages, { access })).browser('eve');
  for (const route of ['new', 'files']) {
    const { text } = await eve.get(route);
    expect(text, route).toContain('<button class="primary">Propose</button>');
    expect(text, route).not.toContain('data-movable');
  }
});

test('a description counts a line end once, and an empty title of a push is none', async () => {
  const { browser, eve, gitAddress } = await serveTeam({ 'A.md': 'a' });
  const id = await proposed(eve, 'A', 'b');
  const description = `${'x'.repeat(99)}\n`.repeat(199);
  await (await browser('eve')).post(`proposals/${id}`, { description });
  expect((await eve.json(`proposals/${id}`)).description).toBe(description);

  const clone = await Checkout.clone(gitAddress('ada'));
  clone.commit({ 'B.md': 'b' }, 'Own subject');
  await clone.push('-o', 'title=', 'origin', 'HEAD:refs/for/main/t');
  expect((await eve.json('proposals')).proposals[0].title).toBe('Own subject');
});

test('a push by path cannot make a proposal, and says where it can', async () => {
  const { repo } = await serve(new Checkout(tempDir()));
  const mine = await Checkout.clone(repo.dir);
  mine.commit({ 'A.md': 'a' });
  expect(await mine.push('origin', 'HEAD:refs/for/main')).toMatchObject({
    ok: false,
    output: expect.stringContaining('HTTP address'),
  });
});

test('with the settings in the manual, no push by path moves the comments, and proposals can be pushed', async () => {
  const { repo, eve, gitAddress } = await serveTeam({ 'A.md': 'a' });
  const manual = readFileSync(new URL('../../docs/git.md', import.meta.url), 'utf8');
  for (const [, line] of manual.matchAll(/^git (config [^#\n]*[^#\s])/gm)) {
    repo.git(...line.split(' '));
  }
  await eve.api('POST', 'comments/A', { text: 'Hello' });
  const mine = await Checkout.clone(repo.dir);
  expect((await mine.push('origin', ':pwp-talk')).ok).toBe(false);
  mine.commit({ 'A.md': 'b' });
  expect(await mine.push(gitAddress('ada'), 'HEAD:refs/for/main')).toEqual({
    ok: true,
    output: expect.stringContaining('Opened the proposal'),
  });
});

test('a closed proposal whose commit is gone keeps its discussion', async () => {
  const { repo, eve, stop } = await serveTeam({ 'A.md': 'a' });
  const { id } = (
    await eve.api('POST', 'proposals', { title: 'B', changes: [{ name: 'B', text: 'b' }] })
  ).json;
  await eve.api('POST', `proposals/${id}/comments`, { text: 'Rather not' });
  await eve.api('POST', `proposals/${id}/decline`, {});
  await stop();
  repo.git('update-ref', '-d', `refs/proposals/${id}`);
  repo.git('gc', '-q', '--prune=now');
  const { status, text } = await (await serve(repo)).web.get(`proposals/${id}`);
  expect([status, text]).toEqual([200, expect.stringContaining('Rather not')]);
});
