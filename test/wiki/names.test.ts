import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { path } from '../support/Client.js';
import { elements, formOf, linksOf, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

const odd = ['Employés', 'C++', 'a b', 'a+b', '50%off', 'a%20b', '5.0.0', "Bob's", 'Systemd'];
odd.push('-rf', '__proto__', 'a&b=c', '日本語/ページ', 'constructor', 'files', 'x.md', '{{a}}');

test('each odd name is its own page, which view, edit, history and diff reach', async () => {
  const { web, repo } = await serve();
  for (const name of odd) {
    expect((await web.post(path('edit', name), { text: `one ${name}` })).status).toBe(303);
    const form = formOf((await web.get(path('edit', name))).text);
    const saved = await web.post(path('edit', name), { ...form, text: `two ${name}` });
    expect(saved.location).toBe(`/${path('wiki', name)}`);
  }
  for (const name of odd) {
    expect(await web.page(name)).toMatchObject({ name, text: `two ${name}` });
    expect(elements((await web.get(path('wiki', name))).text, 'title')[0].text).toContain(name);
    expect(wordsOf((await web.get(path('history', name))).text)).toContain(`Edit ${name}`);
    const diff = (await web.get(path('diff', name))).text;
    expect(elements(diff, 'ins').map(({ text }) => text)).toEqual(['two']);
    expect(repo.read(`${name}.pwp`).toString()).toBe(`two ${name}`);
  }
  expect((await web.names()).sort()).toEqual(odd.toSorted());
  expect(repo.status).toBe('');
});

test('an unfit new name is refused with the reason, and the typed text comes back', async () => {
  const { web, repo } = await serve({ 'Notes.pwp': 'x', 'Team/Plan.pwp': 'x' });
  const reasons = {
    'Why?': 'holds ?',
    'C#': 'holds #',
    'CI: notes': 'holds :',
    'a\\b': 'holds \\',
    'a[1]': 'holds [',
    'tab\there': 'control character',
    'nul\0': 'control character',
    '.git/config': 'starts with a dot',
    'a/../../b': 'starts with a dot',
    '\u200c.git/x': 'starts with a dot',
    'git~1/x': 'short name',
    'end.': 'ends in a dot or space',
    'a /b': 'ends in a dot or space',
    'a//b': 'slash',
    '/etc/passwd': 'slash',
    CON: 'device',
    'x/lpt1.txt': 'device',
    ['é'.repeat(101)]: '202 bytes',
    'files/x': 'kept for uploads',
    'Files/x': 'kept for uploads',
    notes: 'only in case from the page "Notes"',
    'team/Other': 'only in case from "Team"',
    'Notes.pwp/x': 'is a file',
  };
  for (const [newName, reason] of Object.entries(reasons)) {
    const answer = await web.post('new', { newName, text: 'typed <text>' });
    expect([400, 409], newName).toContain(answer.status);
    expect(wordsOf(answer.text)).toContain(reason);
    expect(formOf(answer.text).text).toBe('typed <text>');
  }
  expect((await web.put('Why?', { text: '' })).json.error.code).toBe('bad_name');
  expect(repo.log()).toEqual(['First']);
});

test('the editor takes an unfit name for a title, and a form with a whole name can change it', async () => {
  const { web } = await serve();
  const opened = await web.get(path('edit', 'Why?'));
  expect(formOf(opened.text)).toMatchObject({ newTitle: 'Why?', newName: 'Why' });
  const saved = await web.post(path('edit', 'Why?'), { newName: 'Why', text: 'x', format: 'md' });
  expect(saved.location).toBe('/wiki/Why');
  expect((await web.page('Why')).format).toBe('md');
});

describe('names that came by git', () => {
  test('they list, open and edit, even those that we would refuse', async () => {
    const names = ['C#', 'CI: notes', 'Why?', 'back\\slash', 'line\nbreak', 'quote"s', 'x'];
    const { web, repo } = await serve(Object.fromEntries(names.map((n) => [`${n}.md`, 'old\n'])));
    const listed = linksOf((await web.get('pages')).text);
    for (const name of names) {
      expect(listed).toContain(`/${path('wiki', name)}`);
      const form = formOf((await web.get(path('edit', name))).text);
      expect((await web.post(path('edit', name), { ...form, text: 'new\n' })).status).toBe(303);
      expect(repo.git('show', '--format=', '--numstat').split('\n')).toHaveLength(1);
      expect(repo.read(`${name}.md`).toString()).toBe('new\n');
    }
    expect(repo.status).toBe('');
  });

  test('a Latin-1 name keeps its bytes through a save elsewhere, and can be edited', async () => {
    const repo = Checkout.init();
    writeFileSync(Buffer.from(join(repo.dir, 'caf\xe9.pwp'), 'latin1'), 'old');
    repo.commit();
    const files = () => repo.git('-c', 'core.quotePath=true', 'ls-files');
    const { web } = await serve(repo);
    await web.save('Other', 'x');
    await web.save('café', 'new');
    expect(files()).toBe('Other.pwp\n"caf\\351.pwp"');
    expect((await web.page('café')).text).toBe('new');
    expect(repo.status).toBe('');
  });

  test('a decomposed name and its composed form are one page', async () => {
    const { web, repo } = await serve({
      'Cafe\u0301.pwp': 'old',
      'E\u0301te\u0301/A.pwp': '[[Café]]',
    });
    expect((await web.page('Été/A')).html).toContain('href="/wiki/Caf%C3%A9"');
    await web.save('Café', 'new');
    await web.save('Été/B', 'beside A');
    expect(repo.git('ls-files').split('\n')).toEqual([
      'Cafe\u0301.pwp',
      'E\u0301te\u0301/A.pwp',
      'E\u0301te\u0301/B.pwp',
    ]);
    expect(repo.read('Cafe\u0301.pwp').toString()).toBe('new');
  });

  test('twins by case, and by markup, all stay reachable', async () => {
    const files = { 'Notes.pwp': 'upper', 'notes.pwp': 'lower', 'notes.md': 'markdown' };
    const { web, repo } = await serve(files);
    expect(await web.names()).toEqual(['Notes', 'notes.md', 'notes']);
    for (const name of await web.names()) await web.save(name, `${(await web.page(name)).text}!`);
    for (const [file, text] of Object.entries(files)) expect(`${repo.read(file)}`).toBe(`${text}!`);
  });

  test('symlinks, submodules and dot files are neither served nor replaced', async () => {
    const repo = Checkout.init({
      '.secret.pwp': 'hidden',
      '.hidden/A.pwp': 'hidden',
      'A.pwp': 'a',
    });
    symlinkSync('.git/config', join(repo.dir, 'Link.pwp'));
    symlinkSync('.git', join(repo.dir, 'Door'));
    repo.commit();
    repo.git('update-index', '--add', '--cacheinfo', `160000,${repo.head},Module`);
    repo.git('commit', '-qm', 'Add a submodule');
    repo.git('checkout', '--', 'Module');
    const before = repo.git('ls-tree', 'HEAD');
    const { web } = await serve(repo);

    expect(await web.names()).toEqual(['A']);
    for (const route of ['wiki/Link', 'raw/Link.pwp', 'raw/Door/config', 'raw/.secret.pwp']) {
      expect((await web.get(route)).status, route).toBe(404);
      expect((await web.get(`${route}?rev=${repo.head}`)).status, route).toBe(404);
    }
    for (const name of ['Link', 'Door/hooks/x', 'Module/Page']) {
      expect((await web.put(name, { text: 'x' })).status, name).toBe(409);
    }
    await web.save('Z', 'z');
    expect(repo.git('ls-tree', 'HEAD')).toContain(before);
    expect(repo.status).toBe('');
  });
});

test('addresses resolve loosely, and writes do not', async () => {
  const { web } = await serve({ 'Getting-Started.md': 'text' });
  for (const name of ['getting started', 'Getting_Started', 'Getting-Started.md']) {
    expect((await web.page(name)).name).toBe('Getting-Started');
  }
  expect((await web.erase('getting started')).status).toBe(404);
  expect(wordsOf((await web.get('edit/Getting_Started')).text)).toContain(
    'lead to Getting-Started',
  );
  expect((await web.put('Getting Started', { text: 'another' })).status).toBe(201);
  expect((await web.page('Getting-Started')).text).toBe('text');
});
