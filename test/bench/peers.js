// Beside Gitit, DokuWiki and bare Koa, on the standard wiki. One server is at work at a time.
import { execFileSync } from 'node:child_process';
import { ask, load, median, percentile, report } from './measure.js';
import { anyPage, editing, firstViewTime, historyTime, saveTime } from './ours.js';
import { startDokuWiki, startGitit, startKoa, startOurs } from './servers.js';
import { word } from './standard-wiki.js';

/** Words on about 1,500 down to 30 pages. For a word that is on every page, Gitit takes minutes. */
const queries = [300, 1000, 3000, 8000, 15_000].map(word);
const rounds = 11;

/** Each starts a server, and gives a page's address and the times that only it can measure. */
const contenders = {
  async 'pwp-wiki'({ scratch, copy }, wiki) {
    const server = await startOurs(scratch(), await copy(wiki));
    const { url } = server;
    const times = async () => {
      await median(20, (at) => ask(`${url}search?q=${word(at + 50)}`));
      return {
        history: await historyTime(server, wiki),
        search: await median(5, (at) => ask(`${url}search?q=${queries[at]}`)),
        save: await saveTime(server, wiki),
        straightAfter: await firstViewTime(server, wiki),
      };
    };
    const commit = async () => (await editing(server, wiki))();
    return {
      server,
      view: (page) => `${url}wiki/${wiki.name(page)}`,
      times,
      commit,
      atRandom: anyPage(scratch(), wiki),
    };
  },

  async Gitit({ scratch, copy }, wiki) {
    const repo = await copy(wiki);
    const server = await startGitit(scratch(), repo);
    if (!server) return undefined;
    const { url } = server;
    const git = (...args) => execFileSync('git', args, { cwd: repo, encoding: 'utf8' }).trim();
    // Gitit's best case: it looks for the page's last commit, which for an old page takes over a second.
    const name = wiki.name(100);
    const form = () => ({
      sha1: git('log', '-1', '--format=%H', '--', `${name}.pwp`),
      editedText: wiki.text(),
      logMsg: 'Benchmark',
      update: 'Save',
    });
    const times = async () => {
      const results = {
        history: await median(5, (page) => ask(`${url}_history/${wiki.name(page)}`)),
        search: await median(5, (at) => ask(`${url}_search?patterns=${queries[at]}`)),
        save: await median(5, (form) => ask(url + name, { method: 'POST', form }), form),
      };
      if (git('rev-list', '--count', '--grep=Benchmark', 'HEAD') !== '5') {
        throw new Error('Gitit did not save.');
      }
      return results;
    };
    return { server, view: (page) => url + wiki.name(page), times };
  },

  async DokuWiki({ scratch, copy }, wiki) {
    const server = await startDokuWiki(scratch(), await copy(wiki));
    if (!server) return undefined;
    const view = (page) => `${server.url}?id=page${page}`;
    if (!(await ask(view(1))).includes('class="wikilink1"')) {
      throw new Error('DokuWiki shows no page.');
    }
    return { server, view };
  },

  async Koa({ scratch }) {
    const server = await startKoa(scratch());
    return { server, view: () => server.url, atRandom: [] };
  },
};

export async function peers(bench, wikis) {
  const all = [];
  for (const [name, start] of Object.entries(contenders)) {
    all.push(await start(bench, wikis.standard));
    if (!all.at(-1)) console.log(`${name} is not installed, and is left out.`);
  }
  const running = all.filter(Boolean);

  for (const { view } of running) await ask(view(1)).then(() => load(view(1), 3));
  await inTurns(running, async ({ view }) => ({ rate: (await load(view(1), 1)).rate }));
  for (const each of running) Object.assign(each, await each.times?.());
  await inTurns(running, async ({ view, commit }, round) => {
    const afterCommit = async () => {
      await commit?.();
      return median(11, (at) => ask(view(1000 + 11 * round + at)));
    };
    return { first: await afterCommit(), seenBefore: commit && (await afterCommit()) };
  });
  await inTurns(
    running.filter(({ atRandom }) => atRandom),
    async ({ server, atRandom }) => ({ anyRate: (await load(server.url, 2, ...atRandom)).rate }),
  );
  for (const { server } of running) await server.stop();
  reportAll(all);
}

/** A shared machine's speed drifts, so the servers take short turns, and each gets its median. */
async function inTurns(running, measure) {
  const values = running.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [at, each] of running.entries()) values[at].push(await measure(each, round));
  }
  for (const [at, each] of running.entries()) {
    for (const key of Object.keys(values[at][0])) {
      const figures = values[at].map((turn) => turn[key]);
      each[key] = percentile(figures, 50);
    }
  }
}

function reportAll(all) {
  const rows = {
    rate: 'Cached view, requests/s',
    anyRate: 'Views of pages at random, requests/s',
    history: "One page's history, ms",
    search: 'Search, ms',
    save: 'Save, ms',
    first: 'First view of a page, ms',
    straightAfter: '  as the very next request after a save, ms',
    seenBefore: '  if it was viewed before the commit, ms',
  };
  report('', ...Object.keys(contenders));
  for (const [key, label] of Object.entries(rows)) {
    const [ours, ...theirs] = all.map((each) => each?.[key]);
    report(label, ours, ...theirs);
    const against = label.startsWith(' ') ? all.slice(1).map((each) => each?.first) : theirs;
    const ratios = against.map(
      (value) => value && (label.endsWith('/s') ? ours / value : value / ours),
    );
    report('  we are this many times as fast', '', ...ratios);
  }
}
