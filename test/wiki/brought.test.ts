import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { pwp, spawnServer } from '../support/cli.js';
import { elements, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

test("other tools' pages keep their endings through a save, a rename, a copy and the trash", async () => {
  const { web, repo } = await serve({
    'A.markdown': '*a*',
    'B.MDWN': 'b',
    'C.page': 'c',
    'D.MD': 'd',
    '.NET-Guide.md': 'e',
  });
  expect(await web.names()).toEqual(['.NET-Guide', 'A', 'B', 'C', 'D']);
  expect(await web.page('A')).toMatchObject({ format: 'md', html: '<p><em>a</em></p>\n' });
  await web.save('A', 'new');
  await web.api('POST', 'rename/B', { to: 'E' });
  await web.api('POST', 'copy/C', { to: 'F' });
  await web.api('POST', 'rename/.NET-Guide', { to: 'a/.NET' });
  await web.erase('D');
  await web.api('POST', 'restore/D');
  expect(repo.git('ls-files').split('\n')).toEqual([
    'A.markdown',
    'C.page',
    'D.MD',
    'E.MDWN',
    'F.page',
    'a/.NET.md',
  ]);
  expect((await web.get('raw/C.page')).headers.get('content-type')).toContain('text/plain');
  expect((await web.get('new')).text).toContain('value="md" selected');
});

test('two dot folders are served, and no other dot file', async () => {
  const served = ['.attachments/a.png', 'docs/.attachments/a.png', '.gitbook/assets/a.png'];
  const hidden = [
    '.github/a.png',
    '.obsidian/A.md',
    '.attachments/.env',
    '.gitbook/vars.yaml',
    '.DS_Store',
    '.Trash/A.md',
    '.draft.md',
    '.md',
  ];
  const { web } = await serve(
    Object.fromEntries([...served, ...hidden].map((path) => [path, 'x'])),
  );
  for (const path of [...served, ...hidden]) {
    expect((await web.get(`raw/${path}`)).status, path).toBe(served.includes(path) ? 200 : 404);
  }
  expect(await web.names()).toEqual([]);
});

test.each(['index.mdwn', 'Front Page.page'])('%s is a start page', async (path) => {
  const { web } = await serve({ [path]: 'Welcome', 'A.md': '' });
  expect(wordsOf((await web.get('')).text)).toContain('Welcome');
});

test("a folder's address shows its page, inside the nearest sidebar and footer", async () => {
  const { web } = await serve({
    '_Sidebar.md': 'top side',
    '_Footer.md': 'top foot',
    'a/_sidebar.md': 'own side [b](b)',
    'a/b/README.md': 'Inside',
    'C.md': '',
  });
  const frame = async (name: string) =>
    elements((await web.get(`wiki/${name}`)).text, 'aside').map(({ text }) => text.trim());
  expect(await frame('C')).toEqual(['top side', 'top foot']);
  expect(await frame('a/b')).toEqual(['own side b*', 'top foot']);
  await web.save('a/b/_Footer', 'own foot');
  expect(await frame('a/b')).toEqual(['own side b*', 'own foot']);
  expect(wordsOf((await web.get('orphans')).text)).not.toMatch(/_side|_foot/i);
});

test('a name that its tool encoded is a title, and both spellings are addresses', async () => {
  const { web } = await serve({
    'Two%2Dfactor-login.md': '',
    'Caf%C3%A9.md': '',
    'May+talk.-.md': '',
    'C++.md': '',
  });
  for (const [name, title] of Object.entries({
    'Two%2Dfactor-login': 'Two-factor login',
    'Caf%C3%A9': 'Café',
    'May+talk.-': 'May talk',
    'C++': 'C++',
  })) {
    expect(await web.page(name)).toMatchObject({ name, title });
    expect((await web.page(title)).name).toBe(name);
    expect((await web.json(`names?q=${encodeURIComponent(title)}`)).names[0]).toBe(name);
  }
});

test('files in markups that we do not read are counted at the start and on the status page', async () => {
  const repo = Checkout.init({ 'a.rst': '', 'b/c.RST': '', 'd.adoc': '', 'files/e.org': '' });
  const server = await spawnServer(['--repo', repo.dir]);
  const line =
    '3 files are in a markup that this wiki does not read, and are not shown as pages: 2 .rst, 1 .adoc.';
  expect(wordsOf((await server.web.get('status')).text)).toContain(line);
  await expect.poll(() => server.log()).toContain(line);
});

test('check names ambiguous links, addresses that nothing answers, and what is not supported', async () => {
  const repo = Checkout.init({
    'A.md': '[[X#Late winter]] [[T]]\n[a](/gone) [b](/recent)\n[[!map]]\n\n```plantuml\n```',
    'a/X.md': '# Late winter',
    'b/X.md': '---\ntitle: T\n---\n',
  });
  expect((await pwp(['check'], { cwd: repo.dir })).out).toBe(
    `A.md:1: ambiguous link: "X" leads to "a/X", but could mean "b/X"
A.md:2: broken link: there is no page "gone"
A.md:3: not supported: the directive [[!map]]
A.md:5: not supported: a plantuml block
`,
  );
});
