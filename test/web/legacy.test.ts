import { expect, test } from 'vitest';
import { day, importInto, installation } from '../importer/installation.js';
import { site } from '../importer/site.js';
import { serve } from '../support/serve.js';

const files = { 'Home.pwp': 'home', 'files/a.pdf': 'pdf' };

async function imported() {
  const server = await serve();
  await importInto(server.repo.dir, site());
  return server;
}

test('each of the requests leads to its screen, and changes nothing', async () => {
  const { web, repo } = await imported();
  const leads = {
    'wiki/ViewPage&iPage=Home': '/wiki/Home',
    'wiki%2Fviewpage&amp;iPage=%DCbung': '/wiki/%C3%9Cbung',
    'wiki/ViewPage&iPage=%C3%9Cbung': '/wiki/%C3%9Cbung',
    'wiki/ViewPage': '/',
    'wiki/EditPage&iPage=%26%23321%3B%80': encodeURI('/edit/Ł€'),
    'wiki/CreatePage&iPage=R%26D%2B100%': '/edit/R%26D%2B100%25',
    'wiki/SavePage&iPage=Home&iText=spam': '/edit/Home',
    'wiki/RemoveLock&iPage=Home': '/edit/Home',
    'wiki/CreatePage': '/new',
    'wiki/QuickEditPage&iPage=Home': '/quickedit/Home',
    'wiki/RenameForm&iPage=Home': '/rename/Home',
    'wiki/RenameResult&iPage=Home': '/rename/Home',
    'wiki/CopyForm&iPage=Home': '/copy/Home',
    'wiki/CopyResult&iPage=Home': '/copy/Home',
    'wiki/DeletePage&iPage=Home': '/erase/Home',
    'upload/RenameForm&iPage=crew:1.gif': '/rename/files/crew-1.gif',
    'upload/DeleteUpload&iPage=notes.txt&iFileListPart=2': '/erase/files/notes.txt',
    'upload/UploadList&iPage=Home&iFileListPart=2': '/files',
    'history/HistoryList&iPage=notes.txt': '/history/files/notes.txt',
    'history/ReActivate&iPage=Home': '/history/Home',
    [`history/ReActivate&iRevision=Home.${day(3)}`]: '/history/Home',
    'navigation/BackLinks&iPage=Home': '/backlinks/Home',
    'navigation/FileLinks&iPage=notes.txt': '/backlinks/files/notes.txt',
    'navigation/ViewIndex': '/pages',
    'navigation/ViewRecentChanges&iAge=14': '/recent?days=14',
    'navigation/ViewRecentChanges&iAge=-1': '/recent',
    'navigation/FileSearchResult&iSearch=gr%FCn+tea': '/search?q=gr%C3%BCn+tea&go=true',
    'navigation/FullTextSearchForm&iPage=Home': '/search',
    'navigation/FullTextSearchResult&iSearchText=oars': '/search?q=oars',
    'navigation/ReportSearchForm': '/reports?kind=names',
    'navigation/ReportTOCForm': '/reports?kind=contents',
    'navigation/ReportIndexForm': '/reports?kind=keywords',
    'navigation/ReportTrailmapForm': '/reports?kind=trail',
    'navigation/ReportNameResult&iSearch=': '/reports?kind=names&q=',
    'navigation/ReportTextResult&iSearch=oars': '/reports?kind=search&q=oars',
    'navigation/ReportTOCResult&iName=book': '/reports?kind=contents&q=book',
    'navigation/ReportIndexResult&iName=idx&iSort=0': '/reports?kind=keywords&q=idx',
    'navigation/ReportTrailMapResult&iName=t&iSort=1&iReport=Map':
      '/reports?kind=trail&q=t&descending=true&page=Map',
    'trash/TrashList': '/trash',
    'trash/ViewTrash&iTrashPage=Never._pwp_data': '/trash',
    'extra/DeleteTrash&iTrashPage=Old._pwp_data': '/trash',
    'extra/CreateCalendar&iYear=2005': '/calendar?year=2005',
    'extra/ViewStatistics': '/status',
    'etc/Status': '/status',
    'static/ExportPages': '/export',
    'static/ExportFiles': '/export',
    'static/ClearStatic': '/export',
  };
  const { head } = repo;
  for (const [query, location] of Object.entries(leads)) {
    expect(await web.get(`wiki/run.php?iRequest=${query}`), query).toMatchObject({
      status: 301,
      location,
    });
    expect((await web.get(location)).status, location).toBe(200);
  }
  expect((await web.get('run.php?iRequest=extra/EditConfig')).location).toBe('/settings');
  expect([repo.head, repo.status]).toEqual([head, '']);
});

