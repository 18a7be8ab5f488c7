import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test } from 'vitest';
import { restore } from '../../src/wiki/edit/restore.js';
import { session, usersFile } from '../support/accounts.js';
import { Checkout } from '../support/Checkout.js';
import { hubOf, member } from '../support/cluster.js';
import { configure, lfsFilter } from '../support/filters.js';
import { tempDir } from '../support/folders.js';
import { has } from '../support/programs.js';
import { serve } from '../support/serve.js';
import { soon, stateOf, upstream } from '../support/sync.js';
import { serveTeam } from '../support/team.js';

const cookieOf = ({ headers }: { headers: Headers }) => ({
  cookie: headers
    .getSetCookie()
    .find((each) => each.startsWith('pwp_seen'))!
    .split(';')[0],
});

test('a write is on the remote when it is answered, is merged there, and shows on every server', async () => {
  const { bare, hub } = await hubOf();
  const [a, b] = [await member(hub), await member(hub)];
  const read = await b.web.get('api/pages/A');
  const [stale, { revision: base }] = [b.web.with(cookieOf(read)), read.json];

  const saved = await a.web.put('A', { text: 'ONE\n-\n-\ntwo\n', base });
  expect(bare.head).toBe(saved.json.revision);
  expect((await stale.put('A', { text: 'one\n-\n-\nTWO\n', base })).json.merged).toBe(true);
  expect([bare.git('show', 'main:A.pwp'), bare.log().length]).toEqual(['ONE\n-\n-\nTWO', 3]);
  expect((await a.web.put('A', { text: 'clash\n', base })).status).toBe(409);

  const made = await a.web.post('edit/New', { text: 'by form' });
  expect((await b.web.get('wiki/New', cookieOf(made))).text).toContain('by form');
  await b.web.save('New', 'by a script without cookies');
  expect((await a.web.page('New')).text).toBe('by a script without cookies');
});

test('the same line, added on two servers in the same second, is there twice', async () => {
  const { bare, hub } = await hubOf({ 'Log.pwp': '' });
  const servers = [await member(hub), await member(hub)];
  for (let round = 0; round < 3; round++) {
    await Promise.all(servers.map(({ web }) => web.post('quickedit/Log', { text: '+1' })));
  }
  expect(bare.git('show', 'main:Log.pwp').split('\n')).toHaveLength(6);
});

test('a push whose answer or request is lost lands once', async () => {
  const { bare, hub } = await hubOf({ 'Log.pwp': '' });
  const { web, repo } = await member(hub);
  for (const faults of [['unanswered'], ['lost'], ['lost', 'unanswered']]) {
    hub.faults = [...faults];
    expect((await web.post('quickedit/Log', { text: faults.join() })).status).toBe(303);
  }
  expect(bare.git('show', 'main:Log.pwp')).toBe('unanswered\nlost\nlost,unanswered');
  expect([repo.head, repo.status]).toEqual([bare.head, '']);
});

test('without the remote, a write is refused with its text, and reading goes on', async () => {
  const { bare, hub } = await hubOf();
  const { web, repo } = await member(hub);
  await hub.stop();
  const refused = await web.post('edit/B', { text: 'my words' });
  expect([refused.status, refused.text]).toEqual([
    503,
    expect.stringMatching(/cannot be reached[^]*my words/),
  ]);
  expect((await web.api('POST', 'comments/A', { text: 'x' })).json.error.code).toBe('unreachable');
  expect([await web.names(), repo.head, repo.status]).toEqual([['A'], bare.head, '']);
  expect([(await web.get('readyz')).status, (await web.json('/healthz')).status]).toEqual([
    200,
    'degraded',
  ]);

  const newcomer = await member(hub);
  expect([
    (await newcomer.web.get('readyz')).status,
    (await newcomer.web.get('healthz')).status,
  ]).toEqual([503, 200]);
  await hub.start();
  expect(await web.save('B', 'my words')).toBe(bare.head);
  expect([await newcomer.web.names(), (await newcomer.web.get('readyz')).status]).toEqual([
    ['A', 'B'],
    200,
  ]);
});

test('a remote that hangs refuses all the waiting writes at once', async () => {
  const { hub } = await hubOf();
  const { web } = await member(hub);
  hub.isHung = true;
  const writes = Array.from({ length: 8 }, () => web.post('quickedit/A', { text: 'x' }));
  expect((await web.get('wiki/A')).status).toBe(200);
  expect((await Promise.all(writes)).map(({ status }) => status)).toEqual(Array(8).fill(503));
});

test("a remote's refusal is named, and its rewritten history is not pushed back", async () => {
  const { bare, hub } = await hubOf();
  const { web } = await member(hub);
  const first = bare.head;
  await web.save('Secret', 's');
  bare.write({ 'hooks/pre-receive': '#!/bin/sh\necho The branch is protected\nexit 1\n' });
  chmodSync(join(bare.dir, 'hooks/pre-receive'), 0o755);
  expect((await web.put('B', { text: 'b' })).json.error.message).toMatch(
    /: pre-receive hook declined\. The branch is protected$/,
  );

  bare.write({ 'hooks/pre-receive': null });
  bare.git('update-ref', 'HEAD', first);
  expect((await web.put('B', { text: 'b' })).json.error.message).toContain('needs an admin');
  expect(bare.head).toBe(first);
});

