import { expect } from 'vitest';
import { test, visit } from './browser.js';
import type { Tab } from './Tab.js';

const files = {
  'Alpha.md': 'See [[Road map]].',
  'Team.pwp': 'The team',
  'Team/Road map.md': `Plans first.\n\n${'Filler.\n\n'.repeat(80)}## Animals\n\nA walrus.`,
  'Zoo/Keys.pwp': 'Keys',
};

const rowsOf = ({ page }: Tab) =>
  page.locator('.tree li > a:not(.twist):visible').allTextContents();
const focusOf = ({ page }: Tab) => page.locator(':focus').textContent();
const arriving = (tab: Tab, key: string) =>
  Promise.all([tab.page.waitForEvent('load'), tab.press(key)]);

test('the keyboard walks the tree, and opens its branches in place', async () => {
  const tab = await (await visit(files)).open('wiki/Alpha');
  await tab.page.locator('.tree [aria-current]').focus();
  await tab.press('ArrowDown', 'ArrowRight');
  await expect.poll(() => rowsOf(tab)).toEqual(['Alpha', 'Team', 'Road map', 'Zoo']);
  await tab.press('ArrowRight', 'ArrowLeft', 'ArrowLeft');
  expect([await focusOf(tab), await rowsOf(tab)]).toEqual(['Team', ['Alpha', 'Team', 'Zoo']]);
  await tab.press('End', 'Enter');
  await tab.shows('.tree a', 'Keys');
  await tab.press('ArrowDown');
  await arriving(tab, 'Enter');
  await tab.shows('article', 'Keys');
});

test('a large folder grows by stretches, in both directions', async () => {
  const names = Array.from({ length: 180 }, (_, at) => `Day ${at}`);
  const { open } = await visit(Object.fromEntries(names.map((name) => [`${name}.pwp`, ''])));
  const tab = await open('wiki/Day 100');
  for (const gap of ['75 earlier', '25 earlier', '55 more', '5 more']) await tab.link(gap).click();
  await expect.poll(() => rowsOf(tab)).toEqual(names);
});

test('a drag in the tree moves a folder, after a question', async () => {
  const { open, web, refusals } = await visit({ ...files, 'Alpha/Team.pwp': '' });
  refusals.push(409);
  const tab = await open('wiki/Alpha');
  const row = (name: string) =>
    tab.page.locator('.tree > ul > li').getByRole('link', { name, exact: true }).last();
  await row('Team').dragTo(row('Alpha'));
  await tab.button('Move').click();
  await tab.shows('dialog [role=alert]', 'Alpha/Team');
  await tab.button('Cancel').click();
  await row('Team').dragTo(row('Zoo'));
  await tab.submit('Move');
  await tab.shows('.crumbs', 'Zoo');
  expect(await web.names()).toContain('Zoo/Team/Road map');
});

test('Ctrl-K leads to pages read lately, names, sections and actions', async () => {
  const tab = await (await visit(files)).open('wiki/Team');
  const go = async (typed: string) => {
    await tab.press('Mod+k');
    await tab.type(typed);
    await arriving(tab, 'Enter');
    return tab.page.url().replace(/.*\/docs\//, '');
  };
  expect(await go('alp')).toBe('wiki/Alpha');
  expect(await go('')).toBe('wiki/Team');
  expect(await go('walrus')).toBe('wiki/Team/Road%20map?mark=walrus#animals');
  await tab.shows('article mark', 'walrus');
  expect(await go('edit')).toBe('edit/Team/Road%20map');
  await tab.editor.focus();
  await tab.press('Mod+k');
  expect(await tab.page.locator('.switcher').count()).toBe(0);
});

test.each([true, false])('on a phone the tree is a drawer (scripts: %s)', async (withScripts) => {
  const phone = { viewport: { width: 360, height: 720 }, javaScriptEnabled: withScripts };
  const { open } = await visit({ ...files, '_Sidebar.pwp': '[[Keys]]' }, {}, phone);
  const tab = await open('wiki/Alpha');
  expect(await rowsOf(tab)).toEqual([]);
  await tab.button('Pages and menu').click();
  expect(await rowsOf(tab)).toEqual(['Alpha', 'Team', 'Zoo']);
  await tab.follow('Keys');
  await tab.shows('article', 'Keys');
});
