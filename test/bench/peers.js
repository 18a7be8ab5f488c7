// Beside Gitit, DokuWiki and bare Koa, on the standard wiki. One server runs at a time.
import { execFileSync } from 'node:child_process';
import { ask, load, median, report } from './measure.js';
import { firstViewTime, historyTime, saveTime } from './ours.js';
import { startDokuWiki, startGitit, startKoa, startOurs } from './servers.js';
import { word } from './standard-wiki.js';

/** Words on about 1,500 down to 30 pages. For a word that is on every page, Gitit takes minutes. */
const queries = [300, 1000, 3000, 8000, 15_000].map(word);

/** The first request fills the server's cache, and the first load warms it up. */
async function rate(url) {
  await ask(url);
  await load(url, 2);
  return (await load(url, 6)).rate;
}

const measures = {
  async 'pwp-wiki'({ scratch, copy }, wiki) {
    const server = await startOurs(scratch(), await copy(wiki));
    const { url } = server;
    const rates = { rate: await rate(`${url}wiki/Page1`) };
    await median(20, (at) => ask(`${url}search?q=${word(at + 50)}`));
    return {
      server,
      ...rates,
      history: await historyTime(server, wiki),
      search: await median(5, (at) => ask(`${url}search?q=${queries[at]}`)),
      save: await saveTime(server, wiki),
      first: await firstViewTime(server, wiki),
    };
  },

  async Gitit({ scratch, copy }, wiki) {
    const repo = await copy(wiki);
    const server = await startGitit(scratch(), repo);
    if (!server) return undefined;
    const { url } = server;
    // Gitit's best case: it looks for the page's last commit, which for an old page takes over a second.
    const editing = () => {
      const name = wiki.name(100);
      const sha1 = execFileSync('git', ['log', '-1', '--format=%H', '--', `${name}.pwp`], {
        cwd: repo,
      })
        .toString()
        .trim();
      return [
        url + name,
        {
          method: 'POST',
          form: { sha1, editedText: wiki.text(), logMsg: 'Benchmark', update: 'Save' },
        },
      ];
    };
    const results = {
      server,
      rate: await rate(`${url}Page1`),
      history: await median(5, (page) => ask(`${url}_history/${wiki.name(page)}`)),
      search: await median(5, (at) => ask(`${url}_search?patterns=${queries[at]}`)),
      save: await median(5, (request) => ask(...request), editing),
      first: await median(11, (page) => ask(url + wiki.name(500 + page))),
    };
    const saved = execFileSync('git', ['rev-list', '--count', '--grep=Benchmark', 'HEAD'], {
      cwd: repo,
    });
    if (Number(saved) !== 5) throw new Error('Gitit did not save.');
    return results;
  },

  async DokuWiki({ scratch, copy }, wiki) {
    const server = await startDokuWiki(scratch(), await copy(wiki));
    if (!server) return undefined;
    const view = (page) => `${server.url}?id=page${page}`;
    if (!(await ask(view(1))).includes('class="wikilink1"')) {
      throw new Error('DokuWiki shows no page.');
    }
    return {
      server,
      rate: await rate(view(1)),
      first: await median(41, (page) => ask(view(500 + page))),
    };
  },

  async Koa({ scratch }) {
    const server = await startKoa(scratch());
    return { server, rate: await rate(server.url) };
  },
};

export async function peers(bench, wikis) {
  const results = [];
  for (const [name, measure] of Object.entries(measures)) {
    const result = await measure(bench, wikis.standard);
    if (!result) console.log(`${name} is not installed, and is left out.`);
    await result?.server.stop();
    results.push(result);
  }
  const rows = {
    rate: 'Cached view, requests/s',
    history: "One page's history, ms",
    search: 'Search, ms',
    save: 'Save, ms',
    first: 'First view of a page, ms',
  };
  report('', ...Object.keys(measures));
  for (const [key, label] of Object.entries(rows)) {
    const values = results.map((result) => result?.[key]);
    const ratio = (value) => (key === 'rate' ? values[0] / value : value / values[0]);
    report(label, ...values);
    report(
      '  we are this many times as fast',
      '',
      ...values.slice(1).map((value) => value && ratio(value)),
    );
  }
}
