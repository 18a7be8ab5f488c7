// How times grow with the number of pages, and with the size of one.
import { execFileSync } from 'node:child_process';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { diffTexts } from '../../dist/text/diff.js';
import { merge } from '../../dist/text/merge.js';
import { render } from '../../dist/markup/index.js';
import { defaults } from '../../dist/config/settings.js';
import { ask, load, median, report, timed } from './measure.js';
import { firstViewTime, historyTime, saveTime } from './ours.js';
import { startOurs } from './servers.js';

export async function scale({ scratch, copy }, wikis) {
  const columns = [];
  for (const wiki of Object.values(wikis)) {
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
  report('Pages', ...Object.values(wikis).map(({ pages }) => pages));
  const rows = ['First start', 'Cached view', 'First view', 'History', 'Save', 'git update-index'];
  rows.forEach((label, row) => report(`${label}, ms`, ...columns.map((column) => column[row])));
}

export async function pageSize({ scratch, copy }, { small: wiki }) {
  const site = { page: () => ({ href: '/', recent: false }) };
  const tasks = {
    Render: ([text]) => render({ name: '', format: 'pwp', text }, defaults, site),
    Diff: ([text, changed]) => diffTexts(text, changed),
    Merge: (texts) => merge(...texts),
  };
  const samples = [1, 10].map((times) => {
    const text = Array.from({ length: times }, () => wiki.text()).join('');
    return [text, text.replace(/^== /gm, '== new '), text.replace(/\]\]$/gm, ']] more')];
  });
  report('Page size', 'usual', '10 times');
  for (const [label, task] of Object.entries(tasks)) {
    const times = [];
    for (const texts of [...samples, ...samples]) times.push(await median(301, () => task(texts)));
    report(`${label}, ms`, ...times.slice(2));
  }

  const server = await startOurs(scratch(), await copy(wiki));
  const links = Array.from({ length: 40_000 }, (_, at) => `[[Missing${at}]]\n\n`).join('');
  const pages = [
    ['md', '*a* '],
    ['md', '|a|b|\n|-|-|\n\n'],
    ['pwp', '+a+ '],
    ['pwp', '* [[Page1]]\n'],
    ['pwp', links],
    ['md', wiki.text()],
  ];
  let longest = 0;
  for (const [at, [format, piece]] of pages.entries()) {
    const text = piece.repeat(piece === links ? 1 : Math.floor((2 * 1024 * 1024) / piece.length));
    const address = `${server.url}api/pages/Worst${at}`;
    let isDone = false;
    const work = ask(address, { method: 'PUT', json: { text, format } })
      .then(() => ask(`${server.url}wiki/Worst${at}`))
      .finally(() => (isDone = true));
    while (!isDone) longest = Math.max(longest, await timed(() => ask(`${server.url}wiki/Page1`)));
    await work;
  }
  report("A reader's longest wait beside worst-case pages, ms", longest);
  await server.stop();
}
