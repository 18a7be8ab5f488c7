import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { Remote } from '../../src/git/transport/Remote.js';
import { Checkout } from '../support/Checkout.js';
import { pwp, spawnServer } from '../support/cli.js';
import { serve } from '../support/serve.js';
import { follower, soon, stateOf, upstream, whileAway } from '../support/sync.js';

test("a new wiki takes the remote's branch, and pushes soon after a save", async () => {
  const hub = await upstream('master');
  const { web, repo } = await follower(hub.dir, {}, 3600);
  expect([await web.names(), repo.git('branch', '--show-current')]).toEqual([['A'], 'master']);
  const saved = await web.save('B', 'b');
  await soon(() => hub.head).toBe(saved);
});

test('an empty remote receives the wiki', async () => {
  const hub = await Checkout.clone(Checkout.init().dir, '--bare');
  const { repo } = await serve({ 'A.pwp': 'a' }, { remote: { url: hub.dir, intervalSeconds: 60 } });
  await soon(() => hub.git('for-each-ref', '--format=%(objectname)')).toBe(repo.head);
});

test('two servers go on while their remote is away, and then merge', async () => {
  const hub = await upstream();
  const [first, second] = [await follower(hub.dir), await follower(hub.dir)];
  await whileAway(hub, async () => {
    await first.web.save('A', 'ONE\n-\n-\ntwo\n');
    await second.web.save('A', 'one\n-\n-\nTWO\n');
    await soon(() => first.web.json('/healthz')).toMatchObject({ status: 'degraded' });
  });
  for (const { web, repo } of [first, second]) {
    await soon(async () => (await web.page('A')).text).toBe('ONE\n-\n-\nTWO\n');
    await soon(() => [repo.head === hub.head, repo.status]).toEqual([true, '']);
    expect((await web.history('A')).sort()).toEqual(hub.log('%H').sort());
  }
});

test("a page that clashes takes the remote's text, its own becomes a proposal, and all else flows", async () => {
  const hub = await upstream('main', {
    'A.pwp': 'one\n',
    'Erased.pwp': 'e\n',
    'Edited.pwp': 'e\n',
  });
  const { web, repo, round } = await follower(hub.dir, {}, 3600);
  const person = await Checkout.clone(hub.dir);
  const theirs = {
    'A.pwp': 'theirs\n',
    'Erased.pwp': null,
    'Edited.pwp': 'kept\n',
    'New.pwp': 'theirs\n',
  };
  person.commit({ ...theirs, 'C.pwp': 'c' });
  await whileAway(hub, async (elsewhere) => {
    await person.push(elsewhere, 'HEAD');
    for (const name of ['A', 'Erased', 'New', 'B']) {
      await web.save(name, 'ours\n', { author: 'Ann' });
    }
    await web.erase('Edited');
  });

  expect((await round()).state).toBe('ok');
  expect([repo.head, repo.status, await web.names()]).toEqual([
    hub.head,
    '',
    ['A', 'B', 'C', 'Edited', 'New'],
  ]);
  expect([(await web.page('A')).text, (await web.page('New')).text]).toEqual([
    'theirs\n',
    'theirs\n',
  ]);
  const { proposals } = await (await follower(hub.dir)).web.json('proposals');
  expect(proposals.map(({ title }) => title).sort()).toEqual(
    ['A', 'Edited', 'Erased', 'New'].map((name) => `Settle a clash in ${name}`),
  );
  const { id, head, author } = proposals.find(({ title }) => title.endsWith(' A'));
  expect([author, hub.git('show', `${head}:A.pwp`)]).toEqual(['Ann', 'ours']);
  expect((await web.get(`proposals/${id}`)).text).toContain('the same lines have been changed');
  expect((await web.api('POST', `proposals/${id}/accept`, { head })).status).toBe(409);
});

test('a conflict that no proposal can hold drops neither side, and ends when someone merges', async () => {
  const hub = await upstream();
  const { web, repo } = await follower(hub.dir);
  const person = await Checkout.clone(hub.dir);
  person.write({ 'A.pwp': null });
  const theirs = person.commit({ 'A.pwp/In.pwp': 'a folder now\n' });
  await whileAway(hub, async () => {
    await web.save('A', 'ours\n');
    await soon(() => stateOf(web)).toBe('failing');
  });
  await person.push();

  await soon(() => stateOf(web)).toBe('conflict');
  const { sideBranch, message } = (await web.json('/healthz')).sync;
  expect(message).toContain('A.pwp');
  const later = await web.save('B', 'editing goes on');
  await soon(() => hub.git('rev-parse', sideBranch)).toBe(later);
  expect([hub.head, (await web.page('A')).text, repo.status]).toEqual([theirs, 'ours\n', '']);

  await person.attempt('pull', '--no-rebase', 'origin', sideBranch);
  person.git('rm', '-rfq', '--ignore-unmatch', 'A.pwp*');
  person.commit({ 'A.pwp': 'both\n' });
  await person.push();
  await soon(() => stateOf(web)).toBe('ok');
  expect((await web.page('A')).text).toBe('both\n');
});

