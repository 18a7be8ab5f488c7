import { expect, test } from 'vitest';
import { serve } from '../support/serve.js';

const names = Array.from({ length: 40 }, (_, at) => `Folder${at % 3}/Page ${at}`);

test('saves that wait together share a move of the branch, and each is its own commit', async () => {
  const { web, repo } = await serve(
    Object.fromEntries(names.slice(20).map((name) => [`${name}.pwp`, 'old'])),
  );
  const base = repo.head;
  const answers = await Promise.all(
    names.map((name, at) => web.put(name, { text: name, base: at < 20 ? undefined : base })),
  );
  for (const [at, { json }] of answers.entries()) {
    expect(repo.git('show', '--format=', '--name-only', json.revision)).toBe(`${names[at]}.pwp`);
    expect(await web.page(names[at])).toMatchObject({ text: names[at], revision: json.revision });
  }
  expect([repo.log().length, repo.status]).toEqual([41, '']);
  expect(repo.git('reflog').split('\n').length).toBeLessThan(30);
});

test('among them, one that is refused holds up no other, and twins are still refused', async () => {
  const { web, repo } = await serve({ 'Dirty.pwp': 'old' });
  const base = repo.head;
  repo.write({ 'Dirty.pwp': 'uncommitted' });
  const twins = [
    ['Twin', 'TWIN'],
    ['Case/A', 'CASE/B'],
    ['File', 'File.pwp/Inner'],
  ];
  const put = async (name: string, more = {}) =>
    (await web.put(name, { text: 'new', ...more })).status;
  const [others, dirty, pairs] = await Promise.all([
    Promise.all(names.slice(0, 8).map((name) => put(name))),
    put('Dirty', { base }),
    Promise.all(twins.map((pair) => Promise.all(pair.map((name) => put(name))))),
  ]);
  expect([others, dirty]).toEqual([Array(8).fill(201), 409]);
  expect(pairs.map((pair) => pair.filter((status) => status === 201).length)).toEqual([1, 1, 1]);
  expect(repo.status).toBe(' M Dirty.pwp');
});
