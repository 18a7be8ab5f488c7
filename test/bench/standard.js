// Our own limits on the standard wiki: starts, lists, views beside saves, memory, and the export.
import { execFile, execFileSync, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { ask, load, longestWait, median, peakMemory, report, timed } from './measure.js';
import { anyPage, editing } from './ours.js';
import { pwp, startOurs } from './servers.js';
import { word } from './standard-wiki.js';

const screens = [
  ...'pages recent recent?days=7&hideMinor=1 feed.atom trash files status wanted orphans'.split(
    ' ',
  ),
  ...['backlinks', 'diff', 'blame', 'edit'].map((route) => `${route}/Page1`),
  ...'calendar reports?q=Page99 api/pages api/names?q=p'.split(' '),
  ...[word(0), `"${word(0)}+${word(1)}"`, 'ba*'].map((query) => `search?q=${query}`),
];

export async function standard({ scratch, copy }, { standard: wiki }) {
  const repo = await copy(wiki);
  let server;
  const start = async () => (server = await startOurs(scratch(), repo));
  report('First start, without a catalog, ms', await timed(start));
  report('  memory, MB', peakMemory(server.child.pid));
  report('Start with a current catalog, ms', await median(5, start, () => server.stop()));

  for (const screen of screens) {
    report(`/${screen}, ms`, await median(5, () => ask(server.url + screen)));
  }

  const atRandom = anyPage(scratch(), wiki);
  await load(server.url, 15, ...atRandom);
  for (const [label, options] of [
    ['one page', []],
    ['any page', atRandom],
  ]) {
    const { p99, saves } = await besideSaves(server, wiki, () =>
      load(`${server.url}wiki/Page1`, 10, ...options),
    );
    report(`Views of ${label} while 8 clients save: 99th percentile, ms`, p99);
    report('  saves/s', saves / 10);
  }
  report('Memory after all of these, MB', peakMemory(server.child.pid));
  await server.stop();

  await largePush(await copy(wiki), repo, scratch());
  await exportSite(repo, scratch());
  await withUploads(repo, scratch());
}

async function besideSaves(server, wiki, task) {
  let [isOver, saves] = [false, 0];
  const savers = Array.from({ length: 8 }, async (_, saver) => {
    for (; !isOver; saves++) await (await editing(server, wiki, wiki.name(100 + saver)))();
  });
  const result = { ...(await task()), saves };
  isOver = true;
  await Promise.all(savers);
  return result;
}

/** Pushes the later half of the history to a wiki that has the earlier. */
async function largePush(served, clone, dir) {
  const git = (cwd, ...args) => promisify(execFile)('git', args, { cwd });
  await git(served, 'reset', '-q', '--hard', 'HEAD~5000');
  const server = await startOurs(dir, served);
  const push = () => git(clone, 'push', '-q', `${server.url}wiki.git`, 'origin/main:main');
  let wait;
  const time = await timed(async () => (wait = await longestWait(`${server.url}wiki/Page1`, push)));
  report('A push of 5,000 commits, ms', time);
  report("  a reader's longest wait, ms", wait);
  await server.stop();
}

async function exportSite(repo, out) {
  const child = spawn(process.execPath, [pwp, 'export', out, '--repo', repo], { stdio: 'ignore' });
  let memory = 0;
  const watch = setInterval(() => (memory = peakMemory(child.pid) || memory), 50);
  report('Export, ms', await timed(() => once(child, 'exit').then(() => clearInterval(watch))));
  report('  memory, MB', memory);
  if (child.exitCode !== 0) throw new Error('The export failed.');
}

async function withUploads(repo, dir) {
  const git = (...args) =>
    execFileSync('git', ['-c', 'core.compression=0', '-c', 'core.bigFileThreshold=1m', ...args], {
      cwd: repo,
    });
  mkdirSync(join(repo, 'files'));
  for (let at = 0; at < 10; at++) {
    writeFileSync(join(repo, `files/${at}.bin`), randomBytes(50_000_000));
  }
  git('add', 'files');
  git(
    '-c',
    'user.name=Benchmark',
    '-c',
    'user.email=bench@example.com',
    '-c',
    'gc.auto=0',
    'commit',
    '-qm',
    'Add uploads',
  );

  const server = await startOurs(dir, repo);
  const downloads = Array.from({ length: 10 }, (_, at) =>
    ask(`${server.url}files/${at}.bin`, { keep: false }),
  );
  await Promise.all([load(`${server.url}wiki/Page1`, 5), ...downloads]);
  report('Memory, sending 500 MB of packed uploads beside views, MB', peakMemory(server.child.pid));
  await server.stop();
}
