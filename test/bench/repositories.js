// What attributes, LFS and a sub-folder cost.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { promisify } from 'node:util';
import { ask, median, peakMemory, percentile, report, timed } from './measure.js';
import { editing, otherVersion } from './ours.js';
import { startOurs } from './servers.js';
import { StandardWiki } from './standard-wiki.js';

const identity = ['-c', 'user.name=Benchmark', '-c', 'user.email=bench@example.com'];
const git = (cwd, ...args) =>
  promisify(execFile)('git', [...identity, ...args], { cwd, maxBuffer: 2 ** 28 });

async function commitRules(repo, rules) {
  writeFileSync(join(repo, '.gitattributes'), rules);
  await git(repo, 'add', '.gitattributes');
  await git(repo, 'commit', '-qm', 'Add attributes');
}

/** A save, beside one by the built checkout that BENCH_AGAINST names. */
export async function attributes({ scratch, copy }, { standard: wiki }) {
  const other = otherVersion();
  const sides = [];
  for (const { program, rules } of [other, {}, { rules: '* text=auto\n' }]) {
    const repo = await copy(wiki);
    if (rules) await commitRules(repo, rules);
    sides.push({ server: await startOurs(scratch(), repo, { program }), times: [] });
  }
  for (let turn = 0; turn < 201; turn++) {
    for (const { server, times } of sides) times.push(await timed(await editing(server, wiki)));
  }
  const [before, plain, auto] = sides.map(({ times }) => percentile(times, 50));
  report('Save, ms', other.name, 'this', 'ratio');
  report('  without attributes', before, plain, plain / before);
  report('  with * text=auto, against the other without', before, auto, auto / before);
  for (const { server } of sides) await server.stop();
}

/** A file of 1 GiB goes in and out, by HTTP and with the git-lfs client. */
export async function lfs({ scratch }) {
  const [repo, clone, big] = [scratch(), scratch(), join(scratch(), 'big')];
  await git(repo, 'init', '-qb', 'main');
  await git(repo, 'lfs', 'install', '--local');
  await commitRules(repo, '*.bin filter=lfs -text\n');
  const fill = (file) => execFileSync('sh', ['-c', 'head -c 1G /dev/urandom >"$0"', file]);
  const env = { PWP_LIMITS_UPLOAD_MIB: '2048', PWP_LIMITS_PUSH_MIB: '2048' };
  const server = await startOurs(scratch(), repo, { env });
  const step = async (label, task) =>
    report(`  ${label}`, await timed(task), peakMemory(server.child.pid));

  report('1 GiB in LFS', 'ms', 'peak MB');
  fill(big);
  await step('upload', async () => {
    const options = { method: 'PUT', body: createReadStream(big), duplex: 'half' };
    const answer = await fetch(`${server.url}api/files/a.bin`, options);
    if (!answer.ok) throw new Error(await answer.text());
  });
  await step('download', () => ask(`${server.url}files/a.bin`, { keep: false }));
  await git(clone, 'init', '-qb', 'main');
  await git(clone, 'lfs', 'install', '--local');
  await git(clone, 'remote', 'add', 'origin', `${server.url}wiki.git`);
  await step('git pull', () => git(clone, 'pull', '-q', 'origin', 'main'));
  fill(join(clone, 'files/a.bin'));
  await git(clone, 'commit', '-qam', 'Replace the file');
  await step('git push', () => git(clone, 'push', '-q', 'origin', 'main'));
  await server.stop();
}

/** The first start of a wiki of 1,000 pages and commits: alone, and amid 50,000 commits of code. */
export async function subFolder({ scratch }) {
  const [alone, project] = [scratch(), scratch()];
  await build(alone, '', 0);
  await build(project, 'docs/', 50);
  const firstStart = (repo, folder) =>
    median(
      5,
      (started) => started(),
      async () => {
        await promisify(execFile)('rm', ['-rf', join(repo, '.git/pwp')]);
        return async () => (await startOurs(scratch(), join(repo, folder))).stop();
      },
    );
  const own = await firstStart(alone, '');
  const log = await median(5, () => git(project, 'log', '--', 'docs'));
  const inside = await firstStart(project, 'docs');
  report('First start and stop of the wiki alone, ms', own);
  report('git log -- docs, ms', log);
  report('The same wiki as docs/, ms; against the sum', inside, inside / (own + log));
}

async function build(repo, folder, codeCommitsBetween) {
  const wiki = new StandardWiki({ pages: 1000, commits: 1000 });
  let count = 0;
  const data = (text) => `data ${Buffer.byteLength(text)}\n${text}\n`;
  const file = (path, text) => `M 100644 inline ${path}\n${data(text)}`;
  const page = (number) => file(`${folder}${wiki.name(number)}.pwp`, wiki.text());
  const commit = () =>
    `commit refs/heads/main\ncommitter Benchmark <bench@example.com> ${1_600_000_000 + 60 * count++} +0000\n${data('Change')}`;
  function* commits() {
    yield commit() + Array.from({ length: wiki.pages }, (_, number) => page(number)).join('');
    for (let edit = 0; edit < wiki.commits; edit++) {
      yield commit() + page(wiki.random(wiki.pages));
      for (let code = 0; code < codeCommitsBetween; code++) {
        yield commit() + file(`src/part${count % 40}/file${count % 2000}.js`, `// ${count}`);
      }
    }
  }
  await git(repo, 'init', '-qb', 'main');
  const importer = spawn('git', ['fast-import', '--quiet'], { cwd: repo, stdio: ['pipe', 2, 2] });
  Readable.from(commits()).pipe(importer.stdin);
  await once(importer, 'exit');
  await git(repo, 'reset', '-q', '--hard');
  await git(repo, 'gc', '-q');
}
