import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { everything } from '../../src/catalog/paging.js';
import { listPages } from '../../src/wiki/find/listing.js';
import { view } from '../../src/wiki/read/view.js';
import { Checkout } from '../support/Checkout.js';
import { pwp } from '../support/cli.js';
import type { Client } from '../support/Client.js';
import { tempDir } from '../support/folders.js';
import { formOf, linksOf, wordsOf } from '../support/html.js';
import { rules, serveTeam } from '../support/team.js';

const pages = {
  'Home.md': '[[Notes]] [[HR/Pay]]',
  'Team/Notes.md': 'notes',
  'HR/Pay.md': 'pay [[Notes]]',
  'Policy/Travel.md': '[[Notes]] [n](../Team/Notes.md)',
  'files/HR/a.txt': 'a',
};

test('a page that may be read but not written refuses every change, and hands a text back', async () => {
  const { eve, lee, web, repo } = await serveTeam(pages);
  const editLinks = async (who: Client) =>
    linksOf((await who.get('wiki/Policy/Travel')).text).filter((href) =>
      /^\/(?:edit|new$)/.test(href),
    );
  expect(await editLinks(lee)).toContain('/edit/Policy/Travel');
  expect(await editLinks(web)).toEqual([]);

  const refused = await eve.post('edit/Policy/Travel', { text: 'typed', base: repo.head });
  expect([refused.status, formOf(refused.text).text]).toEqual([403, 'typed']);
  const titled = await eve.post('new', { text: 'typed', newTitle: 'A', folder: 'policy' });
  expect([titled.status, formOf(titled.text).text]).toEqual([403, 'typed']);
  const others = [
    eve.api('POST', 'copy/Home', { to: 'Policy/Home' }),
    eve.api('POST', 'rename/Home', { to: 'HR/Home' }),
    eve.api('POST', 'move', { from: 'Policy', to: 'Mine' }),
    eve.api('POST', `revert/${repo.head}`),
    eve.post('calendar', { prefix: 'Policy/' }),
    eve.request('api/files/Policy/a.txt', { method: 'PUT', body: 'a' }),
  ];
  expect((await Promise.all(others)).map(({ status }) => status)).toEqual(Array(6).fill(403));
  expect([(await web.erase('Home')).status, repo.log()]).toEqual([401, ['First']]);
  expect((await eve.api('POST', 'copy/Policy/Travel', { to: 'Travel' })).status).toBe(200);
});

test('a rename rewrites only what its user may write, and the other links still arrive', async () => {
  const { eve, hana, repo } = await serveTeam(pages);
  await eve.api('POST', 'rename/Team/Notes', { to: 'Team/Minutes' });
  await eve.api('POST', 'move', { from: 'Team', to: 'Crew' });
  expect(repo.git('diff', '--name-only', 'HEAD~2').split('\n')).toEqual([
    'Crew/Minutes.md',
    'Home.md',
  ]);
  expect(linksOf((await eve.page('Policy/Travel')).html)).toEqual(
    Array(2).fill('/wiki/Crew/Minutes'),
  );
  expect(linksOf((await hana.page('HR/Pay')).html)).toEqual(['/wiki/Crew/Minutes']);
});

test('a rename that changes who can read says so first, and its history stays hidden', async () => {
  const { hana, eve, repo } = await serveTeam(pages);
  const asked = await hana.post('rename/HR/Pay', { to: 'Wages' });
  expect(asked.status).toBe(409);
  expect(wordsOf(asked.text)).toContain('who can read "HR/Pay". Now: @hr. Afterwards: anyone.');
  const call = await hana.api('POST', 'move', { from: 'Team', to: 'HR/Team' });
  expect([call.json.error.code, repo.log()]).toEqual(['changes_readers', ['First']]);

  await hana.post('rename/HR/Pay', { ...formOf(asked.text), confirm: '1' });
  expect((await eve.json('history/Wages')).revisions).toMatchObject([
    { action: 'create', summary: 'Rename …' },
  ]);
  expect((await hana.json('history/Wages')).revisions).toMatchObject([
    { summary: 'Rename HR/Pay to Wages' },
    {},
  ]);
  expect([(await eve.get('wiki/HR/Pay')).status, (await hana.get('wiki/HR/Pay')).status]).toEqual([
    404, 302,
  ]);
  expect((await hana.api('POST', `revert/${repo.head}`)).json.error.code).toBe('changes_readers');
});

test('a page that passed through a hidden folder does not name it', async () => {
  const { hana, eve } = await serveTeam(pages);
  await hana.api('POST', 'rename/Team/Notes', { to: 'HR/Zebra', confirm: true, keepLinks: true });
  expect((await eve.get('wiki/Team/Notes')).status).toBe(404);
  await hana.api('POST', 'rename/HR/Zebra', { to: 'Back', confirm: true });
  for (const route of ['wiki/Team/Notes', 'history/Back', 'recent', 'api/pages/Team/Notes']) {
    const { text, location } = await eve.get(route);
    expect(text + location, route).not.toContain('Zebra');
  }
});

