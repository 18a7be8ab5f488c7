// How times grow with the number of pages.
import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { ask, load, median, report, timed } from './measure.js';
import { firstViewTime, historyTime, saveTime } from './ours.js';
import { startOurs } from './servers.js';

export async function scale({ scratch, copy }, { small, standard, large }) {
  const wikis = [small, standard, large];
  const columns = [];
  for (const wiki of wikis) {
    const repo = await copy(wiki);
    let server;
    const start = await timed(async () => (server = await startOurs(scratch(), repo)));
    const view = `${server.url}wiki/${wiki.name(1)}`;
    await load(view, 2);
    const times = [
      start,
      await median(101, () => ask(view)),
      await firstViewTime(server, wiki),
      await historyTime(server, wiki),
    ];
    times.push(await saveTime(server, wiki));
    await server.stop();
    const file = `${wiki.name(1)}.pwp`;
    const stage = () => execFileSync('git', ['update-index', file], { cwd: repo });
    columns.push([...times, await median(21, stage, () => appendFileSync(join(repo, file), 'x'))]);
  }
  report('Pages', ...wikis.map(({ pages }) => pages));
  const rows = ['First start', 'Cached view', 'First view', 'History', 'Save', 'git update-index'];
  rows.forEach((label, row) => report(`${label}, ms`, ...columns.map((column) => column[row])));
}
