// How times grow with the size of a page, and what the worst pages do to other readers.
import { defaults } from '../../dist/config/settings.js';
import { render } from '../../dist/markup/index.js';
import { diffTexts } from '../../dist/text/diff.js';
import { merge } from '../../dist/text/merge.js';
import { ask, longestWait, median, peakMemory, report } from './measure.js';
import { startOurs } from './servers.js';

/** Leaves room for the lines that the edits add. */
const nearLimit = defaults.limits.pageKiB * 1024 - 200;

export async function pageSize({ scratch, copy }, { small: wiki }) {
  await tenTimes(wiki);
  const server = await startOurs(scratch(), await copy(wiki));
  await worstCases(server, wiki);
  report('Memory after these, MB', peakMemory(server.child.pid));
  await server.stop();
}

async function tenTimes(wiki) {
  const site = { find: () => ({ kind: 'found', reading: 0, href: '/', recent: false }) };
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
}

async function worstCases({ url }, wiki) {
  const filled = (piece) => piece.repeat(Math.floor(nearLimit / piece.length));
  const numbered = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('');
  const pages = {
    'Markdown emphasis': ['md', filled('*a* ')],
    'Markdown tables': ['md', filled('|a|b|\n|-|-|\n\n')],
    'Markdown prose': ['md', filled(wiki.text())],
    'PWP emphasis': ['pwp', filled('+a+ ')],
    'One link, repeated': ['pwp', filled('* [[Page2]]\n')],
    'Links that all differ': ['pwp', numbered(40_000, (at) => `[[Missing${at}]]\n\n`)],
    'Words that all differ': ['pwp', numbered(300_000, (at) => `w${at.toString(36)} `)],
    'Short lines': ['pwp', numbered(1_000_000, () => `${'ab'[wiki.random(2)]}\n`)],
  };
  const labels = Object.keys(stepsOn());
  report("A reader's longest wait, ms", ...labels);
  for (const [at, [label, [format, text]]] of Object.entries(pages).entries()) {
    const waits = [];
    for (const step of Object.values(stepsOn(url, `Worst${at}`, format, text))) {
      waits.push(await longestWait(`${url}wiki/Page1`, step));
    }
    report(`  ${label}`, ...waits);
  }
  for (const route of ['search?q=a', 'feed.atom', 'wanted', 'export.zip']) {
    const task = () => ask(url + route, { keep: false });
    report(`  All of them in /${route}`, await longestWait(`${url}wiki/Page1`, task));
  }
}

/** All that one can do with a page, in order. */
function stepsOn(url, name, format, text) {
  const send = async (method, route, json) =>
    JSON.parse(await ask(`${url}api/${route}`, { method, json }));
  const save = (json) => send('PUT', `pages/${name}`, json);
  const get = (route) => ask(url + route, { keep: false });
  let base;
  return {
    preview: () => send('POST', 'preview', { text, format }),
    save: async () => ({ revision: base } = await save({ text: `[[${name}]]\n${text}`, format })),
    view: () => get(`wiki/${name}`),
    editor: () => get(`edit/${name}`),
    merge: async () => {
      await save({ text: `First\n[[${name}]]\n${text}`, base });
      await save({ text: `[[${name}]]\n${text}\nLast`, base });
    },
    rename: () => send('POST', `rename/${name}`, { to: `${name}b` }),
    diff: async () => {
      const { revision } = await send('GET', `pages/${name}b`);
      await send('PUT', `pages/${name}b`, { text: text.replaceAll('a', 'b'), base: revision });
      await get(`diff/${name}b?split=true`);
    },
    blame: () => get(`blame/${name}b`),
  };
}