test('no road brings back the text that a page had while it was hidden', async () => {
  const { ada, hana, eve, repo } = await serveTeam(pages);
  const early = await hana.save('HR/Review', 'zebra');
  await hana.save('HR/Review', 'harmless');
  await ada.api('POST', 'move', { from: 'HR', to: 'People' });
  await hana.api('POST', 'rename/People/Review', { to: 'Review', confirm: true });
  const slip = await hana.save('Oops', 'zebra');
  await hana.api('POST', 'rename/Oops', { to: 'People/Draft', confirm: true });
  await hana.erase('People/Draft');
  await hana.save('People/Draft', 'news');
  await hana.api('POST', 'rename/People/Draft', { to: 'News', confirm: true });
  await eve.save('Oops', 'mine');
  expect(await eve.names()).toEqual(expect.arrayContaining(['News', 'Review']));
  expect((await eve.get('recent')).text).not.toMatch(new RegExp(`${early}|${slip}`));
  expect((await eve.get(`api/pages/Oops?rev=${slip}`)).status).toBe(404);

  repo.git('mv', 'Review.pwp', 'People/Review.pwp');
  const moved = repo.commit();
  await hana.save('People/Review', 'harmless\nzebra');
  const asked = [
    hana.api('POST', `revert/${moved}`),
    hana.api('POST', 'copy/People/Review', { to: 'Copy' }),
  ];
  expect((await Promise.all(asked)).map(({ json }) => json.error.code)).toEqual(
    Array(2).fill('changes_readers'),
  );
});

test("a hidden page's new name is written into no open page, and no clash tells that it exists", async () => {
  const { hana, eve, repo } = await serveTeam(
    { ...pages, 'HR.md': '', 'files/Dept/Pay/a': '' },
    { access: { rules: [...rules, { path: 'Dept/Pay', read: [] }] } },
  );
  await hana.api('POST', 'rename/HR/Pay', { to: 'HR/Zebra' });
  expect(repo.git('diff', '--name-only', 'HEAD~')).toBe('HR/Zebra.md');
  expect(linksOf((await hana.page('Home')).html)).toContain('/wiki/HR/Zebra');
  const clashes = [
    eve.put('HR.md/x', { text: '' }),
    eve.put('HR.pwp/x', { text: '' }),
    eve.request('api/files/Dept', { method: 'PUT', body: 'a' }),
  ];
  expect((await Promise.all(clashes)).map(({ status }) => status)).toEqual([403, 403, 403]);
});

test('rules follow a folder that an admin moves, and follow it back', async () => {
  const config =
    "access:\n  write: users\n  rules:\n    - path: Policy\n      write: ['@legal']\n    # Staff asked for this.\n    - path: HR\n      read: ['@hr']\n";
  const { ada, eve, hana, file, rulesNow } = await serveTeam(pages, config);
  const paths = async () => (await rulesNow())!.map(({ path }) => path).sort();
  const { revision } = (await ada.api('POST', 'move', { from: 'HR', to: 'Team/People' })).json;
  expect(await paths()).toEqual(['Policy', 'Team/People']);
  expect(await eve.names()).toEqual(['Home', 'Policy/Travel', 'Team/Notes']);
  expect((await hana.get('files/Team/People/a.txt')).text).toBe('a');
  expect((await eve.get('wiki/HR/Pay')).status).toBe(404);

  expect((await ada.api('POST', `revert/${revision}`)).status).toBe(200);
  expect(await paths()).toEqual(['HR', 'Policy']);
  expect(readFileSync(file, 'utf8')).toBe(config);

  // The trash is still under the old name.
  await hana.save('HR/Old', 'old');
  await hana.erase('HR/Old');
  expect((await ada.api('POST', 'move', { from: 'HR', to: 'Team' })).json.error.message).toContain(
    '"Team/Notes"',
  );
  await ada.api('POST', 'move', { from: 'HR', to: 'People' });
  expect([await paths(), await eve.trash()]).toEqual([['HR', 'People', 'Policy'], []]);
});

test('a request that began before a folder moved does not see it by the old rules', async () => {
  const { ada, wiki } = await serveTeam(pages);
  const early = wiki.as(undefined);
  await listPages(early, everything);
  await ada.api('POST', 'move', { from: 'HR', to: 'People' });
  expect((await view(early, 'People/Pay')).kind).toBe('absent');
});

