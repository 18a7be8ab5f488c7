// What several sections measure on our own server.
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
