import { createHmac } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import PostalMime from 'postal-mime';
import { SMTPServer } from 'smtp-server';
import { expect, onTestFinished, test } from 'vitest';
import { Outbox } from '../../src/wiki/courier/Outbox.js';
import { basic, usersFile } from '../support/accounts.js';
import { Checkout } from '../support/Checkout.js';
import { spawnServer } from '../support/cli.js';
import type { Client } from '../support/Client.js';
import { tempDir } from '../support/folders.js';
import { elements, mainOf, wordsOf } from '../support/html.js';
import { serveTeam } from '../support/team.js';

const pages = { 'Team/A.md': 'a', 'Team/B.md': 'b', 'Policy/P.md': 'p', 'HR/Pay.md': 'pay' };
const newsOf = async (who: Client) =>
  elements(mainOf((await who.get('inbox')).text).split('<h2>')[0], 'td')
    .filter(({ attributes }) => attributes.class === 'main')
    .map(({ text }) => text.trim().replace(/\s+/g, ' '))
    .sort();

async function mailServer() {
  const box = {
    mails: [] as { to: string; subject: string; text: string }[],
    refuses: false,
    refused: 0,
  };
  // A mail is written before its connection opens, so that moment decides.
  const refusedPorts = new Set<number>();
  const server = new SMTPServer({
    authOptional: true,
    disableReverseLookup: true,
    closeTimeout: 100,
    disabledCommands: ['STARTTLS'],
    onMailFrom: (_from, { remotePort }, done) =>
      done(refusedPorts.delete(remotePort) && ++box.refused ? new Error('Not now') : undefined),
    async onData(stream, { envelope }, done) {
      const { subject, text } = await PostalMime.parse(await buffer(stream));
      box.mails.push({ to: envelope.rcptTo[0].address, subject, text });
      done();
    },
  });
  server.server.on('connection', ({ remotePort }) => box.refuses && refusedPorts.add(remotePort));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  const mail = {
    url: `smtp://127.0.0.1:${server.server.address().port}`,
    from: 'wiki@example.com',
    gatherSeconds: '0',
  };
  return { box, mail };
}

test('the inbox has what others do to what one writes or watches, mentions, and reviews', async () => {
  const { browser, eve, hana, rob, lee } = await serveTeam(pages);
  const [eveAt, leeAt, robAt] = [await browser('eve'), await browser('lee'), await browser('rob')];
  await hana.save('Team/B', 'before the watch');
  await eve.save('Own', 'mine');
  await eveAt.post('watch/Team');
  await eveAt.post('watch/Team/B', { on: 'false' });
  await eve.save('Team/A', 'by herself');
  for (const name of ['Team/A', 'Team/B', 'Own', 'Other']) await hana.save(name, 'by hana');
  await hana.api('POST', 'comments/Other', { text: 'Ask @EVE, not `@lee` or a@lee' });
  await hana.api('POST', 'comments/HR/Pay', { text: 'About @eve' });
  await hana.api('POST', 'comments/Own', { text: 'Nice' });
  const { id } = (
    await rob.api('POST', 'proposals', {
      title: 'New rule',
      changes: [{ name: 'Policy/N', text: 'n' }],
    })
  ).json;
  expect(await newsOf(eveAt)).toEqual([
    'new hana changed Own Edit Own',
    'new hana changed Team/A Edit Team/A',
    'new hana commented on Own Nice',
    'new hana mentioned you on Other Ask @EVE, not `@lee` or a@lee',
  ]);
  expect(await newsOf(leeAt)).toEqual(['new rob asks for a review of New rule']);

  await lee.api('POST', `proposals/${id}/comments`, { text: 'No' });
  await lee.api('POST', `proposals/${id}/decline`);
  await robAt.post('inbox/read');
  expect(await newsOf(robAt)).toEqual(['lee commented on New rule No', 'lee declined New rule']);
  const badge = async (who: Client) =>
    /Inbox <b[^>]*>(\d+)/.exec((await who.get('wiki/Own')).text)?.[1];
  expect([await badge(eveAt), await badge(robAt)]).toEqual(['4', undefined]);
});

test('a push of 500 pages is one mail, whose link stops them', async () => {
  const { box, mail } = await mailServer();
  const { browser, gitAddress, web, hana, rob } = await serveTeam(pages, { mail });
  await (await browser('eve')).post('watch');
  const mine = await Checkout.clone(gitAddress('ada'));
  mine.commit({ 'HR/Zebra.md': 'z' }, 'Zebra');
  mine.commit({ 'Team/A.md': 'changed' }, 'One\rBcc: x@example.com');
  mine.commit(
    Object.fromEntries(Array.from({ length: 500 }, (_, at) => [`Team/P${at}.md`, 'p'])),
    'Many',
  );
  await mine.push();
  await expect.poll(() => box.mails).toHaveLength(1);
  const [{ to, text }] = box.mails;
  expect([to, text]).toEqual([
    'eve@example.com',
    expect.stringMatching(/changed Team\/A[^]*changed 500 pages: Many[^]*and 480 more/),
  ]);
  expect(text).not.toContain('Zebra');

  const stop = /To stop these mails: (\S+)/.exec(text)![1];
  expect([
    (await web.get(stop)).status,
    (await web.post(stop.replace('=eve', '=lee'))).status,
  ]).toEqual([200, 404]);
  await web.post(stop);
  await hana.save('Team/A', 'again');
  await rob.api('POST', 'proposals', { title: 'Rule', changes: [{ name: 'Policy/N', text: 'n' }] });
  await expect
    .poll(() => box.mails.map((each) => each.to).sort())
    .toEqual(['ada@example.com', 'eve@example.com', 'lee@example.com']);
  expect(box.mails.at(-1)!.subject).toBe('[My wiki] rob asks for a review of Rule');
});

