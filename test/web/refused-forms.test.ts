import { expect, test } from 'vitest';
import { session, usersFile } from '../support/accounts.js';
import { elements, formOf, mainOf } from '../support/html.js';
import { serve } from '../support/serve.js';
import { serveTeam } from '../support/team.js';

test('a multipart save is handed back after a 401, and can be sent again', async () => {
  const { web, repo } = await serve(
    { 'A.pwp': 'a' },
    { access: { read: 'users' }, usersFile: await usersFile() },
  );
  const typed = { text: '\nGrüße </textarea>\n', base: repo.head, summary: 'Why' };
  const body = new FormData();
  for (const [key, value] of Object.entries(typed)) body.set(key, value);
  const { status, text } = await web.request('edit/A', { method: 'POST', body });
  expect([status, formOf(text), repo.log()]).toEqual([401, typed, ['First']]);

  const browser = web.with(await session(web, 'editor'));
  await browser.post(elements(text, 'form').at(-1)!.attributes.action, formOf(text));
  expect([repo.log()[0], `${repo.read('A.pwp')}`]).toEqual(['Why', typed.text]);
});

test('a new page keeps its title and folder across a login', async () => {
  const { web, browser, repo } = await serveTeam({ 'A/B.md': '' });
  const refused = await web.post('new', {
    newTitle: 'My plan',
    folder: 'A',
    newName: '',
    format: 'md',
    text: 'hello',
  });
  await (await browser('eve')).post('new', formOf(mainOf(refused.text)));
  expect(`${repo.read('A/My plan.md')}`).toContain('hello');
});
