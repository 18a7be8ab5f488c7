// What short names and the other tools' markup cost.
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ask, median, percentile, report, timed } from './measure.js';
import { editing, otherVersion } from './ours.js';
import { startOurs } from './servers.js';

const turns = 11;

export async function vault({ scratch, copy }, wikis) {
  const sides = [];
  for (const wiki of [wikis.standard, wikis.vault]) {
    const repo = await copy(wiki);
    let server;
    const start = await timed(async () => (server = await startOurs(scratch(), repo)));
    sides.push({ wiki, server, start, views: [], saves: [] });
  }
  // The machine's speed drifts, so the two take short turns.
  for (let turn = 0; turn < turns; turn++) {
    for (const { wiki, server, views, saves } of sides) {
      saves.push(await timed(await editing(server, wiki)));
      const view = (at) => ask(`${server.url}wiki/${wiki.name(600 + turn * 41 + at)}`);
      views.push(await median(41, view));
    }
  }
  const row = (label, figureOf) => {
    const [flat, nested] = sides.map(figureOf);
    report(label, flat, nested, nested / flat);
  };
  report('', 'flat', 'vault', 'ratio');
  row('First start, ms', ({ start }) => start);
  row('First view, ms', ({ views }) => percentile(views, 50));
  row('Save, ms', ({ saves }) => percentile(saves, 50));
  for (const { server } of sides) await server.stop();
}

/** A page that uses none of the newer forms, beside the built checkout that BENCH_AGAINST names. */
export async function plainPage({ copy }, { standard, vault }) {
  const other = otherVersion();
  const previews = [];
  for (const root of [other.root, resolve(import.meta.dirname, '../..')]) {
    previews.push(await previewIn(root, await copy(standard)));
  }
  report('Rendering a plain page, ms', other.name, 'this', 'ratio');
  for (const [format, wiki] of Object.entries({ pwp: standard, md: vault })) {
    const texts = Array.from({ length: 200 }, () =>
      wiki.text().replaceAll('[[index]]', '[[Page1]]'),
    );
    const times = previews.map(() => []);
    for (let turn = 0; turn < 3 * turns; turn++) {
      for (const [at, { render }] of previews.entries()) {
        times[at].push(
          await median(texts.length, (page) => render({ name: 'A', format, text: texts[page] })),
        );
      }
    }
    const [before, now] = times.map((each) => percentile(each, 50));
    report(`  ${format}`, before, now, now / before);
  }
  for (const { wiki } of previews) await wiki.close();
}

/** The preview renders with real lookups, and without a cache or a connection. */
async function previewIn(root, repo) {
  const load = (file) => import(pathToFileURL(join(root, 'dist', file)));
  const { defaults } = await load('config/settings.js');
  const { preview } = await load('wiki/read/preview.js').catch(() => load('wiki/read/view.js'));
  const wiki = await (await load('wiki/Wiki.js')).Wiki.open({ ...defaults, repo });
  return { wiki, render: (page) => preview(wiki, page) };
}
