import { join } from 'node:path';
import { expect, test } from 'vitest';
import { formOf, wordsOf } from '../support/html.js';
import { lock } from '../support/locked.js';
import { serve } from '../support/serve.js';

test('a save into an unwritable folder names it, commits nothing, and hands the text back', async ({
  skip,
}) => {
  const { web, repo } = await serve({ 'Team/A.pwp': 'a' });
  const unlock = lock(join(repo.dir, 'Team'), skip);
  for (const [name, base] of [
    ['Team/A', repo.head],
    ['Team/New/B', ''],
  ]) {
    const { status, text } = await web.post(`edit/${name}`, { text: 'typed', base });
    expect([status, formOf(text).text]).toEqual([500, 'typed']);
    expect(wordsOf(text)).toContain(`may not write in the wiki's folder "Team/"`);
  }
  expect((await web.erase('Team/A')).json.error.code).toBe('bad_repository');
  expect([repo.log(), repo.status]).toEqual([['First'], '']);

  await web.save('Elsewhere', 'e');
  unlock();
  await web.save('Team/A', 'typed');
  expect([`${repo.read('Team/A.pwp')}`, repo.status]).toEqual(['typed', '']);
});

test.for(['.git/objects', '.git/refs'])(
  'a save that cannot write in %s says so',
  async (folder, { skip }) => {
    const { web, repo } = await serve({ 'A.pwp': 'a' });
    const unlock = lock(join(repo.dir, folder), skip);
    const { error } = (await web.put('B', { text: 'typed' })).json;
    expect(error.code).toBe('bad_repository');
    expect(error.message).toContain('may not write in its .git folder');
    unlock();
    await web.save('B', 'typed');
  },
);
