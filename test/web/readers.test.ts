// Parts of a view are kept between requests. Nobody may get what was made for someone else.
import { expect, test } from 'vitest';
import { basic, usersFile } from '../support/accounts.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { serve } from '../support/serve.js';

test('a cached page offers each reader what they may do, and says "Saved" only to its editor', async () => {
  const access = { read: 'anyone', write: 'users' } as const;
  const { web } = await serve({ 'A.pwp': 'a' }, { access, usersFile: await usersFile() });
  const editor = basic(web, 'editor');
  const seen = async (client: typeof web, route: string) => {
    const { text } = await client.get(route);
    return ['href="/edit/A"', 'Saved.', '<span>editor</span>'].map((part) => text.includes(part));
  };
  for (let round = 0; round < 2; round++) {
    expect(await seen(editor, 'wiki/A?merged=true')).toEqual([true, true, true]);
    expect(await seen(web, 'wiki/A')).toEqual([false, false, false]);
    expect(await seen(editor, 'wiki/A')).toEqual([true, false, true]);
  }
});

test('a replaced part of a page is rendered for each request', async () => {
  const templates = writeFiles(tempDir(), { 'parts/subject.njk': 'Hello, {{ user.name }}!' });
  const { web } = await serve({ 'A.pwp': 'a' }, { templates, usersFile: await usersFile() });
  for (const name of ['editor', 'admin']) {
    expect((await basic(web, name).get('wiki/A')).text).toContain(`Hello, ${name}!`);
  }
});