test('pushes, comments and proposals go through too, and two accepts make one commit', async () => {
  const { bare, hub } = await hubOf();
  const [a, b] = [await member(hub), await member(hub)];
  const mine = await a.clone();
  const pushed = mine.commit({ 'B.md': 'b' });
  expect([(await mine.push()).ok, bare.head]).toEqual([true, pushed]);
  expect((await mine.push('origin', 'HEAD:refs/heads/side')).output).toContain('the remote itself');

  const head = mine.commit({ 'C.md': 'c' }, 'Add C');
  const [id] = /(?<=proposals\/)\w+/.exec(
    (await mine.push('origin', 'HEAD:refs/for/main')).output,
  )!;
  expect(bare.git('rev-parse', `refs/proposals/${id}`)).toBe(head);
  await Promise.all([a, b].map(({ web }, at) => web.api('POST', 'comments/A', { text: `c${at}` })));
  expect((await b.web.json('comments/A')).comments).toHaveLength(2);

  const accepts = await Promise.all(
    [a, b].map(({ web }) => web.api('POST', `proposals/${id}/accept`, { head })),
  );
  expect(accepts.map(({ status }) => status).sort()).toEqual([200, 409]);
  expect(bare.log()).toEqual(['Add C', 'Change', 'First']);
});

test('a server that writes without a pause lets the others through', async () => {
  const { bare, hub } = await hubOf();
  const [busy, other] = [await member(hub), await member(hub)];
  let [isOver, count] = [false, 0];
  const writers = Array.from({ length: 6 }, async () => {
    while (!isOver) expect((await busy.web.put(`Busy${count++}`, { text: 'x' })).status).toBe(201);
  });
  for (const name of ['B', 'C', 'D']) await other.web.save(name, name);
  isOver = true;
  await Promise.all(writers);
  expect(bare.log()).toHaveLength(count + 4);
});

test.runIf(has['git-lfs'])(
  'LFS content reaches the remote first, whichever server gets it',
  async () => {
    const { hub } = await hubOf({ '.gitattributes': '*.bin filter=lfs -text\n' });
    const [a, b] = [await member(hub), await member(hub)];
    const [uploaded, pushed] = [randomBytes(3000), randomBytes(3000)];
    await a.web.request('api/files/a.bin', { method: 'PUT', body: uploaded });
    expect([...hub.lfs.values()]).toEqual([uploaded]);
    expect((await b.web.get('files/a.bin')).bytes).toEqual(uploaded);

    const mine = await Checkout.clone(`${a.web.address}wiki.git`);
    configure(mine, lfsFilter);
    mine.commit({ 'files/b.bin': pushed });
    expect(await mine.attempt('lfs', 'push', 'origin', 'main')).toMatchObject({ ok: true });
    expect(await mine.push('--no-verify', `${b.web.address}wiki.git`, 'main')).toMatchObject({
      ok: true,
    });
    expect((await b.web.get('files/b.bin')).bytes).toEqual(pushed);
  },
);

test('servers that share the users file share logins, logouts and tokens', async () => {
  const { hub } = await hubOf();
  const settings = {
    usersFile: await usersFile(),
    access: { read: 'users', write: 'users' },
  } as const;
  const [a, b] = [await member(hub, settings), await member(hub, settings)];
  const login = await session(a.web, 'editor');
  const made = await b.web.with(login).post('account/tokens', { scope: 'read', label: 'x' });
  const authorization = `Bearer ${/pwp_[\w-]{20,}/.exec(made.text)![0]}`;
  expect((await a.web.get('api/pages/A', { authorization })).status).toBe(200);
  await a.web.with(login).post('logout');
  expect((await b.web.get('wiki/A', login)).status).toBe(401);
});

