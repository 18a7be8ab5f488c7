import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { savePage } from '../../src/wiki/edit/save.js';
import { Checkout } from '../support/Checkout.js';
import { pwp } from '../support/cli.js';
import { configure, seal, tripwire } from '../support/filters.js';
import { serve } from '../support/serve.js';
import { follower, soon, stateOf, upstream, whileAway } from '../support/sync.js';

const never = 3600;

/** A wiki that has pushed a secret, and saved since. The secret was then forced off the remote. */
async function afterRewrite(...saves: [name: string, text: string][]) {
  const hub = await upstream();
  const server = await follower(hub.dir, {}, never);
  const person = await Checkout.clone(hub.dir);
  const secret = await server.web.save('Secret', 'hunter2\n');
  await server.round();
  const clean = person.commit({ 'Theirs.pwp': 't' });
  await person.push('--force');
  for (const [name, text] of saves) await server.web.save(name, text, { author: 'Zoë' });
  expect(await server.round()).toMatchObject({ state: 'conflict', needsChoice: true });
  expect(hub.git('for-each-ref', '--format=%(objectname)')).toBe(clean);
  return { ...server, hub, secret };
}

test('a commit that is forced off the remote stays off, also after a restart', async () => {
  const { hub, repo, stop, secret } = await afterRewrite(['Later', 'l']);
  await stop();
  const env = { PWP_REMOTE_URL: hub.dir };
  for (const command of ['sync', 'doctor']) {
    const { status, out, err } = await pwp([command, '--repo', repo.dir], { env });
    expect([status, out + err]).toEqual([1, expect.stringContaining('was rewritten')]);
  }
  expect((await pwp(['sync', '--follow', 'remote', '--repo', repo.dir], { env })).status).toBe(0);
  expect(hub.log('%an: %s')).toEqual(['Zoë: Create Later', 'Git User: Change', 'Git User: First']);
  expect([repo.head, repo.status, repo.log('%H').includes(secret)]).toEqual([hub.head, '', false]);
});

test('following the remote sets aside a save that would bring the secret back', async () => {
  const { hub, web, repo } = await afterRewrite(['Secret', 'hunter2\nmore\n'], ['Later', 'l']);
  expect((await web.get('status')).text).toContain('Follow the remote');
  await web.post('status/follow', { side: 'remote' });
  expect([await stateOf(web), await web.names(), await web.trash()]).toEqual([
    'ok',
    ['A', 'Later', 'Theirs'],
    [],
  ]);
  expect(hub.git('log', '-p', '--all')).not.toContain('hunter2');
  const [ref] = /refs\/pwp\/set-aside\/\w+/.exec((await web.get('status')).text)!;
  expect(repo.git('show', `${ref}:Secret.pwp`)).toContain('more');
});

test('following the wiki pushes its history back, and keeps what the remote has gained', async () => {
  const { hub, web, secret } = await afterRewrite(['Later', 'l']);
  await web.post('status/follow', { side: 'wiki' });
  expect(await web.names()).toEqual(['A', 'Later', 'Secret', 'Theirs']);
  expect([await stateOf(web), hub.log('%H').includes(secret)]).toEqual(['ok', true]);
  expect((await web.post('status/follow', { side: 'remote' })).status).toBe(409);
});

test('a clone that has never synced knows from git what the remote once had', async () => {
  const hub = await upstream();
  const [first, repo] = [hub.head, await Checkout.clone(hub.dir)];
  repo.commit({ 'Secret.pwp': 'hunter2' });
  await repo.push();
  hub.git('update-ref', 'HEAD', first);
  const { web } = await serve(repo, { remote: { url: hub.dir, intervalSeconds: never } });
  await soon(() => stateOf(web)).toBe('conflict');
  expect(hub.head).toBe(first);
});

