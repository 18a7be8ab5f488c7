import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { defaults } from '../../src/config/settings.js';
import { exportTo } from '../../src/publish/export-to.js';
import { Checkout } from '../support/Checkout.js';
import { tempDir, type Files } from '../support/folders.js';
import { elements, linksOf } from '../support/html.js';

async function exported(files: Files) {
  const [repo, site] = [Checkout.init(files), tempDir()];
  const again = () => exportTo(site, { ...defaults, repo: repo.dir });
  await again();
  return { repo, site, again, read: (path: string) => readFileSync(join(site, path), 'utf8') };
}

test('short names, includes, dot folders, folders and sidebars lead to files of the export', async () => {
  const { site, read, again } = await exported({
    'g/A.md': '![[B#Part]] [[.NET]] [list](../far/) ![](/.attachments/a.png)',
    'g/_Sidebar.md': '[[B]]',
    'far/deep/B.md': '# Part\n![[b.png]]\n# Other\n![[unused.png]]',
    'far/deep/b.png': 'b',
    '.NET.md': '',
    '.attachments/a.png': 'a',
  });
  const page = read('g/A.html');
  const pictures = elements(page, 'img').map(({ attributes }) => attributes.src);
  expect(pictures.slice(1)).toEqual(['../far/deep/b.png', '../_attachments/a.png']);
  expect(linksOf(page)).toEqual(
    expect.arrayContaining([
      '../far/deep/B.html#part',
      '../_NET.html',
      '../pages.html#folder%3Afar%2Fdeep',
      '../far/deep/B.html',
    ]),
  );
  expect(read('pages.html')).toContain('id="folder:far/deep"');
  await again();
  for (const path of ['_attachments/a.png', '_NET.html', 'far/deep/b.png']) {
    expect(existsSync(join(site, path)), path).toBe(true);
  }
});

test('titles and tags are published, but not those of what is kept back', async () => {
  const { read } = await exported({
    'A.md': '---\ntitle: Roses\nowner: secret\n---\n#garden/roses %% #secret %%',
    'B.pwp': '{{title: secret}}\n{{tags: secret}}\n!? Soon',
    'C.pwp': '! {{tags: secret}}',
  });
  expect(elements(read('A.html'), 'h1')[0].text).toBe('Roses');
  expect(elements(read('tags.html'), 'h2').map(({ text }) => text)).toEqual([
    '#garden',
    '#garden/roses',
  ]);
  expect(['A', 'B', 'C', 'pages', 'tags'].map((name) => read(`${name}.html`)).join()).not.toContain(
    'secret',
  );
});

test('an export has the scripts and the font only while a page needs them', async () => {
  const { site, repo, read, again } = await exported({
    'A.md': '$x$\n\n```mermaid\na\n```',
    'B.md': 'b',
  });
  const statics = () =>
    readdirSync(join(site, 'static'))
      .filter((name) => !name.startsWith('search'))
      .sort();
  expect(statics()).toEqual(expect.arrayContaining(['content.js', 'diagram.html', 'maths.woff2']));
  expect(['A', 'B'].map((name) => elements(read(`${name}.html`), 'script').length)).toEqual([1, 0]);
  repo.commit({ 'A.md': 'a' });
  await again();
  expect(statics()).toEqual(['icon.svg', 'wiki.css']);
});
