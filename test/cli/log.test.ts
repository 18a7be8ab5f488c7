import { spawnSync } from 'node:child_process';
import { existsSync, openSync } from 'node:fs';
import { expect, test } from 'vitest';
import { spawnServer } from '../support/cli.js';
import { tempDir } from '../support/folders.js';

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

function runWithLog(program: string, stderr: 'pipe' | number = 'pipe') {
  const module = new URL('../../dist/support/log.js', import.meta.url);
  return spawnSync(process.execPath, ['--input-type=module'], {
    input: `const log = (await import('${module}')).createLog('info'); ${program}`,
    stdio: ['pipe', 'pipe', stderr],
    encoding: 'utf8',
    timeout: 20_000,
    killSignal: 'SIGKILL',
  });
}

test('the last lines before a crash are written', () => {
  const { stderr } = runWithLog(`log.error('The last words'); throw new Error('crash');`);
  expect(stderr).toContain('"msg":"The last words"}\n');
});

test.runIf(existsSync('/dev/full'))(
  'a log on a full disk stops neither the work nor its end',
  () => {
    const program = `
    for (const step of 'abc') {
      log.info(step);
      await new Promise((resolve) => setTimeout(resolve, 100));
      process.stdout.write(step);
    }`;
    expect(runWithLog(program, openSync('/dev/full', 'w'))).toMatchObject({
      status: 0,
      stdout: 'abc',
    });
  },
);

test('a log that nobody reads stops neither the server nor its end', async () => {
  const { web, stderr, kill } = await spawnServer(['--repo', tempDir()]);
  stderr.pause();
  for (let at = 0; at < 100; at++) expect((await web.get('x'.repeat(10_000))).status).toBe(404);
  expect(await kill('SIGTERM')).toBe(0);
});

test('settings that have no effect are warned of, and the wiki starts', async () => {
  const env = { PWP_ALLOWED_TAGS: '[kbd, Script]', PWP_INTERWIKI: '{file: /x/, wp: /y/}' };
  const { kill, log } = await spawnServer(['--repo', tempDir()], { env });
  await kill('SIGTERM');
  expect(log().match(/(?<="msg":").*(?="})/g)).toEqual([
    expect.stringContaining('allowedTags has <script>'),
    expect.stringContaining('interwiki.file has no effect'),
    expect.stringContaining('To make the first admin'),
  ]);
});