test.each(['main', 'trunk'])('when the remote renames master to %s, sync follows', async (name) => {
  const hub = await upstream('master');
  const { web, round } = await follower(hub.dir, {}, never);
  hub.git('branch', '-m', 'master', name);
  const person = await Checkout.clone(hub.dir);
  person.commit({ 'Theirs.pwp': 't' });
  await person.push();
  await web.save('Ours', 'o');
  expect((await round()).message).toContain(`branch ${name}`);
  expect(await web.names()).toEqual(['A', 'Ours', 'Theirs']);
  expect([hub.git('branch', '--format=%(refname:short)'), hub.log()]).toEqual([
    name,
    expect.arrayContaining(['Create Ours']),
  ]);
});

test('a new main branch beside the old one, or a deleted branch, is reported', async () => {
  const hub = await upstream('master');
  const { wiki, round } = await follower(hub.dir, {}, never);
  hub.git('branch', 'main');
  hub.git('symbolic-ref', 'HEAD', 'refs/heads/main');
  expect(await round()).toMatchObject({
    state: 'conflict',
    message: expect.stringContaining('now main'),
  });
  expect((await wiki.store.chores.sync!.run('remote')).message).toContain('branch main');
  for (const name of ['main', 'master']) hub.git('update-ref', '-d', `refs/heads/${name}`);
  expect([(await round()).state, hub.git('for-each-ref')]).toEqual(['conflict', '']);
});

test('a wiki is not in step from a change until it has been pushed', async () => {
  const hub = await upstream();
  const { web, repo } = await follower(hub.dir, {}, never);
  const outside = repo.commit({ 'B.pwp': 'b' });
  expect(await stateOf(web)).toBe('syncing');
  await soon(() => stateOf(web)).toBe('ok');
  expect(hub.head).toBe(outside);
});

test.each(['plain', 'CRLF', 'UTF-16', 'sealed'])(
  'neighbouring lines of a %s page are merged',
  async (kind) => {
    const file = (text: string) =>
      kind === 'UTF-16'
        ? Buffer.from(`\ufeff${text}`, 'utf16le')
        : Buffer.from(kind === 'CRLF' ? text.replaceAll('\n', '\r\n') : text);
    const person = configure(Checkout.init(), seal);
    person.commit({
      'L.md': file('- a\n- b\n'),
      '.gitattributes': kind === 'sealed' ? '*.md filter=seal\n' : '',
    });
    const hub = await Checkout.clone(person.dir, '--bare');
    const repo = await Checkout.clone(
      hub.dir,
      ...Object.entries(seal).flatMap((pair) => ['-c', pair.join('=')]),
    );
    const { web, wiki } = await serve(repo, { remote: { url: hub.dir, intervalSeconds: never } });
    await wiki.store.chores.sync!.run();
    person.commit({ 'L.md': file('- a\n- B\n') });
    await person.push(hub.dir, 'main');
    await whileAway(hub, () => web.save('L', '- A\n- b\n'));
    expect(await wiki.store.chores.sync!.run()).toMatchObject({ state: 'ok' });
    expect([repo.read('L.md'), repo.status, hub.head]).toEqual([file('- A\n- B\n'), '', repo.head]);
  },
);

test('a merge driver of the repository is not run', async () => {
  const wire = tripwire();
  const hub = await upstream('main', { 'A.pwp': 'a\nb\n', '.gitattributes': '* merge=own\n' });
  const { web, repo, round } = await follower(hub.dir, {}, never);
  configure(repo, { 'merge.own.driver': 'sh tool.sh' });
  const person = await Checkout.clone(hub.dir);
  person.commit({ 'tool.sh': wire.script });
  await person.push();
  await round();
  person.commit({ 'A.pwp': 'A\nb\n' });
  await person.push();
  await web.save('A', 'a\nB\n');
  expect([(await round()).state, (await web.page('A')).text, existsSync(wire.file)]).toEqual([
    'ok',
    'A\nB\n',
    false,
  ]);
});

/** Adds a commit whose root holds one folder, under a mode and a name that git would not write. */
function commitOddTree(hub: Checkout, row: string) {
  const input = Buffer.concat([
    Buffer.from(`${row}\0`),
    Buffer.from(hub.git('rev-parse', 'HEAD^{tree}'), 'hex'),
  ]);
  const args = ['hash-object', '-w', '--literally', '-t', 'tree', '--stdin'];
  const tree = `${execFileSync('git', args, { cwd: hub.dir, input })}`.trim();
  hub.git('update-ref', 'HEAD', hub.git('commit-tree', '-p', 'HEAD', '-m', 'Odd', tree));
}