test('an upload for a page gets its rights, and a report holds only what its readers can read', async () => {
  const { hana, eve } = await serveTeam(pages);
  const put = await hana.request('api/files/scan.png?page=HR/Deep/Pay&format=md', {
    method: 'PUT',
    body: 'x',
  });
  expect(put.json).toMatchObject({
    name: 'files/HR/scan.png',
    text: expect.stringContaining('files/HR/scan.png'),
  });
  expect((await eve.json('files')).files).toEqual([]);

  for (const page of ['List', 'HR/List']) {
    await hana.post('reports', { kind: 'names', q: 'a', page });
  }
  expect((await hana.page('List')).text).not.toContain('HR');
  expect((await hana.page('HR/List')).text).toContain('Pay');
});

test('an export leaves out what is restricted, unless an admin asks for it', async () => {
  const { ada, repo, file } = await serveTeam(
    { ...pages, 'HR/Open/Days.md': 'days' },
    { access: { read: 'users', rules } },
  );
  const holds = async (route: string) => {
    const { bytes } = await ada.get(route);
    return ['Home.html', 'HR/Open/Days.html', 'HR/Pay.html', 'files/HR/a.txt'].map((path) =>
      bytes.includes(path),
    );
  };
  expect(await holds('export.zip')).toEqual([true, true, false, false]);
  expect(await holds('export.zip?all=1')).toEqual([true, true, true, true]);

  const out = tempDir();
  const run = (...more: string[]) =>
    pwp(['export', out, '--config', file, '--repo', repo.dir, ...more]);
  expect((await run('--all')).err).toBe('');
  expect(existsSync(join(out, 'HR/Pay.html'))).toBe(true);
  expect((await run()).err).toMatch(/Left out by access\.rules: HR\.[^]*needs a login/);
  expect(existsSync(join(out, 'HR/Pay.html'))).toBe(false);
});

test('a clone takes the right to read everything, and a push is checked in every commit', async () => {
  const { gitAddress, repo, lee, eve } = await serveTeam(pages);
  await expect(Checkout.clone(gitAddress('eve'))).rejects.toThrow(
    'need the right to read everything',
  );
  expect((await eve.get(`wiki.git/info/lfs/objects/${'a'.repeat(64)}`)).status).toBe(403);

  const mine = await Checkout.clone(gitAddress('hana'));
  const refused = async (path: string, ...args: string[]) => {
    const before = repo.git('show-ref');
    const { ok, output } = await mine.push(...args);
    expect([ok, output, repo.git('show-ref')]).toEqual([
      false,
      expect.stringContaining(path),
      before,
    ]);
    mine.git('reset', '-q', '--hard', 'origin/main');
  };
  mine.commit({ 'Policy/Travel.md': 'changed' });
  mine.commit({ 'Policy/Travel.md': pages['Policy/Travel.md'] });
  await refused('Policy/Travel');
  mine.git('mv', 'Policy/Travel.md', 'Travel.md');
  mine.commit();
  await refused('Policy/Travel');
  mine.commit({ 'files/policy/a.txt': 'a' });
  await refused('files/policy/a.txt', 'origin', 'HEAD:refs/heads/side');
  mine.commit({ '.gitattributes': 'Policy/* ident' });
  await refused('.gitattributes');

  // A merge may bring in another's change, but not undo it.
  await lee.save('Policy/Travel', 'by legal');
  for (const strategy of ['ours', 'ort']) {
    mine.commit({ 'HR/Pay.md': strategy });
    if (strategy === 'ort') await lee.save('Policy/Travel', 'by legal again');
    await mine.attempt('pull', '--no-rebase', '--no-edit', '-s', strategy);
    if (strategy === 'ours') await refused('Policy/Travel');
  }
  expect((await mine.push()).ok).toBe(true);
  mine.commit({ 'Home.md': 'side' });
  expect((await mine.push('origin', 'HEAD:refs/heads/side')).ok).toBe(true);
  expect(repo.git('rev-parse', 'side')).toBe(mine.head);
  expect((await mine.push('origin', ':side')).ok).toBe(true);
});

test('reverting a change to .gitattributes takes the right to write everywhere', async () => {
  const { eve, ada, repo } = await serveTeam({ 'A.md': 'a' });
  const commit = repo.commit({ '.gitattributes': '*.png binary\n', 'A.md': 'b' });
  expect((await eve.api('POST', `revert/${commit}`)).status).toBe(403);
  expect((await ada.api('POST', `revert/${commit}`)).json.changed).toBe(true);
});

test('a first commit is checked too, whatever log.showRoot says', async () => {
  const { repo, gitAddress } = await serveTeam({ 'A.md': 'a' });
  repo.git('config', 'log.showRoot', 'false');
  const push = (files: Record<string, string>) =>
    Checkout.init(files).push(gitAddress('hana'), 'main:side');
  expect(await push({ 'Policy/P.md': 'p' })).toMatchObject({
    ok: false,
    output: expect.stringContaining('Policy/P'),
  });
  expect((await push({ 'B.md': 'b' })).ok).toBe(true);
});
