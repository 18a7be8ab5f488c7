// Many writers at once, alone and writing through; and how soon a page shows when thousands are new.
import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { Hub } from '../support/Hub.js';
import { ask, longestWait, percentile, report, timed } from './measure.js';
import { startOurs } from './servers.js';

const git = (cwd, ...args) =>
  execFileSync(
    'git',
    ['-c', 'user.name=Benchmark', '-c', 'user.email=bench@example.com', ...args],
    { cwd },
  );

export async function writers({ scratch, copy }, { standard: wiki }) {
  report('Saves a second', '1 writer', '32 writers', 'ratio');
  for (const isThrough of [false, true]) {
    const [repo, bare] = [await copy(wiki), scratch()];
    git(bare, 'clone', '-q', '--bare', repo, '.');
    const hub = await new Hub(bare).start();
    const env = isThrough
      ? { PWP_REMOTE_URL: hub.url, PWP_REMOTE_WRITE_THROUGH: 'true', no_proxy: '*' }
      : {};
    const server = await startOurs(scratch(), repo, { env });
    const rates = [[], []];
    for (let round = 0; round < 3; round++) {
      for (const [at, count] of [1, 32].entries()) {
        rates[at].push(await saveRate(server, wiki, count));
      }
    }
    const [one, many] = rates.map((each) => percentile(each, 50));
    report(
      isThrough ? '  with writeThrough, to a remote over HTTP' : '  on one server',
      one,
      many,
      many / one,
    );
    await server.stop();
    await hub.stop();
  }
}

/** Each writer saves a page of its own again and again, for four seconds. */
async function saveRate({ url }, wiki, count) {
  const pages = Array.from({ length: count }, (_, at) => `${url}api/pages/${wiki.name(100 + at)}`);
  const bases = await Promise.all(pages.map(async (page) => JSON.parse(await ask(page)).revision));
  const texts = Array.from({ length: 16 }, () => wiki.text());
  const end = performance.now() + 4000;
  let saves = 0;
  const write = async (page, at) => {
    for (let base = bases[at]; performance.now() < end; saves++) {
      const json = { text: `${texts[saves % texts.length]}\n${base}\n`, base };
      base = JSON.parse(await ask(page, { method: 'PUT', json })).revision;
    }
  };
  const time = await timed(() => Promise.all(pages.map(write)));
  return (1000 * saves) / time;
}

export async function arrivals({ scratch, copy }, { standard: wiki, large }) {
  for (const each of [large, wiki]) {
    const repo = await copy(each);
    const page = `wiki/${each.name(1)}`;
    let server;
    const start = async () =>
      ask((server = await startOurs(scratch(), repo, { isImpatient: true })).url + page);
    report(`From a first start to the first view, at ${each.pages} pages, ms`, await timed(start));
    if (each === wiki) await outsideCommit(server, repo, wiki, page);
    await server.stop();
  }
}

async function outsideCommit({ url }, repo, wiki, page) {
  const caughtUp = () => ask(`${url}api/pages?limit=1`);
  await caughtUp();
  for (let at = 0; at < 3000; at++) {
    appendFileSync(join(repo, `${wiki.name(at)}.pwp`), '\nFreshly added\n');
  }
  git(repo, '-c', 'gc.auto=0', 'commit', '-qam', 'Change many pages');
  execFileSync('sync');
  let first;
  const wait = await timed(async () => (first = await ask(url + page)));
  if (!first.includes('Freshly added')) throw new Error('The page is the old one.');
  let longest;
  const time = await timed(async () => (longest = await longestWait(url + page, caughtUp)));
  report(
    "After an outside commit of 3,000 pages: a reader's longest wait, ms",
    Math.max(wait, longest),
  );
  report('  the first view, ms', wait);
  report('  until lists and search have them, ms', wait + time);
}
