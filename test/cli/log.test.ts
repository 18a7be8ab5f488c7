import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { tempDir } from '../support/folders.js';
import { spawnServer } from '../support/cli.js';

test('requests that arrive together each get their answer and their line, while the server runs', async () => {
  const { web, log } = await spawnServer(['--repo', tempDir()]);
  const paths = Array.from({ length: 40 }, (_, at) => `/wiki/Missing${at}`);
  const answers = await Promise.all(paths.map((path) => web.get(path.slice(1))));
  expect(answers.map(({ text }) => /\/edit\/(Missing\d+)/.exec(text)?.[1])).toEqual(
    paths.map((path) => path.slice('/wiki/'.length)),
  );
  const logged = () => [...log().matchAll(/"path":"(.*?)"/g)].map(([, path]) => path).sort();
  await expect.poll(logged, { timeout: 10_000 }).toEqual(paths.toSorted());
});

test('the last lines before a crash are written', () => {
  const program = `
    const { createLog } = await import('${new URL('../../dist/support/log.js', import.meta.url)}');
    createLog('info').error('The last words');
    throw new Error('crash');`;
  const { stderr } = spawnSync(process.execPath, ['--input-type=module'], { input: program });
  expect(String(stderr)).toContain('"msg":"The last words"}\n');
});

test('settings that have no effect are warned of, and the wiki starts', async () => {
  const env = { PWP_ALLOWED_TAGS: '[kbd, Script]', PWP_INTERWIKI: '{file: /x/, wp: /y/}' };
  const { kill, log } = await spawnServer(['--repo', tempDir()], { env });
  await kill('SIGTERM');
  expect(log().match(/(?<="msg":").*(?="})/g)).toEqual([
    expect.stringContaining('allowedTags has <script>'),
    expect.stringContaining('interwiki.file has no effect'),
  ]);
});
