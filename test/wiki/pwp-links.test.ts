import { expect, test } from 'vitest';
import { elements } from '../support/html.js';
import { serve } from '../support/serve.js';

const linksIn = (html: string) =>
  elements(html, 'a').map(({ attributes, text }) => `${attributes.href} ${text}`);

test('a name with spaces is a page, unless its first word is one', async () => {
  const text = '[[Meeting notes]] [[Meeting notes#Top|the top]] [[Other notes]]';
  const { web } = await serve({ 'A.pwp': text, 'Meeting notes.pwp': '', 'B.pwp': '' });
  const expected = [
    '/wiki/Meeting%20notes Meeting notes',
    '/wiki/Meeting%20notes#Top the top',
    '/edit/Other notes?',
  ];
  expect(linksIn((await web.page('A')).html)).toEqual(expected);
  expect((await web.json('backlinks/Meeting notes')).pages).toEqual([{ name: 'A' }]);
  await web.save('Meeting', '');
  expect(linksIn((await web.page('A')).html)[0]).toBe('/wiki/Meeting notes');
  await web.erase('Meeting');

  await web.api('POST', 'rename/B', { to: 'Meeting' });
  expect((await web.page('A')).text).toBe(
    '[[Meeting_notes]] [[Meeting_notes#Top|the top]] [[Other notes]]',
  );
});

test('an InterWiki link that leads to an upload is a link to it, also for a rename', async () => {
  const files = { 'A.pwp': '[{pics|a.gif}] [{.|upload/a.gif}] [{wp|a.gif}]', 'files/a.gif': '' };
  const { web, wiki } = await serve({ ...files, 'B.pwp': '[w:pics:a.gif]' });
  wiki.store.reconfigure({ ...wiki.settings, interwiki: { pics: 'upload/', wp: 'http://a.org/' } });
  expect((await web.json('backlinks/files/a.gif')).pages).toHaveLength(2);
  await web.api('POST', 'rename/files/a.gif', { to: 'b c.gif' });
  const { text, html } = await web.page('A');
  expect(text).toBe('[{pics|b%20c.gif}] [{.|upload/b%20c.gif}] [{wp|a.gif}]');
  expect(elements(html, 'img').map(({ attributes }) => attributes.src)).toEqual([
    '/files/b%20c.gif',
    '/files/b%20c.gif',
    'http://a.org/a.gif',
  ]);
});
