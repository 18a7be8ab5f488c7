// What several sections measure on our own server.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ask, median } from './measure.js';

/** Reads a page, and gives the task that saves new text over it. */
export async function editing({ url }, wiki, name = wiki.name(wiki.random(wiki.pages))) {
  const { revision: base } = JSON.parse(await ask(`${url}api/pages/${name}`));
  const form = { text: wiki.text(), base, summary: 'Benchmark' };
  return () => ask(`${url}edit/${name}`, { method: 'POST', form });
}

export function saveTime(server, wiki) {
  return median(
    41,
    (save) => save(),
    () => editing(server, wiki),
  );
}

export function historyTime({ url }, wiki) {
  return median(101, (page) => ask(`${url}history/${wiki.name(page)}`));
}

/** Each view is of another page, and comes just after a commit. */
export function firstViewTime(server, wiki) {
  const afterSave = async (round) => (await (await editing(server, wiki))(), round);
  return median(41, (page) => ask(`${server.url}wiki/${wiki.name(500 + page)}`), afterSave);
}

/** The built checkout that BENCH_AGAINST names. */
export function otherVersion() {
  if (!process.env.BENCH_AGAINST) {
    throw new Error('Set BENCH_AGAINST to a built checkout of another version.');
  }
  const root = resolve(process.env.BENCH_AGAINST);
  const name = String(execFileSync('git', ['rev-parse', '--short', 'HEAD'], { cwd: root })).trim();
  return { root, name, program: join(root, 'dist/cli/main.js') };
}

/** The options that make wrk ask for pages at random. */
export function anyPage(dir, wiki) {
  const script = join(dir, 'any-page.lua');
  writeFileSync(
    script,
    `request = function() return wrk.format(nil, "/wiki/Page" .. math.random(0, ${wiki.pages - 1})) end`,
  );
  return ['-s', script];
}