test('each change is announced once, by one of the servers', async () => {
  const told: string[] = [];
  const receiver = createServer(async (request, response) => {
    told.push(((await json(request)) as { revision: string }).revision);
    response.end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void receiver.close());
  const settings = { webhooks: [{ url: `http://127.0.0.1:${receiver.address().port}/` }] };
  const { bare, hub } = await hubOf();
  const servers = [
    await member(hub, settings),
    await member(hub, settings),
    await member(hub, settings),
  ];

  hub.faults = [undefined, 'unanswered'];
  for (const at of [0, 1, 2, 3]) await servers[at % 3].web.save(`Page${at}`, 'x');
  const person = await Checkout.clone(bare.dir);
  person.commit({ 'Direct.md': 'pushed to the remote itself' });
  await person.push();
  await Promise.all(servers.map(({ web }) => web.names()));
  const changes = bare.log('%H').slice(0, -1).sort();
  await soon(() => told.toSorted()).toEqual(changes);
  await sleep(1000);
  expect(told.toSorted()).toEqual(changes);
});

test('a write that would change nothing here is judged by what the remote has', async () => {
  const { bare, hub } = await hubOf();
  const [a, b] = [await member(hub), await member(hub)];
  const rev = bare.head;
  await a.web.save('A', 'changed');
  // Past the request's own look at the remote.
  await restore(b.wiki, { name: 'A', rev });
  expect(bare.git('show', 'main:A.pwp')).toBe('one\n-\n-\ntwo');
});

test('writes that the remote has taken are not made again when they then fail here', async () => {
  const names = ['A', 'B', 'C', 'D', 'E'];
  const { bare, hub } = await hubOf(Object.fromEntries(names.map((name) => [`${name}.pwp`, ''])));
  const { web, repo } = await member(hub);
  bare.write({ 'hooks/post-receive': `#!/bin/sh\nmkdir ${repo.dir}/.git/pwp/write/draft-0\n` });
  chmodSync(join(bare.dir, 'hooks/post-receive'), 0o755);
  const answers = await Promise.all(
    names.map((name) => web.post(`quickedit/${name}`, { text: 'once' })),
  );
  expect(answers.map(({ text }) => text.includes('The remote has the change'))).toEqual(
    Array(5).fill(true),
  );
  expect(names.map((name) => bare.git('show', `main:${name}.pwp`))).toEqual(Array(5).fill('once'));
  await soon(() => repo.head).toBe(bare.head);
});

test('a server that its own folder keeps from following says so, and is unready', async () => {
  const { hub } = await hubOf();
  const [a, b] = [await member(hub), await member(hub)];
  b.repo.write({ 'A.pwp': 'uncommitted' });
  await a.web.save('A', 'new');
  expect((await b.web.put('B', { text: 'b' })).json.error.message).toContain('This server cannot');
  expect((await b.web.get('readyz')).status).toBe(503);
});

test('writing through to no remote stops the start', async () => {
  await expect(member({ url: undefined })).rejects.toThrow('Set remote.url');
});

test("after a pause, a server's first answer has what was saved elsewhere, whoever asks", async () => {
  const { hub } = await hubOf();
  const [a, b] = [await member(hub), await member(hub)];
  const bystander = b.web.with(cookieOf(await b.web.get('wiki/A')));
  await a.web.save('A', 'elsewhere');
  await sleep(2100);
  expect((await bystander.page('A')).text).toBe('elsewhere');
});

test('an empty server that has missed its remote soon tries again by itself', async () => {
  const { hub } = await hubOf();
  await hub.stop();
  const { web } = await member(hub);
  await soon(() => stateOf(web)).toBe('failing');
  await hub.start();
  await soon(async () => (await web.get('readyz')).status).toBe(200);
});

test('of a remote that takes no push at all, the status gives the reason', async () => {
  const { bare, hub } = await hubOf();
  const { web } = await member(hub);
  bare.git('config', 'http.receivepack', 'false');
  expect((await web.put('B', { text: 'b' })).json.error.message).toContain('refuses');
  expect((await web.json('/healthz')).sync.message).toMatch(/takes no push: .*403/);
});

test('where a host has made the talk branch its default, pages still go to their own', async () => {
  const bare = new Checkout(tempDir());
  bare.git('init', '-q', '--bare', '-b', 'pwp-talk');
  const first = await member({ url: bare.dir });
  const changes = [{ name: 'A', text: 'a' }];
  const { id } = (await first.web.api('POST', 'proposals', { title: 'A', changes })).json;
  const { web, repo } = await member({ url: bare.dir });
  const { head } = await web.json(`proposals/${id}`);
  await web.api('POST', `proposals/${id}/accept`, { head });
  expect([bare.git('ls-tree', '--name-only', 'main'), repo.status]).toEqual(['A.pwp', '']);

  const astray = await serve(await Checkout.clone(bare.dir));
  expect((await astray.web.put('B', { text: 'b' })).json.error.message).toContain('git switch');
});

test('a save that the remote declines for its text refuses none that waited with it', async () => {
  const { bare, hub } = await hubOf();
  const { web } = await member(hub);
  bare.write({ 'hooks/update': '#!/bin/sh\n! git grep -l password "$3"\n' });
  chmodSync(join(bare.dir, 'hooks/update'), 0o755);
  const texts = ['a', 'b', 'password', 'c'];
  const answers = await Promise.all(texts.map((text, at) => web.put(`P${at}`, { text })));
  expect(answers.map(({ status }) => status)).toEqual([201, 201, 503, 201]);
  expect(answers[2].json.error.message).toContain('P2.pwp');
});

test("a hook's words reach only those who may read everything", async () => {
  const bare = await upstream('main', { 'HR/Zebra.md': 'z' });
  const remote = { url: bare.dir, writeThrough: 'true' };
  const { eve, ada } = await serveTeam(new Checkout(tempDir()), { remote });
  bare.write({ 'hooks/update': '#!/bin/sh\n! git ls-tree -r --name-only "$3"\n' });
  chmodSync(join(bare.dir, 'hooks/update'), 0o755);
  expect((await eve.put('A', { text: 'a' })).json.error.message).toMatch(/hook declined\.$/);
  expect((await ada.put('A', { text: 'a' })).json.error.message).toContain('HR/Zebra.md');
});
