import { expect, test } from 'vitest';
import type { Client } from '../support/Client.js';
import { elements, mainOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

async function written(web: Client, fields: Record<string, string>) {
  const { status, text } = await web.post('reports', {
    page: 'Report',
    mode: 'overwrite',
    ...fields,
  });
  expect(status, text).toBe(303);
  return (await web.page(fields.page ?? 'Report')).text.replace(
    /^<?!-- ?(?:end of )?report.*\n/gm,
    '',
  );
}

test('a simple report lists pages and uploads by name or by text', async () => {
  const { web } = await serve({
    'PlanB.pwp': '',
    'A plan.md': '',
    'C.pwp': 'a plan',
    'files/plan.png': '',
  });
  const byName = '* [[A_plan|A plan]]\n* [-{file|plan.png|plan.png}]\n* [[PlanB]]\n';
  expect(await written(web, { kind: 'names', q: 'lan' })).toBe(byName);
  expect(await written(web, { kind: 'search', q: 'plan', page: 'M', format: 'md' })).toContain(
    '- [[C]]\n',
  );
});

test.each(['names', 'contents', 'keywords', 'trail'])(
  'a report of the kind %s is shown in stretches, and written whole',
  async (kind) => {
    const fields = { names: '', contents: '', keywords: 'N', trail: 'Title:N:Teaser' }[kind]!;
    const names = ['Part1', 'Part2', 'Part3', 'Part4', 'Part10'];
    const { web } = await serve(
      Object.fromEntries(
        names.map((name, at) => [`${name}.pwp`, `%%part:${fields.replace('N', String(at))}%%`]),
      ),
    );
    const stretches: string[][] = [];
    for (let route = `reports?kind=${kind}&q=part&limit=2`; route;) {
      const links = elements(mainOf((await web.get(route)).text), 'a').map(
        ({ attributes }) => attributes,
      );
      stretches.push(links.flatMap(({ href }) => /^\/wiki\/(Part\d+)$/.exec(href)?.[1] ?? []));
      route = links.find(({ rel }) => rel === 'next')?.href.slice(1) ?? '';
    }
    expect(stretches.map(({ length }) => length)).toEqual([2, 2, 1]);
    expect(stretches.flat().toSorted()).toEqual(names.toSorted());
    const text = await written(web, { kind, q: 'part', limit: '2' });
    expect(text.match(/Part\d+/g)).toEqual(stretches.flat());
  },
);

test('a later stretch of an outline keeps its depth, and one past the end says so', async () => {
  const { web } = await serve({
    'A.pwp': '%%book%%',
    'B.pwp': '%%book:A:1%%',
    'C.pwp': '%%book:B:1%%',
  });
  const from = async (after: number) =>
    (await web.get(`reports?kind=contents&q=book&after=${after}`)).text;
  const items = elements(mainOf(await from(2)), 'li').map(({ text }) => text.replace(/[\s*]/g, ''));
  expect(items).toEqual(['……C', '…C', 'C']);
  expect(wordsOf(await from(3))).toContain('The report ends before this point. Write all of it');
});

test('a report creates, overwrites or appends', async () => {
  const { web } = await serve({ 'Alpha.pwp': '', 'Report.md': 'intro' });
  const report = { kind: 'names', q: 'alpha' };
  expect((await web.post('reports', { ...report, page: 'Report', mode: 'create' })).status).toBe(
    409,
  );
  expect(await written(web, { ...report, mode: 'append' })).toBe('intro\n\n- [[Alpha]]\n');
  expect((await web.post('reports', { q: 'none', page: 'Report', mode: 'overwrite' })).status).toBe(
    400,
  );
  expect(await written(web, report)).toBe('- [[Alpha]]\n');
});

test('the contents report builds an outline, and names what it cannot place', async () => {
  const markers = {
    One: '!--%%Book::0:Part one: begin%%--! %%book:Two:1:ignored%%',
    Two: '%%book:one:0:%%',
    B: '%%book:One:1:%%',
    A: '%%book:One:1:%%',
    AfterA: '%%book:A:0:%%',
    Deep: '%%book:A:1:%%',
    X: '%%book:Y:0:%%',
    Y: '%%book:X:0:%%',
    Lost: '%%book:Nowhere:1:%%',
    Bad: '%%book:One:2:%%',
    Open: '%%book:One:1',
    Other: '%%other::0:%%',
  };
  const { web } = await serve(
    Object.fromEntries(Object.entries(markers).map(([n, t]) => [`${n}.pwp`, t])),
  );
  expect(await written(web, { kind: 'contents', q: 'BOOK' })).toBe(
    '* [[One|!-Part one: begin-!]]\n** [[A]]\n*** [[Deep]]\n** [[AfterA]]\n** [[B]]\n* [[Two]]\n',
  );
  const shown = wordsOf((await web.get('reports?kind=contents&q=book')).text);
  for (const problem of [
    'X is in a cycle',
    'Y is in a cycle',
    'Lost is unreachable',
    'Bad has a malformed',
    'Open has a malformed',
  ]) {
    expect(shown).toContain(problem);
  }
});

test('the keyword index and the trail map sort their markers', async () => {
  const { web } = await serve({
    'A.pwp': '%%k:Zebra: apple%% %%t:Tenth:10:A +bold+ one: see%%',
    'B.pwp': '%%k:Apple:<b>%% %%t:Second:2:Plain%%',
    'C.pwp': '%%k%% %%t:Short%%',
  });
  expect(await written(web, { kind: 'keywords', q: 'k' })).toBe(
    ';!-<b>-!:[[B]]\n;apple:[[A]]\n;Apple:[[B]]\n;Zebra:[[A]]\n',
  );
  const [second, tenth] = [
    '== Second\n\nPlain\n\n[[B]]\n',
    '== Tenth\n\nA +bold+ one: see\n\n[[A]]\n',
  ];
  expect(await written(web, { kind: 'trail', q: 't' })).toBe(`${second}\n${tenth}`);
  expect(await written(web, { kind: 'trail', q: 't', descending: '1' })).toBe(
    `${tenth}\n${second}`,
  );
  expect(wordsOf((await web.get('reports?kind=trail&q=t')).text)).toContain(
    'C has a malformed marker',
  );
});

test.each(['pwp', 'md'])(
  'a report in a .%s page is refreshed, and the text round it stays',
  async (format) => {
    const { web, repo } = await serve({
      [`R.${format}`]: 'Above\r\n',
      'a--!b.pwp': '',
      'files/c.txt': '',
    });
    const reports = [
      { q: 'a--!', only: 'pages' },
      { q: '', only: 'uploads' },
    ];
    for (const report of reports) {
      await web.post('reports', { ...report, page: 'R', mode: 'append' });
    }
    await web.save('R', `${(await web.page('R')).text}\nBelow\n`);
    expect((await web.get('wiki/R')).text).toContain('action="/refresh/R"');
    expect((await web.post('refresh/R')).location).toBe('/wiki/R?arrival=unchanged');

    repo.commit({ 'a--!c.pwp': '', 'files/c.txt': null });
    expect((await web.post('refresh/R')).location).toBe('/wiki/R?arrival=refreshed');
    expect(wordsOf((await web.page('R')).html).replace(/ ?\*/g, '')).toBe(
      'Above a--!b a--!c Below',
    );
    expect(`${repo.read(`R.${format}`)}`).not.toMatch(/[^\r]\n/);

    await web.save('R', (await web.page('R')).text.replaceAll('end of', ''));
    expect((await web.api('POST', 'refresh/R', {})).json.error.message).toContain(
      'holds no report',
    );
  },
);

test('an empty name lists everything, and a keyword goes on over screens', async () => {
  const { web } = await serve({
    'A.pwp': '%%k:Key%%',
    'B.pwp': '%%k:Key%%',
    'C.pwp': '%%other:Key:Last%%',
    'files/d': '',
  });
  const shown = async (query: string) =>
    wordsOf(
      /class="prose preview">([^]*?)<\/div>/.exec((await web.get(`reports?${query}`)).text)![1],
    )
      .replace(/ ?\*/g, '')
      .replaceAll(' ,', ',');
  expect([await shown('q='), await shown('kind=search&q=&only=pages&descending=1')]).toEqual([
    'A B C d',
    'C B A',
  ]);
  const keywords = 'kind=keywords&q=&limit=2';
  expect([await shown(keywords), await shown(`${keywords}&after=2`)]).toEqual([
    'Key A, B',
    'Key C Last C',
  ]);
});

test.each([
  ['year=2021&month=1', '53|||||1|2|3', '4|25|26|27|28|29|30|31'],
  ['year=2024&month=12&format=md', '48|||||||1', '1|30|31|||||'],
  ['year=2024&month=2&firstWeekday=sunday', '5|||||1|2|3', '9|25|26|27|28|29||'],
])('the calendar for %s has ISO weeks', async (query, first, last) => {
  const { web } = await serve();
  const cells = elements((await web.get(`calendar?${query}`)).text, 'td').map(({ text }) => text);
  expect([cells.slice(0, 8).join('|'), cells.slice(-8).join('|')]).toEqual([first, last]);
});

test("a year's calendar is one commit, and skips the pages that exist", async () => {
  const { web, repo } = await serve({ 'Calendar/2027-03.md': 'mine' });
  expect((await web.post('calendar', { year: '2027' })).location).toBe('/wiki/Calendar/2027');
  await web.post('calendar', { year: '2027' });
  expect([(await web.names()).length, repo.log().length]).toEqual([13, 2]);
  expect((await web.page('Calendar/2027-03')).text).toBe('mine');
  expect(wordsOf((await web.get('wanted')).text)).toContain('Every link leads somewhere');
});

test("a calendar's pages are in the markup that the settings name", async () => {
  const { web, repo } = await serve({ 'A.pwp': '' }, { defaultFormat: 'md' });
  await web.post('calendar', { year: '2027' });
  expect(`${repo.read('Calendar/2027.md')}`).toContain('2027');
});
