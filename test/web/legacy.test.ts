import { expect, test } from 'vitest';
import { importInto, installation } from '../importer/installation.js';
import { serve } from '../support/serve.js';

const files = { 'Home.pwp': 'home', 'files/a.pdf': 'pdf' };

test('old addresses lead to the matching page, list or form, and change nothing', async () => {
  const { web, repo } = await serve(files);
  const leads = {
    'iRequest=wiki/ViewPage&iPage=Home': '/wiki/Home',
    'iRequest=wiki%2FViewPage&amp;iPage=Home': '/wiki/Home',
    'iPage=Home': '/wiki/Home',
    'iRequest=wiki/ViewPage': '/',
    'iRequest=no/Such': '/',
    'iRequest=wiki/ViewPage&iPage=%DCber%80': encodeURI('/wiki/Über€'),
    'iRequest=wiki/ViewPage&iPage=%C3%9Cber': encodeURI('/wiki/Über'),
    'iRequest=wiki/ViewPage&iPage=%26%23321%3B': encodeURI('/wiki/Ł'),
    'iRequest=wiki/ViewPage&iPage=R%26D%2B100%': '/wiki/R%26D%2B100%25',
    'iRequest=wiki/EditPage&iPage=Home': '/edit/Home',
    'iRequest=wiki/SavePage&iPage=Home&iText=spam': '/edit/Home',
    'iRequest=wiki/CreatePage&iPage=Fresh': '/edit/Fresh',
    'iRequest=wiki/CreatePage': '/new',
    'iRequest=wiki/ErasePage&iPage=Home': '/erase/Home',
    'iRequest=wiki/RenamePage&iPage=Home': '/rename/Home',
    'iRequest=wiki/CopyPage&iPage=Home': '/copy/Home',
    'iRequest=wiki/Backlinks&iPage=Home': '/backlinks/Home',
    'iRequest=history/List&iPage=Home': '/history/Home',
    'iRequest=history/Restore&iPage=a.pdf': '/history/files/a.pdf',
    'iRequest=history/Diff&iPage=Home': '/diff/Home',
    'iRequest=upload/Erase&iFile=a.pdf': '/erase/files/a.pdf',
    'iRequest=upload/View&iFile=a.pdf': '/files/a.pdf',
    'iRequest=upload/List&iPage=Home': '/files',
    'iRequest=trash/Restore&iPage=Home': '/trash',
    'iRequest=wiki/PageList': '/pages',
    'iRequest=wiki/RecentChanges': '/recent',
    'iRequest=wiki/Search&iSearch=gr%FCn+tea': '/search?q=gr%C3%BCn+tea',
    'iRequest=extra/SimpleReport': '/reports',
    'iRequest=extra/Calendar': '/calendar',
    'iRequest=extra/Statistics': '/status',
    'iRequest=extra/EditConfig': '/settings',
    'iRequest=extra/StaticPages': '/export',
  };
  for (const [query, location] of Object.entries(leads)) {
    expect(await web.get(`wiki/run.php?${query}`), query).toMatchObject({ status: 301, location });
  }
  expect(repo.log()).toEqual(['First']);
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
});
