import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { serve } from '../support/serve.js';
import { day, importInto, installation, storyOf, type OldFiles } from './installation.js';

async function imported(files: OldFiles) {
  const { repo, web } = await serve();
  return { repo, web, outcome: await importInto(repo.dir, installation(files)) };
}

test('every revision is a commit, dated when the one before it was replaced', async () => {
  const { repo, web, outcome } = await imported({
    'data/Home._pwp_data': ['third', day(9)],
    [`history/Home.${day(3)}`]: ['first', day(1)],
    [`history/Home.${day(8)}`]: 'second',
    'data/Release1.5._pwp_data': ['', day(6)],
    [`history/Release1.5.${day(5)}`]: 'soon',
  });
  expect(repo.log('%as %s', '--reverse')).toEqual([
    '2004-01-01 Create Home',
    '2004-01-03 Edit Home',
    '2004-01-05 Create Release1.5',
    '2004-01-06 Edit Release1.5',
    '2004-01-09 Edit Home',
  ]);
  expect(outcome.counts).toEqual({ pages: 2, uploads: 0, erased: 0, revisions: 5 });
  expect(new Set(repo.log('%an'))).toEqual(new Set(['Unknown PWP author']));
  expect(repo.status).toBe('');
  expect(repo.git('for-each-ref', '--format=%(refname)')).toBe('refs/heads/main');

  const revisions = await web.history('Home');
  const pages = await Promise.all(revisions.map((revision) => web.page('Home', revision)));
  expect(pages.map(({ text }) => text)).toEqual(['third', 'second', 'first']);
  expect((await web.json('pages')).pages).toMatchObject([
    { name: 'Home', modified: '2004-01-09T12:00:00.000Z' },
    { name: 'Release1.5', modified: '2004-01-06T12:00:00.000Z', size: 0 },
  ]);
});

test('erased pages and uploads are in the trash, and can be restored', async () => {
  const { web } = await imported({
    'data/Twin._pwp_data': ['the very same text', day(7)],
    'trash/Old._pwp_data': ['the very same text', day(7)],
    [`history/Old.${day(2)}`]: 'draft',
    'trash/plan.txt': ['a plan', day(9)],
  });
  expect((await web.json('trash')).entries).toMatchObject([
    { name: 'files/plan.txt', date: '2004-01-09T12:00:00.000Z' },
    { name: 'Old', date: '2004-01-07T12:00:00.000Z' },
  ]);
  expect(await storyOf(web, 'Twin')).toEqual(['2004-01-07 Create Twin']);
  await web.api('POST', 'restore/Old');
  expect((await web.page('Old')).text).toBe('the very same text');
});

test('a name that was erased and used again keeps both its lives', async () => {
  const { web } = await imported({
    [`history/Plan.${day(2)}`]: 'a',
    'trash/Plan._pwp_data': ['b', day(4)],
    [`history/Plan.${day(6)}`]: 'c',
    'data/Plan._pwp_data': ['d', day(7)],
  });
  expect(await storyOf(web, 'Plan')).toEqual([
    '2004-01-02 Create Plan',
    '2004-01-02 Edit Plan',
    '2004-01-04 Erase Plan',
    '2004-01-06 Create Plan',
    '2004-01-07 Edit Plan',
  ]);
  expect(await web.trash()).toEqual([]);
});

test('file times that are out of order do not change which text is the last', async () => {
  const { web } = await imported({
    'data/Home._pwp_data': ['new', day(1)],
    [`history/Home.${day(5)}`]: 'old',
    'history/Home.999999999': 'oldest, with a shorter stamp',
    'trash/Gone._pwp_data': ['last', day(1)],
    [`history/Gone.${day(5)}`]: 'earlier',
  });
  expect((await web.page('Home')).text).toBe('new');
  expect((await web.page('Home', (await web.history('Home'))[1])).text).toBe('old');
  await web.api('POST', 'restore/Gone');
  expect((await web.page('Gone')).text).toBe('last');
});

test('revisions that outlived their page or upload end in the trash', async () => {
  const { web, outcome } = await imported({
    'data/Home._pwp_data': 'here',
    [`history/Lost.${day(2)}`]: 'text',
    [`history/notes.txt.${day(3)}`]: 'text',
    [`history/core.${day(4)}`]: Buffer.from([0, 1, 2]),
  });
  expect(await web.trash()).toEqual(['files/core', 'files/notes.txt', 'Lost']);
  expect([...outcome.notes.values()].flat()).toContain(`history/Lost.${day(2)}`);
});

test('uploads and their revisions keep every byte', async () => {
  const [large, quoted] = [randomBytes(700_000), Buffer.from("it\\'s &quot;\r\n\xfc", 'latin1')];
  const { web } = await imported({
    'data/Home._pwp_data': '',
    'upload/a.bin': [large, day(4)],
    [`history/a.bin.${day(4)}`]: quoted,
    'upload/empty': '',
  });
  const [, first] = await web.history('files/a.bin');
  expect((await web.get('files/a.bin')).bytes.equals(large)).toBe(true);
  expect((await web.get(`files/a.bin?rev=${first}`)).bytes).toEqual(quoted);
  expect((await web.get('files/empty')).status).toBe(200);
});

test('a page and an upload of one name share out its revisions', async () => {
  const { web } = await imported({
    'data/todo.txt._pwp_data': ['page', day(3)],
    [`history/todo.txt.${day(3)}`]: 'old page',
    'upload/todo.txt': ['upload', day(5)],
    [`history/todo.txt.${day(5)}`]: 'old upload',
  });
  expect((await web.page('todo.txt', (await web.history('todo.txt'))[1])).text).toBe('old page');
  const [, first] = await web.history('files/todo.txt');
  expect((await web.get(`files/todo.txt?rev=${first}`)).text).toBe('old upload');
});

test('a save that changed nothing makes no commit, and is reported', async () => {
  const { repo, outcome } = await imported({
    'data/Home._pwp_data': 'same',
    [`history/Home.${day(2)}`]: 'same',
  });
  expect(repo.log()).toEqual(['Create Home']);
  expect(outcome.skipped.get('the same as the revision before it')).toEqual([
    'data/Home._pwp_data',
  ]);
});