test.each([
  ['040000 old', 0, 'old/A.pwp'],
  ['40000 .git', 1, '.git/A.pwp'],
  ['40000 ..', 1, '../A.pwp'],
])('sync takes a tree with the row %s only if git clone would', async (row, status, path) => {
  const hub = await upstream();
  const repo = await Checkout.clone(hub.dir);
  commitOddTree(hub, row);
  const outcome = await pwp(['sync', '--repo', repo.dir], { env: { PWP_REMOTE_URL: hub.dir } });
  expect([outcome.status, existsSync(join(repo.dir, path)), repo.status]).toEqual([
    status,
    status === 0,
    '',
  ]);
});

test.each(['pulled by hand', 'respelled', 'renamed', 'pushed again'])(
  'a dropped commit is known for one when it was %s',
  async (way) => {
    const hub = await upstream();
    const [first, repo, person] = [
      hub.head,
      await Checkout.clone(hub.dir),
      await Checkout.clone(hub.dir),
    ];
    let url = hub.dir;
    const sync = (...args: string[]) =>
      pwp(['sync', '--repo', repo.dir, ...args], { env: { PWP_REMOTE_URL: url } });
    await sync();
    person.commit({ 'Secret.pwp': 'hunter2' });
    await person.push();
    await (way === 'pulled by hand' ? repo.attempt('pull') : sync());
    hub.git('update-ref', 'HEAD', first);

    if (way === 'pulled by hand') repo.git('fetch');
    if (way === 'respelled') url = `file://${hub.dir}/`;
    if (way === 'renamed') {
      for (const each of [hub, repo]) each.git('branch', '-m', 'main', 'trunk');
    }
    if (way === 'pushed again') {
      expect((await sync('--follow', 'remote')).status).toBe(0);
      repo.git('pull', person.dir);
    }
    expect([(await sync()).err, hub.head]).toEqual([
      expect.stringContaining('was rewritten'),
      first,
    ]);
  },
);

test('a save is not pushed past a filter that the remote has got meanwhile', async () => {
  const hub = await upstream();
  const { web, repo, round } = await follower(hub.dir, {}, never);
  const person = await Checkout.clone(hub.dir);
  const rule = person.commit({ '.gitattributes': 'pay/** filter=seal\n' });
  const base = repo.head;
  await whileAway(hub, async (elsewhere) => {
    person.git('push', '-q', elsewhere, 'main');
    await web.save('pay/P', 'salaries');
  });
  expect(await round()).toMatchObject({
    state: 'conflict',
    message: expect.stringContaining('filter=seal'),
  });
  expect(hub.git('for-each-ref', '--format=%(objectname)')).toBe(rule);

  configure(repo, seal).git('reset', '--soft', base);
  repo.git('checkout', rule, '--', '.gitattributes');
  repo.git('add', '--renormalize', '.');
  repo.commit();
  expect([(await round()).state, (await web.page('pay/P')).text]).toEqual(['ok', 'salaries']);
  expect(hub.git('log', '-p', '--text')).not.toContain('salaries');
});

test('nor is one that lands while a round is fetching that filter', async () => {
  const hub = await upstream();
  const { wiki, repo, round } = await follower(hub.dir, {}, never);
  const person = await Checkout.clone(hub.dir);
  const rule = person.commit({ '.gitattributes': 'pay/** filter=seal\n' });
  let release!: () => void;
  const released = new Promise<void>((resolve) => (release = resolve));
  const waiting = [wiki.write(() => released), savePage(wiki, { name: 'pay/P', text: 'salaries' })];
  await person.push();
  const outcome = round();
  await soon(() => repo.read('.git/pwp/sync.json').toString()).toContain(rule);
  release();
  await Promise.all(waiting);
  expect((await outcome).state).toBe('conflict');
  expect(hub.git('log', '--all', '-p', '--text')).not.toContain('salaries');
});
