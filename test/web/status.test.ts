import { join } from 'node:path';
import { expect, test } from 'vitest';
import { basic, usersFile } from '../support/accounts.js';
import { Checkout } from '../support/Checkout.js';
import { spawnServer } from '../support/cli.js';
import { tempDir } from '../support/folders.js';
import { wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';
import { serveTeam } from '../support/team.js';

const pages = { 'A.pwp': 'a' };

test('everyone sees that sync fails, and only admins see why', async () => {
  const remote = { url: join(tempDir(), 'gone.git'), intervalSeconds: 60 };
  const { web } = await serve(pages, { remote, usersFile: await usersFile() });
  await expect.poll(async () => (await web.json('/healthz')).status).toBe('degraded');

  for (const visitor of [web, basic(web, 'reader'), basic(web, 'editor')]) {
    expect((await visitor.json('/healthz')).sync).toEqual({ state: 'failing', lastInStep: null });
    const { text } = await visitor.get('status');
    expect(wordsOf(text)).toContain('Sync is failing.');
    expect(text).not.toContain('gone.git');
  }
  const admin = basic(web, 'admin');
  const { message } = (await admin.json('/healthz')).sync;
  expect(message).toContain('gone.git');
  expect(wordsOf((await admin.get('status')).text)).toContain(message.replace(/\s+/g, ' ').trim());
});

test("a branch of another name is pushed beside the remote's, with a warning", async () => {
  const hub = await Checkout.clone(Checkout.init({ 'B.pwp': 'b' }, 'master').dir, '--bare');
  const theirs = hub.head;
  const repo = Checkout.init(pages);
  const env = { PWP_REMOTE_URL: hub.dir };
  const { web, log } = await spawnServer(['--repo', repo.dir], { env });
  await expect.poll(async () => (await web.json('/healthz')).sync.state).toBe('ok');
  await expect
    .poll(log)
    .toMatch(/"warn".*remote's branch is refs\/heads\/master, and the wiki's is refs\/heads\/main/);
  expect(hub.git('rev-parse', 'master', 'main')).toBe(`${theirs}\n${repo.head}`);
});

test.each([
  [{ read: 'anyone' }, 'anyone'],
  [{ read: 'anyone', write: 'users' }, 'users'],
  [{ read: 'users', write: 'anyone' }, 'users'],
  [{ read: 'users', write: 'nobody' }, 'nobody'],
] as const)('with access %j, the status says that %s may write', async (access, who) => {
  const { web } = await serve(pages, { access, usersFile: await usersFile() });
  const { text } = await basic(web, 'reader').get('status');
  expect(wordsOf(text)).toContain(`Who may write${who} `);
});

test('files that are not read are named on the status page, and not in the inbox’s badge', async () => {
  const eve = await (await serveTeam({ 'notes.rst': 'a' })).browser('eve');
  const { text } = await eve.get('status');
  expect(text).toContain('1 file is in a markup');
  expect(text).toContain('>Inbox</a>');
});
