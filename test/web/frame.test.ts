import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { spawnServer } from '../support/cli.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { elements, wordsOf } from '../support/html.js';
import { serve } from '../support/serve.js';

test('settings shape the page frame', async () => {
  const own = writeFiles(tempDir(), { 'me.svg': '<svg/>', 'me.css': 'p{}' });
  const { web } = await serve(
    { 'A.pwp': 'abc' },
    {
      language: 'de',
      description: 'About',
      footer: 'Ours <b>',
      pageInfo: true,
      logo: join(own, 'me.svg'),
      stylesheet: join(own, 'me.css'),
    },
  );
  const { text } = await web.get('wiki/A');
  expect(elements(text, 'html')[0].attributes.lang).toBe('de');
  expect(elements(text, 'meta').at(-1)!.attributes.content).toBe('About');
  expect(elements(text, 'footer')[0].text).toContain('Ours <b>');
  expect(wordsOf(text)).toMatch(/Created on .* 3 bytes/);
  expect((await web.get(elements(text, 'img')[0].attributes.src)).text).toBe('<svg/>');
  expect((await web.get(elements(text, 'link')[1].attributes.href)).text).toBe('p{}');
});

test('a folder of templates overrides the built-in ones, and a wrong one stops the start', async () => {
  const templates = writeFiles(tempDir(), {
    'layout.njk': 'Mine {% block content %}{% endblock %}',
  });
  expect((await (await serve({ 'A.pwp': 'abc' }, { templates })).web.get('wiki/A')).text).toMatch(
    /^Mine .*abc/s,
  );
  writeFiles(templates, { 'views/page.njk': '\n{% if %}' });
  await expect(serve({}, { templates })).rejects.toThrow(/page\.njk.*Line 2/s);
  await expect(serve({}, { logo: join(templates, 'none.png') })).rejects.toThrow('logo names');
});

test('only --debug ends a page with its steps, its cache use, and what was recorded', async () => {
  const repo = Checkout.init({ 'A.pwp': 'a' });
  const footer = '{{ logMsg("Hello <b>", "mine.njk", 7) }}{{ introspect([name], "Shown") }}';
  const env = {
    PWP_TEMPLATES: writeFiles(tempDir(), { 'views/page.njk': `${footer}</body>` }),
    PWP_DEBUG: '1',
  };
  const debugged = await spawnServer(['--repo', repo.dir, '--debug'], { env });
  const report = async (route: string) =>
    elements((await debugged.web.get(route)).text, 'aside').at(-1)!.text;
  expect(await report('wiki/A')).toMatch(
    /access.*verify.* ms.*service.*layout.*cachemiss.*mine\.njk:7Hello <b>.*Shown\s*\[ 'A' \]/s,
  );
  expect(await report('wiki/A')).toContain('cachehit');
  expect(await report('wiki/A?rev=x')).toContain('error (400)');

  const plain = await spawnServer(['--repo', repo.dir], { env });
  expect((await plain.web.get('wiki/A?debug=1', { cookie: 'debug=1' })).text).toBe('</body>');
});