test('a mail is tried again, with the rights of that moment', async () => {
  const { box, mail } = await mailServer();
  const { ada, browser } = await serveTeam(pages, { mail });
  box.refuses = true;
  await ada.api('POST', 'comments/HR/Pay', { text: 'zebra @hana' });
  await ada.api('POST', 'comments/Team/A', { text: 'open @hana' });
  await expect.poll(() => box.refused).toBeGreaterThan(0);
  await (await browser('ada')).post('admin/groups', { group: 'hr', members: '' });
  box.refuses = false;
  await expect
    .poll(() => box.mails)
    .toMatchObject([{ to: 'hana@example.com', text: expect.stringContaining('open @hana') }]);
  expect(box.mails[0].text).not.toContain('zebra');
});

test('webhooks are signed, wait for no receiver, outlast a kill, and show admins how they fared', async () => {
  const calls: { event: string; revision: string }[] = [];
  let mood: 'silent' | 'failing' | 'well' = 'silent';
  let attempts = 0;
  const receiver = createServer(async (request, response) => {
    const body = await buffer(request);
    attempts++;
    const isSigned =
      request.headers['x-hub-signature-256'] ===
      `sha256=${createHmac('sha256', 'hush').update(body).digest('hex')}`;
    if (mood === 'well' && isSigned) calls.push(JSON.parse(`${body}`));
    if (mood !== 'silent') response.writeHead(mood === 'well' ? 204 : 500).end();
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void receiver.close().closeAllConnections());

  const repo = Checkout.init(pages);
  const url = `http://127.0.0.1:${receiver.address().port}/hidden-path`;
  const env = {
    PWP_WEBHOOKS: JSON.stringify([{ url, secret: 'hush' }]),
    PWP_USERS_FILE: await usersFile(),
  };
  const first = await spawnServer(['--repo', repo.dir], { env });
  const revisions = [await first.web.save('A', 'a')];
  await expect.poll(() => attempts).toBe(1);
  revisions.push(await first.web.save('B', 'b'));
  await first.kill('SIGKILL');
  revisions.push(repo.commit({ 'C.md': 'c' }));

  mood = 'failing';
  const { web } = await spawnServer(['--repo', repo.dir], { env });
  await expect.poll(() => attempts).toBeGreaterThan(3);
  mood = 'well';
  await web.api('POST', 'comments/A', { text: 'x' });
  await web.api('POST', 'proposals', { title: 'D', changes: [{ name: 'D', text: 'd' }] });
  await expect
    .poll(() => calls.map(({ event }) => event).sort())
    .toEqual(['change', 'change', 'change', 'comment', 'proposal']);
  expect(
    calls
      .filter(({ event }) => event === 'change')
      .map(({ revision }) => revision)
      .sort(),
  ).toEqual(revisions.sort());
  const shown = async () => wordsOf((await basic(web, 'admin').get('admin/deliveries')).text);
  await expect.poll(shown).toMatch(/0 waiting.*sent.*HTTP 204.*failed.*HTTP 500/);
  expect(await shown()).not.toContain('hidden-path');
});

test('news that keeps coming does not use up the tries of the mail that waits', async () => {
  const outbox = await Outbox.open(tempDir());
  onTestFinished(() => outbox.close());
  for (let count = 0; count < 50; count++) {
    outbox.add('mail ada', count);
    expect(outbox.postpone(outbox.parcelsFor('mail ada', 'all'))).toBe(true);
  }
  expect(outbox.report().waiting).toBe(50);
});

test.each([
  [':token', ':token'],
  ['me:100%x%21', 'me:100%x!'],
])('a webhook logs in with %s', async (typed, login) => {
  const server = createServer((_, response) => response.end()).listen(0, '127.0.0.1');
  await once(server, 'listening');
  onTestFinished(() => void server.close());
  const called = once(server, 'request');
  const webhooks = [{ url: `http://${typed}@127.0.0.1:${server.address().port}/` }];
  await (await serveTeam(pages, { webhooks })).eve.save('New', 'a');
  expect((await called)[0].headers.authorization).toBe(`Basic ${btoa(login)}`);
});

test('the inbox follows a changed email address at once', async () => {
  const { browser, eve, hana } = await serveTeam(pages);
  await eve.page('Team/A');
  await newsOf(await browser('eve'));
  const details = { email: 'new@example.com', role: 'editor' };
  await (await browser('ada')).post('admin/people/eve', details);
  await eve.save('Own', 'mine');
  await hana.save('Own', 'hers');
  expect(await newsOf(await browser('eve'))).toEqual(['new hana changed Own Edit Own']);
});

test('mail that waits is dropped once mail is turned off', async () => {
  const { box, mail } = await mailServer();
  const first = await serveTeam(pages, { mail });
  box.refuses = true;
  await first.ada.api('POST', 'comments/Team/A', { text: '@hana' });
  await expect.poll(() => box.refused).toBeGreaterThan(0);
  await first.stop();

  const webhooks = [{ url: first.web.address }];
  const { wiki } = await serveTeam(first.repo, { webhooks });
  await expect.poll(() => wiki.store.chores.courier!.report().waiting).toBe(0);
  expect(box.mails).toEqual([]);
});
