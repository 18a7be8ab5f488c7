import { expect } from 'vitest';
import { test, visitSource as visit } from './browser.js';

test('typing that began before the script arrived goes on in its place', async () => {
  const { open, hold } = await visit({ 'A.pwp': 'first\nlast' });
  const tab = await open('wiki/A');
  const arrive = await hold('**/editor.js*');
  await tab.page.goto('edit/A', { waitUntil: 'commit' });
  await tab.page.locator('textarea').click();
  await tab.type(' Hello');
  arrive();
  await tab.holds('first\nlast Hello');
  await tab.type(' world');
  await tab.holds('first\nlast Hello world');
});

test.each([
  ['pwp', '[[Ro', 'ut]] x', '[[Team/Road_map|Road map]] x'],
  ['pwp', '[[Ro', '|my words]] x', '[[Team/Road_map|my words]] x'],
  ['pwp', '[[Ro', 'ut my words]] x', '[[Team/Road_map my words]] x'],
  ['pwp', '[[Ro', ' x [[B]]', '[[Team/Road_map|Road map]] x [[B]]'],
  ['md', '[[Ro', 'ut plan#Goals]] x', '[[Team/Road map#Goals]] x'],
  ['pwp', '{{Ro', 'ut}} x', '{{Road}} x'],
])('in %s, a completion between %s and %s leaves a whole link', async (format, start, end, all) => {
  const files = { [`A.${format}`]: start + end, 'Team/Road map.pwp': '' };
  const tab = await (await visit(files, { variables: { Road: 'A1' } })).open('edit/A');
  await tab.press(...Array.from(start, () => 'ArrowRight'), 'a');
  await tab.completions.filter({ hasText: 'Road' }).click();
  await tab.holds(all);
});

test('the toolbar keeps boxes and tags, and takes off a quote of two paragraphs', async () => {
  const tab = await (await visit({ 'A.md': '' })).open('edit/A');
  for (const [text, button, result] of [
    ['- [x] done', 'Numbered list', '1. [x] done'],
    ['- [x] a\n- b', 'Task list', '- [x] a\n- [ ] b'],
    ['> a\n>\n> b', 'Indent or quote', 'a\n\nb'],
    ['#todo call', 'Heading', '# #todo call'],
  ]) {
    await tab.write(text);
    await tab.press('Mod+a');
    await tab.button(button).click();
    await tab.holds(result);
  }
});

test('Ctrl-S saves on a keyboard in another script', async () => {
  const { open, repo } = await visit({ 'A.pwp': 'a' });
  const tab = await open('edit/A');
  await tab.write('да');
  await tab.editor.dispatchEvent('keydown', { key: 'ы', code: 'KeyS', ctrlKey: true });
  await tab.page.waitForURL('**/wiki/A');
  expect(repo.read('A.pwp').toString()).toBe('да');
});
