import fc from 'fast-check';
import { expect, test } from 'vitest';
import { path } from '../support/Client.js';
import { serve } from '../support/serve.js';

const awkward = [
  '/',
  '.',
  '..',
  ' ',
  '.git',
  'git~1',
  'files',
  'CON',
  '.md',
  '.pwp',
  '%',
  '%2F',
  '\\',
  '\0',
  '-',
  '\u0301',
  '\u200c',
  '\uf7a0',
  'İ',
  'a',
  'A',
];
const name = fc.string({
  unit: fc.oneof(
    { weight: 3, arbitrary: fc.constantFrom(...awkward) },
    fc.string({ unit: 'binary', minLength: 1, maxLength: 1 }),
  ),
  minLength: 1,
  maxLength: 5,
});

test('any name is refused with a reason, or makes a page that reads back and that git accepts', async () => {
  const { web, repo } = await serve({ 'Start.pwp': '' });
  const property = fc.asyncProperty(name, async (to) => {
    const { status, json } = await web.api('POST', 'copy/Start', { to });
    if (status !== 200) {
      return void expect([status, json.error.code].join(), to).toMatch(
        /^(400,bad_name|409,exists)$/,
      );
    }
    expect((await web.page(json.name)).name).toBe(to.normalize('NFC'));
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
  expect(repo.log().length).toBeGreaterThan(10);
  expect(repo.status).toBe('');
});

test('no name, in any route that reads, is an error of the server or a way out of the wiki', async () => {
  const { web, repo } = await serve({ 'a.pwp': '', 'files/a': '' });
  const routes = [
    'wiki',
    'wiki/files',
    'edit',
    'raw',
    'files',
    'history',
    'diff',
    'blame',
    'backlinks',
    'static',
    'api/pages',
  ];
  const query = fc.constantFrom('', `?rev=${repo.head}`, '?after=%00');
  const property = fc.asyncProperty(
    fc.constantFrom(...routes),
    name,
    query,
    async (route, start, rest) => {
      const { status, text } = await web.get(
        path(route, `${start}/config`.slice(0, start.length + (rest ? 0 : 7))) + rest,
      );
      expect(status).toBeLessThan(500);
      expect(text).not.toContain('repositoryformatversion');
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 400 });
});
