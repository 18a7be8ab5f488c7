import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import type { Client } from '../support/Client.js';
import { tempDir } from '../support/folders.js';
import { formOf, mainOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';
import { follower, upstream, whileAway } from '../support/sync.js';
import { bearer, serveTeam } from '../support/team.js';

const text = 'We ship **on Friday**.\n\nFirst the plan is read.\n\nLater the plan is changed.\n';
const say = async (who: Client, name: string, fields: object) =>
  (await who.api('POST', `comments/${name}`, fields)).json.id as string;
const commentsOn = async (who: Client, name: string) =>
  (await who.json(`comments/${name}`)).comments;

test('a comment stays with its passage and its page, and changes no file', async () => {
  const { rob, eve, repo } = await serveTeam({ 'A.md': text });
  await say(rob, 'A', { text: 'Why?', quote: 'ship on\nFriday' });
  await say(rob, 'A', { text: 'Source', quote: '**on Friday**' });
  await say(rob, 'A', { text: 'Second', quote: 'the plan', lead: 'Later' });
  const outdated = async (name: string) =>
    (await commentsOn(eve, name)).map((each) => each.outdated);
  expect([await outdated('A'), repo.log(), repo.status]).toEqual([
    [false, false, false],
    ['First'],
    '',
  ]);

  await eve.save('A', `New start.\n\n${text.replace('ship', 'ship\n')}`);
  await eve.api('POST', 'rename/A', { to: 'B' });
  await eve.save('A', 'Another page');
  expect([await outdated('B'), await outdated('A')]).toEqual([[false, false, false], []]);
  await eve.save('B', 'We ship on Friday.\n\nFirst the plan is read twice.');
  expect(await outdated('B')).toEqual([false, true, true]);
});

test('threads work as plain forms, and a comment is safe Markdown that only its author or an admin changes', async () => {
  const { rob, eve, ada, web, browser } = await serveTeam({ 'A.md': text });
  const { location } = await rob.post('comments/A', {
    text: '**Hi** @eve <script>alert(1)</script> [x](javascript:alert(1))',
  });
  const id = location!.split('comment:')[1];
  const reply = await say(eve, 'A', { text: 'Yes', replyTo: id });
  await say(rob, 'A', { text: 'Thanks', replyTo: reply });
  const screen = mainOf((await web.get('comments/A')).text);
  expect(screen).toContain('<strong>Hi</strong> <b class="mention">@eve</b>');
  expect(screen).not.toMatch(/<script|href="javascript/);

  const change = async (who: Client, which: string, action: string) =>
    (await who.post(`comment/${which}`, { action, text: 'Edited' })).status;
  expect([
    await change(eve, id, 'edit'),
    await change(eve, id, 'remove'),
    await change(web, id, 'resolve'),
  ]).toEqual([403, 403, 401]);
  expect([await change(eve, reply, 'edit'), await change(eve, reply, 'resolve')]).toEqual([
    303, 303,
  ]);
  expect(await commentsOn(web, 'A')).toMatchObject([
    { resolved: true },
    { text: 'Edited', edited: true, replyTo: id },
    { replyTo: id },
  ]);
  await change(ada, id, 'remove');
  expect([await commentsOn(web, 'A'), wordsOf((await web.get('comments/A')).text)]).toEqual([
    [expect.anything(), expect.anything()],
    expect.stringContaining('was removed'),
  ]);

  const long = await rob.post('comments/A', { text: 'x'.repeat(20_001) });
  expect([long.status, formOf(long.text).text.length]).toEqual([413, 20_001]);
  const reading = /pwp_\w{48}/.exec(
    (await (await browser('eve')).post('account/tokens', { scope: 'propose' })).text,
  )![0];
  const refused = [web, bearer(web, reading)].map((who) =>
    who.api('POST', 'comments/A', { text: 'x' }),
  );
  expect((await Promise.all(refused)).map(({ status }) => status)).toEqual([401, 403]);
});

test('comments and proposals travel by sync from both sides, and come back from a mirror clone', async () => {
  const remote = await upstream('main', { 'A.md': text });
  const [one, other] = [await follower(remote.dir, {}, 3600), await follower(remote.dir, {}, 3600)];
  const first = await say(one.web, 'A', { text: 'first' });
  await one.round();
  await other.round();
  let id = '';
  await whileAway(remote, async () => {
    await say(one.web, 'A', { text: 'here' });
    await other.web.post(`comment/${first}`, { action: 'edit', text: 'edited there' });
    ({ id } = (
      await other.web.api('POST', 'proposals', { title: 'B', changes: [{ name: 'B', text: 'b' }] })
    ).json);
  });
  for (const each of [one, other, one]) expect(await each.round()).toMatchObject({ state: 'ok' });

  const backup = await one.clone('--mirror');
  const restored = new Checkout(tempDir());
  restored.git('clone', '-q', '--mirror', backup.dir, '.git');
  restored.git('config', 'core.bare', 'false');
  restored.git('reset', '-q', '--hard');
  const third = await serve(restored);
  for (const { web } of [one, other, third]) {
    expect((await commentsOn(web, 'A')).map((each) => each.text)).toEqual(['edited there', 'here']);
  }
  const { head } = await third.web.json(`proposals/${id}`);
  for (const { web } of [one, third]) {
    expect((await web.api('POST', `proposals/${id}/accept`, { head })).status).toBe(200);
  }
  await one.round();
  await other.round();
  expect([(await other.web.json(`proposals/${id}`)).state, remote.log()]).toEqual([
    'accepted',
    ['B', 'First'],
  ]);
});

test('a wiki in which nobody has said anything has no branch for it, and shows none of it', async () => {
  const { web, repo } = await serve({ 'A.md': text });
  await web.save('A', 'b');
  expect(repo.git('for-each-ref', '--format=%(refname)')).toBe('refs/heads/main');
  for (const route of ['wiki/A', 'edit/A']) {
    expect((await web.get(route)).text).not.toMatch(/Propos|Inbox|Watch|Comments/);
  }
});
