// Finding one's way: how good and how quick search is, and what the tree and a folder's move cost.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { ask, longestWait, median, report, timed } from './measure.js';
import { startOurs } from './servers.js';
import { word } from './standard-wiki.js';

export async function finding({ scratch, copy }, { standard, large }) {
  const columns = [];
  for (const wiki of [standard, large]) {
    const server = await startOurs(scratch(), await copy(wiki));
    const time = (address) => median(21, (round) => ask(server.url + address(round)));
    const slip = (rank) => `${word(rank)}x`;
    const create = (round) =>
      ask(`${server.url}api/pages/${wiki.name(1)}-${round}`, {
        method: 'PUT',
        json: { text: 'New' },
      });
    columns.push({
      'A corrected search': await time((round) => `search?q=${slip(5000 + round)}`),
      '  for a word on nearly every page': await time((round) => `search?q=${slip(round)}`),
      'A question': await time(
        (round) => `search?q=how+do+I+${word(round)}+a+${word(300 + round)}+${word(3000)}`,
      ),
      'The switcher, for a name': await time((round) => `api/switcher?q=page${123 + round}`),
      '  for what all names start with': await time(() => 'api/switcher?q=pag'),
      '  for some of its letters': await time((round) => `api/switcher?q=pg${123 + round}`),
      '  for a word on nearly every page ': await time((round) => `api/switcher?q=${word(round)}`),
      'The first view after a page was added': await median(
        11,
        () => ask(`${server.url}wiki/${wiki.name(1)}`),
        create,
      ),
    });
    await server.stop();
  }
  report('Milliseconds, at pages', standard.pages, large.pages);
  for (const label of Object.keys(columns[0])) report(label, ...columns.map((each) => each[label]));
}

export async function moving({ scratch, copy }, { standard }) {
  const repo = await copy(standard);
  const server = await startOurs(scratch(), repo);
  const git = (...args) =>
    execFileSync(
      'git',
      ['-c', 'user.name=Benchmark', '-c', 'user.email=bench@example.com', ...args],
      { cwd: repo },
    );
  mkdirSync(join(repo, 'Old'));
  git('mv', ...Array.from({ length: 1000 }, (_, at) => `Page${9000 + at}.pwp`), 'Old');
  git('commit', '-qam', 'Make a folder');

  async function move(label, from, to) {
    await ask(`${server.url}wiki/Page1`);
    let time;
    const wait = await longestWait(`${server.url}wiki/Page1`, async () => {
      time = await timed(() =>
        ask(`${server.url}api/move`, { method: 'POST', json: { from, to } }),
      );
    });
    const changed = String(git('show', '--name-only', '--format=')).match(/^Page/gm) ?? [];
    report(label, time, changed.length, wait);
  }
  report('Moving a folder of 1,000 pages', 'ms', 'rewritten', 'wait, ms');
  await move('  linked by short names', 'Old', 'New');
  const lengthen = String.raw`sed -i -E 's/\[\[(Page9[0-9]{3})\]\]/[[New\/\1]]/g' *.pwp New/*.pwp`;
  execFileSync('sh', ['-c', lengthen], { cwd: repo });
  git('commit', '-qam', 'Link by whole names');
  await move('  linked by whole names', 'New', 'Newer');

  const html = await ask(`${server.url}wiki/Page1`);
  let bytes = 0;
  for (const [, path] of html.matchAll(/"\/(static\/[^"]*\.(?:js|css))/g)) {
    bytes += gzipSync(await ask(server.url + path)).length;
  }
  report("A reading page's scripts and styles, gzipped, KB", bytes / 1000);
  await server.stop();
}

/** BENCH_REAL names a folder with clones of the wikis that queries.txt asks. */
export async function relevance({ scratch }) {
  if (!process.env.BENCH_REAL) throw new Error('Set BENCH_REAL to the folder of the real wikis.');
  const servers = new Map();
  const sets = readFileSync(join(import.meta.dirname, 'queries.txt'), 'utf8').split('\n---\n');
  for (const [at, set] of sets.entries()) {
    const queries = set
      .split('\n')
      .map((line) => line.split('\t'))
      .filter((fields) => fields.length > 2);
    let hits = 0;
    for (const [wiki, q, ...wanted] of queries) {
      if (!servers.has(wiki)) {
        servers.set(wiki, await startOurs(scratch(), join(process.env.BENCH_REAL, wiki)));
      }
      const { results } = JSON.parse(
        await ask(`${servers.get(wiki).url}api/search?${new URLSearchParams({ q, limit: 3 })}`),
      );
      const names = results.map(({ name }) => name);
      if (names.some((name) => wanted.includes(name))) hits++;
      else console.log(`  "${q}" finds ${names.join(', ')}`);
    }
    report(
      `${at ? 'Kept-back' : 'Tuning'} queries, and those answered in the first three`,
      queries.length,
      hits,
    );
  }
  for (const server of servers.values()) await server.stop();
}