test('a revision, a diff and an entry of the trash are the ones that were meant', async () => {
  const { web } = await imported();
  await web.save('Home', 'since');
  await web.api('POST', 'rename/Home', { to: 'Start' });
  const shown = async (query: string) =>
    (await web.request(`run.php?iRequest=${query}`, { redirect: 'follow' })).text;
  for (const [date, text] of [
    [3, 'first'],
    [6, 'second'],
    [9, 'third'],
  ] as const) {
    expect(await shown(`history/ViewHistory&iRevision=Home.${day(date)}`)).toContain(
      `<p>${text}</p>`,
    );
  }
  expect(await shown(`history/ViewHistory&iRevision=notes.txt.${day(5)}`)).toContain('11 bytes');
  const diff = `history/ViewDiff&iDiffOld=Home.${day(3)}&iDiffNew=Home`;
  expect(await shown(`${diff}.${day(9)}`)).toMatch(/first[^]*third/);
  expect(await shown(diff)).toMatch(/first[^]*since/);
  expect(await shown('trash/ViewTrash&iTrashPage=Old._pwp_data')).toContain('erased page');
  expect(await shown('trash/ReActivate&iTrashPage=old.txt')).toContain(
    'action="/restore/files/old.txt"',
  );
});

test('an unknown request leads to the start page, which says so', async () => {
  for (const wiki of [files, {}]) {
    const { web } = await serve(wiki);
    const { location } = await web.get('run.php?iRequest=wiki/ErasePage&iPage=Home');
    expect([location, (await web.get(location!)).text]).toEqual([
      '/?arrival=unknown',
      expect.stringContaining('has no counterpart'),
    ]);
  }
});

test('the addresses of uploads and of the export are redirected, unless they are ours', async () => {
  const { web } = await imported();
  const leads = {
    'wiki/upload/crew:1.gif': '/files/crew-1.gif',
    'club/wiki/upload/notes.txt': '/files/notes.txt',
    'static/upload/notes.txt': '/files/notes.txt',
    'wiki/upload/': '/files',
    'static/%DCbung.html': '/wiki/%C3%9Cbung',
    'club/static/Home.html': '/wiki/Home',
    'static/index.html': '/',
    'static/Nothing.html': null,
    'api/pages/upload/notes.txt': null,
  };
  for (const [path, location] of Object.entries(leads)) {
    expect((await web.get(path)).location, path).toBe(location);
  }
  await web.save('upload/notes.txt', 'a page');
  await web.save('diagram', 'a page');
  for (const path of ['wiki/upload/notes.txt', 'static/diagram.html']) {
    expect((await web.get(path)).status).toBe(200);
  }
});

test('they work under any folder and under the base path', async () => {
  const { web } = await serve(files, { basePath: '/docs/' });
  for (const folder of ['', 'wiki/', 'old/team/wiki/', 'files/', 'edit/', 'api/pages/', '%FC/']) {
    const { location } = await web.get(`${folder}run.php?iRequest=wiki/ViewPage&iPage=Home`);
    expect(location, folder).toBe('/docs/wiki/Home');
  }
  for (const bare of ['run.php', 'wiki/run.php', 'old/wiki/run.php']) {
    expect(await web.get(bare), bare).toMatchObject({ status: 302, location: '/docs/' });
  }
});

test('no name leads out of the wiki', async () => {
  const { web } = await serve(files);
  for (const name of ['//example.com', '../..//example.com', '..', '\\x', 'a\r\nb', 'http://x']) {
    const { location } = await web.get(`run.php?iPage=${encodeURIComponent(name)}`);
    expect(new URL(location!, web.address).href).toMatch(new RegExp(`^${web.address}wiki/[^/]+$`));
  }
});

test('the old address of a mapped name finds its own page', async () => {
  const { web, repo } = await serve();
  const names = ['Notes', 'notes', 'A-B', 'A:B', 'C#', 'CON', 'x'.repeat(230)];
  const pages = names.map((name) => [`data/${name}._pwp_data`, name]);
  await importInto(repo.dir, installation(Object.fromEntries(pages)));
  for (const name of names) {
    const query = `iRequest=wiki/ViewPage&iPage=${encodeURIComponent(name)}`;
    const { location } = await web.get(`wiki/run.php?${query}`);
    expect((await web.page(location!.slice('/wiki/'.length))).text).toBe(name);
  }
});

test('an old address still finds a page that was renamed after the import', async () => {
  const { web, repo } = await serve();
  await importInto(repo.dir, installation({ 'data/A._pwp_data': '1', 'data/a._pwp_data': '2' }));
  repo.git('mv', repo.git('ls-files', 'a-*'), 'Better.pwp');
  repo.commit();
  const { location } = await web.get('run.php?iPage=a');
  expect((await web.get(location!)).location).toBe('/wiki/Better');
});

test('a page or upload called run.php stays reachable', async () => {
  const { web } = await serve({ 'run.php.pwp': 'a', 'old/run.php.pwp': 'b', 'files/run.php': 'c' });
  for (const route of ['wiki', 'wiki/old', 'edit', 'history', 'files', 'api/pages']) {
    expect((await web.get(`${route}/run.php`)).status, route).toBe(200);
  }
  const { location } = await web.get('wiki/run.php?iRequest=wiki/ViewPage&iPage=run.php');
  expect(location).toBe('/wiki/run.php');
});

test('a closed wiki does not tell which names it has', async () => {
  const { web } = await serve(files, { access: { read: 'users', write: 'users' } });
  const [old, present] = [await web.get('run.php?iPage=Home'), await web.get('wiki/Home')];
  expect(old.status).toBe(present.status);
  expect(old.location).not.toBe('/wiki/Home');
  for (const name of ['Home', 'Nothing']) {
    expect((await web.get(`static/${name}.html`)).status).toBe(401);
  }
});
