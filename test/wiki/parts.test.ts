import { expect, test } from 'vitest';
import { elements, formOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const pages = {
  md: 'Intro\r\n\r\n## One\r\n\r\n```\r\n## Not\r\n```\r\n\r\n### Deep\r\n\r\nx\r\n\r\nTwo\r\n---\r\n\r\nEnd',
  pwp: 'Intro\r\n\r\n== One\r\n\r\n!-\r\n== Not\r\n-!\r\n\r\n=== Deep\r\n\r\nx\r\n\r\n== Two\r\n\r\nEnd',
};

test.each(Object.entries(pages))(
  'one section of a %s page is edited alone',
  async (format, text) => {
    const { web, repo } = await serve({ [`A.${format}`]: text });
    const links = elements((await web.get('wiki/A')).text, 'a').filter(
      ({ attributes }) => attributes['aria-label'] === 'Edit this section',
    );
    expect(links.length).toBe(3);
    const form = formOf((await web.get(links[0].attributes.href)).text);
    expect(form.text).toMatch(/^(?:##|==) One\n[^]*Deep\n\nx$/);

    await web.save('A', (await web.page('A')).text.replace('Intro', 'New\n\nIntro'));
    await web.post('edit/A', { ...form, text: `${form.text}y\n` });
    expect(repo.read(`A.${format}`).toString()).toBe(`New\r\n\r\n${text.replace('x', 'xy')}`);

    const clash = formOf((await web.post('edit/A', { ...form, text: `${form.text}z` })).text);
    expect(clash.text).toMatch(/^New[^]*<<<<<<< your text\nxz\n[^]*End$/);
    expect(clash.base).toBe(repo.head);
    expect((await web.post('edit/A', { ...form, base: `${repo.head}:5-9999` })).status).toBe(400);
    expect((await web.page('A')).html).not.toContain('section=');
  },
);

const week = '## Mon\n\n- [ ] Call\n- [ ] Write\n\n## Tue\n\n- [ ] Call\n';

test.each([
  ['nothing', week, week.replace(/\[ \](?= Call\n$)/, '[x]')],
  ['a twin above', `## Sun\n\n- [ ] Call\n\n${week}`, undefined],
  ['other ticks', week.replace('[ ]', '[x]'), undefined],
  ['an item before it', week.replace('Tue\n\n', 'Tue\n\n- [ ] Read\n'), undefined],
])('a tick finds its task after a change of %s', async (_, now, wanted) => {
  const { web, repo } = await serve({ 'A.md': week });
  const base = repo.head;
  await web.save('A', now);
  for (let click = 0; click < 2; click++) {
    await web.api('POST', 'task/A', { base, task: 2, done: true });
  }
  expect(repo.read('A.md').toString()).toBe(wanted ?? now.replace(/\[ \](?= Call\n$)/, '[x]'));
  expect(repo.log().filter((subject) => subject === 'Tick a task in A').length).toBe(1);
});

test.each([
  ['gone', week.replace(/- \[ \] Call\n$/, '')],
  ['reworded', week.replace(/Call\n$/, 'Shout\n')],
  ['doubled', `${week}- [ ] Call\n`],
])('a tick on a task that is %s changes nothing', async (_, now) => {
  const { web, repo } = await serve({ 'A.md': week });
  const base = repo.head;
  await web.save('A', now);
  expect((await web.api('POST', 'task/A', { base, task: 2 })).status).toBe(409);
  expect(repo.read('A.md').toString()).toBe(now);
});

test('tasks are counted as they are shown, with those in footnotes last', async () => {
  const { web, repo } = await serve({ 'A.md': 'a[^1]\n\n[^1]: - [ ] foot\n\n- [ ] last\n' });
  await web.api('POST', 'task/A', { task: 0 });
  expect(repo.read('A.md').toString()).toContain('[ ] foot\n\n- [x] last');
});

test('without scripts a button ticks a task, and only the page’s own have one', async () => {
  const text = '{{include:B}}\n\n!-* {{todo}} no-!\n* {{done}} One\n** {{todo}} Two\n';
  const { web, repo } = await serve({ 'A.pwp': text, 'B.md': '- [ ] Other' });
  const buttons = elements((await web.get('wiki/A')).text, 'button').filter(
    ({ attributes }) => attributes.class === 'tick',
  );
  expect(buttons.length).toBe(2);
  const base = repo.head;
  for (const { attributes } of buttons) await web.post(attributes.formaction, { base });
  expect(repo.read('A.pwp').toString()).toBe(
    text.replace('{{done}} One', '{{todo}} One').replace('{{todo}} Two', '{{done}} Two'),
  );
});

test.each([
  ['Words', 'append', 'More', 'Words\n\nMore\n'],
  ['- a\n  on\n', 'append', '- b', '- a\n  on\n- b\n'],
  ['- a\n', 'append', 'More', '- a\n\nMore\n'],
  ['| a |\n| - |\n', 'append', '| b |', '| a |\n| - |\n| b |\n'],
  ['---\na: b\n---\nWords\n', 'prepend', 'More', '---\na: b\n---\nMore\n\nWords\n'],
  ['<!--(+)-->\nWords\n', 'insert', 'More', '<!--(+)-->\nMore\n\nWords\n'],
])('a quick edit of %j joins no paragraph', async (old, mode, text, wanted) => {
  const { web, repo } = await serve({ 'A.md': old });
  await web.api('POST', 'quickedit/A', { text, mode });
  expect(repo.read('A.md').toString()).toBe(wanted);
});

test('a task within emphasis is counted where it stands, and only a number on a page ticks', async () => {
  const text = '* +{{todo}} urgent+ {{todo}} later\n';
  const { web, repo } = await serve({ 'A.pwp': text, 'files/A': 'a' });
  for (const task of [true, [], ' ']) {
    expect((await web.api('POST', 'task/A', { task })).status).toBe(400);
  }
  expect((await web.api('POST', 'task/files/A', { task: 0 })).status).toBe(400);
  await web.api('POST', 'task/A', { task: 0 });
  expect(`${repo.read('A.pwp')}`).toBe(text.replace('todo', 'done'));
});
