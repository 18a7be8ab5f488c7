// Reports on the standard wiki, when every page has a marker for each.
import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { ask, median, report, timed } from './measure.js';
import { startOurs } from './servers.js';
import { word } from './standard-wiki.js';

export async function reports({ scratch, copy }, { standard: wiki }) {
  const repo = await copy(wiki);
  for (let page = 0; page < wiki.pages; page++) {
    const before = page === 0 ? '' : wiki.name(page - 1);
    const markers = `%%index:Everywhere:Key${page % 100}%% %%book:${before}:0:%% %%trail:Stop:${page}:Teaser%%`;
    appendFileSync(join(repo, `${wiki.name(page)}.pwp`), `!--${markers}--!\n`);
  }
  const identity = [
    '-c',
    'user.name=Benchmark',
    '-c',
    'user.email=bench@example.com',
    '-c',
    'gc.auto=0',
  ];
  execFileSync('git', [...identity, 'commit', '-qam', 'Add markers'], { cwd: repo });
  const server = await startOurs(scratch(), repo);

  report('A screen of a report on 10,000 pages, ms', 'first', 'later');
  const queries = {
    names: 'Page',
    search: word(0),
    keywords: 'index',
    contents: 'book',
    trail: 'trail',
  };
  for (const [kind, q] of Object.entries(queries)) {
    const screen = (after) => ask(`${server.url}reports?kind=${kind}&q=${q}&after=${after}`);
    // A report is kept until the next commit.
    const afterCommit = (round) =>
      ask(`${server.url}api/pages/${kind}${round}`, {
        method: 'PUT',
        json: { text: `${word(0)} Page %%${q}:a:0:b%%` },
      });
    report(
      `  ${kind}`,
      await median(9, () => screen(0), afterCommit),
      await median(9, () => screen(9000)),
    );
  }
  const form = { kind: 'keywords', q: 'index', page: 'Index' };
  await ask(`${server.url}reports`, { method: 'POST', form });
  report(
    'Refreshing the keyword index, ms',
    await timed(() => ask(`${server.url}refresh/Index`, { method: 'POST' })),
  );
  await server.stop();
}