test('a replica follows another wiki over HTTP, and never writes to it', async () => {
  const primary = await serve({ 'A.pwp': 'a' });
  const access = { read: 'anyone', write: 'nobody' } as const;
  const { web, repo, wiki } = await follower(`${primary.web.address}wiki.git`, { access });
  await primary.web.save('B', 'b');
  await soon(() => web.names()).toEqual(['A', 'B']);
  expect((await web.put('C', { text: '' })).status).toBe(403);

  await wiki.repository.drained();
  repo.commit({ 'Local.pwp': 'l' });
  const tip = await primary.web.save('D', 'd');
  await soon(() => stateOf(web)).toBe('conflict');
  expect(primary.repo.git('for-each-ref', '--format=%(objectname)')).toBe(tip);
});

test.each(['hangs', 'refuses'])(
  'a remote that %s blocks nothing, and shows no password',
  async (kind) => {
    const remote = createServer(
      (_, response) => kind === 'refuses' && response.writeHead(401).end(),
    );
    await once(remote.listen(0, '127.0.0.1'), 'listening');
    onTestFinished(() => void remote.close().closeAllConnections());
    const asked = once(remote, 'request');
    const url = `http://t0ken:s3cr%40t@127.0.0.1:${(remote.address() as AddressInfo).port}/wiki.git`;
    const repo = Checkout.init({ 'A.pwp': 'a' });
    const env = { PWP_REMOTE_URL: url, no_proxy: '*' };
    const { web, kill, log } = await spawnServer(['--repo', repo.dir], { env });
    await asked;

    await web.save('A', 'b');
    await soon(() => stateOf(web)).toBe(kind === 'hangs' ? 'starting' : 'failing');
    const shown = await Promise.all(['healthz', 'wiki/A', 'status'].map((route) => web.get(route)));
    expect(await kill('SIGTERM')).toBe(0);
    expect([log(), repo.read('.git/config'), ...shown.map(({ text }) => text)].join()).not.toMatch(
      /t0ken|s3cr/,
    );
    expect(log()).toContain('receive.denyCurrentBranch updateInstead');
  },
);

test('a replica without commits takes the branch, and notices when the remote drops one', async () => {
  const hub = await upstream('master');
  const first = hub.head;
  hub.git('update-ref', 'HEAD', hub.git('commit-tree', '-p', 'HEAD', '-m', 'More', 'HEAD^{tree}'));
  const settings = {
    remote: { url: hub.dir, intervalSeconds: 1 },
    access: { read: 'anyone', write: 'nobody' },
  } as const;
  const { web } = await serve(Checkout.init(), settings);
  await soon(() => web.names()).toEqual(['A']);
  hub.git('update-ref', 'HEAD', first);
  await soon(() => stateOf(web)).toBe('conflict');
  expect((await web.get('status')).text).not.toContain(hub.dir);
});

test('where both sides rename a page, neither name gets the text of the other', async () => {
  const text = 'one\ntwo\nthree\nfour\nfive\nsix\n';
  const hub = await upstream('main', { 'A.md': text });
  const { web, repo, round } = await follower(hub.dir, {}, 3600);
  const person = await Checkout.clone(hub.dir);
  person.commit({ 'A.md': null, 'Public.md': text });
  await person.push();
  repo.commit({ 'A.md': null, 'Private.md': `${text}secret\n` });
  await round();
  expect([await web.names(), (await web.page('Public')).text]).toEqual([['Public'], text]);
  const [{ head }] = (await web.json('proposals')).proposals;
  expect(hub.git('show', `${head}:Private.md`)).toBe(`${text}secret`);
});

test('a proposal that one server accepts while another revises it stays open for the rest', async () => {
  const hub = await upstream();
  const [first, second] = [await follower(hub.dir, {}, 3600), await follower(hub.dir, {}, 3600)];
  const changes = (name: string) => ({ title: 'T', changes: [{ name, text: name }] });
  const { id } = (await first.web.api('POST', 'proposals', changes('B'))).json;
  const accept = async () =>
    first.web.api(
      'POST',
      `proposals/${id}/accept`,
      await first.web.json(`proposals/${id}`).then(({ head }) => ({ head })),
    );
  await first.round().then(second.round);
  await whileAway(hub, async () => {
    await accept();
    await second.web.api('POST', `proposals/${id}`, changes('C'));
  });
  await second.round().then(first.round);
  expect((await accept()).status).toBe(200);
  expect([await first.web.names(), (await first.web.json(`proposals/${id}`)).state]).toEqual([
    ['A', 'B', 'C'],
    'accepted',
  ]);
});

test('a stop between two steps of a round leaves no timer that would keep the process alive', async () => {
  const { wiki } = await serve({ 'A.md': '' });
  const remote = new Remote(wiki.repository, (await upstream()).dir);
  const timers = () => process.getActiveResourcesInfo().filter((kind) => kind === 'Timeout').length;
  const before = timers();
  const fetching = remote.fetch('main', AbortSignal.abort());
  expect(timers()).toBe(before);
  await expect(fetching).rejects.toThrow('aborted');
});

test('pwp sync names an SSH user, and gives its result once and its warnings too', async () => {
  const repo = Checkout.init({ 'A.pwp': 'a' }, 'side');
  const sync = (env: Record<string, string>) => pwp(['sync', '--repo', repo.dir], { env });
  const ssh = { GIT_SSH_COMMAND: 'echo >&2 No way for', GIT_SSH_VARIANT: 'simple' };
  const { err } = await sync({ PWP_REMOTE_URL: 'ssh://wiki@127.0.0.1/wiki.git', ...ssh });
  expect(err.match(/No way for \S+/g)).toEqual(['No way for wiki@127.0.0.1']);
  expect((await sync({ PWP_REMOTE_URL: (await upstream()).dir })).err).toContain('pushed beside');
});
