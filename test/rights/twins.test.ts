// Two wikis that differ only in what a user may not read must give that user the same answers.

import { expect, test } from 'vitest';
import { encodeName } from '../../src/wiki/Addresses.js';
import { Checkout } from '../support/Checkout.js';
import type { Client } from '../support/Client.js';
import type { Files } from '../support/folders.js';
import { everyRoute } from '../support/routes.js';
import { rules, serveTeam } from '../support/team.js';

const hash = /(?<=\b|%3D)[\da-f]{7,40}\b/g;
const open = {
  'StartPage.pwp': '[[HR/Salaries]] [[Plan]] [[Payroll]] [[HR/]] [[Nowhere]] [{file|HR/chart.txt}]',
  'Team/Plan.md':
    '---\ntags: [work]\n---\n# Our plan\nThe walrus deploys.\n\n![[HR/Salaries]] [[HR/Salaries#Top]]',
  'Team/Notes.pwp': '%%toc::0:Notes%%\n[[Lonely]] walnut',
  'Far/Away/Bonus.md': 'Found only where no nearer one is.',
  'Links.md': '[[Bonus]] [a](/en/Lonely) [b](Vault/) [c](HR/logo.png)',
  'Lonely.pwp': 'alone',
  'HR/Open/Holidays.md': '[[Salaries]] [up](../Salaries.md)',
  'Policy/Rules.pwp': '[[Team/Notes]]',
  'Templates/Memo.md': 'memo',
  'files/a.txt': 'a',
};
const hidden = {
  'HR.pwp': 'zebra [[Team/Notes]] [[Secret wish]]',
  'HR/Salaries.md':
    '---\ntitle: Zebra pay\naliases: [Payroll]\ntags: [work, zebra/pay]\n---\n## Top\nwalrus walruses deploying zebra [[Far/Away/Bonus]]',
  'HR/Bonus.pwp': '%%toc::0:Zebra%%\nzebra',
  'HR/Plan.pwp': 'zebra',
  'HR/_Sidebar.md': 'zebra',
  'HR/logo.png': 'zebra',
  'HR/notes.rst': 'zebra',
  'HR/Gone.md': 'zebra once',
  'hr/lower.md': 'zebra',
  'en/Other.md': 'zebra',
  'Vault/Key.md': 'zebra',
  'Team/Secret/Zebra.md': 'zebra',
  'Templates/Zebra.md': 'zebra',
  'files/HR/chart.txt': 'zebra walrus',
};
const hiding = [
  ...rules,
  ...['en', 'Vault', 'Team/Secret', 'Templates/Zebra'].map((path) => ({ path, read: [] })),
];
const long = (word: string) => `${word} is on each of these lines\n`.repeat(20);

/** Each is a commit: what both wikis get, and what only one does. */
const history: [both: Files, one: Files][] = [
  [open, { ...hidden, 'Draft.md': long('zebra'), 'HR/Soon.md': `zebra\n${long('soon')}` }],
  [{}, { 'Draft.md': `${long('zebra')}more`, 'HR/Gone.md': null }],
  [{ 'Team/Notes.pwp': `${open['Team/Notes.pwp']} edited` }, { 'HR/Plan.pwp': 'zebra edited' }],
  [{}, { 'Draft.md': null, 'HR/Draft.md': `${long('zebra')}more` }],
  [{ 'Soon.md': long('soon') }, { 'HR/Soon.md': null }],
  [{ 'Draft.md': 'Another draft', 'Old.md': 'old' }, {}],
  [{ 'Old.md': null }, {}],
];

async function twin(hasHidden: boolean, read: string) {
  const repo = Checkout.init();
  const commits = history.map(([both, one], at) => {
    const files = { ...both, ...(hasHidden && one) };
    const date = `2020-01-0${at + 1}T12:00:00Z`;
    const author = Object.keys(both).length > 0 ? 'Git User' : 'Zebra';
    repo.env = { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date, GIT_AUTHOR_NAME: author };
    return Object.keys(files).length > 0
      ? repo.commit(files, `Change by ${author}`)
      : 'f'.repeat(40);
  });
  const team = await serveTeam(repo, {
    pageInfo: 'true',
    access: { read, write: 'users', rules: hiding },
  });
  const { ada } = team;
  const propose = async (who: Client, name: string, text: string) =>
    (
      await who.api('POST', 'proposals', {
        title: text,
        changes: [
          { name, text },
          { name: 'Lonely', text, base: commits[0] },
        ],
      })
    ).json.id;
  const ids = [await propose(ada, 'HR/Open/New', 'open'), 'f'.repeat(8), 'f'.repeat(16)];
  await ada.api('POST', 'comments/Lonely', { text: 'Hello @eve' });
  await (await team.browser('eve')).post('watch');
  if (hasHidden) {
    ids[1] = await propose(ada, 'HR/New', 'zebra');
    ids[2] = (await ada.api('POST', 'comments/HR/Salaries', { text: 'zebra @eve' })).json.id;
    await ada.api('POST', `proposals/${ids[1]}/comments`, { text: 'zebra @eve' });
  }
  return { ...team, commits, ids, eve: await team.browser('eve') };
}

const names = [
  ...[
    'HR',
    'HR/Salaries',
    'hr/salaries.md',
    'HR/Gone',
    'HR/logo.png',
    'HR/chart.txt',
    'files/HR/chart.txt',
  ],
  ...[
    'HR/Open/Holidays',
    'Draft',
    'Draft.md',
    'Soon',
    'Team',
    'Team/Plan',
    'Team/Notes',
    'Far/Away/Bonus',
  ],
  ...['StartPage', 'Links', 'Lonely', 'Payroll', 'zebra', 'work', 'Templates/Zebra'],
];
const searches = [
  'zebra',
  'zebre',
  'walrus',
  'walruss',
  'deploy',
  'pay',
  'sal',
  'tag:work',
  'in:HR',
  'where is the zebra walrus',
];

/** What is asked of a route that takes no name. */
const queries: Record<string, string>[] = [
  {},
  ...searches.map((q) => ({ q, go: '1', kind: 'search' })),
  ...['HR', 'Team', 'Vault'].map((folder) => ({
    folder,
    title: 'Salaries',
    iPage: `${folder}/Salaries`,
  })),
  { kind: 'contents', q: 'toc', tag: 'work', author: 'zebra', service: 'git-upload-pack' },
];

type Twin = Awaited<ReturnType<typeof twin>>;

function* requests({ commits, ids, wiki }: Twin, methods: RegExp) {
  for (const { method, pattern } of everyRoute(wiki).filter(
    (route) => !/^\/(?:logout|account\/)/.test(route.pattern) && methods.test(route.method),
  )) {
    const ask = (filling: string, fields: object = {}) => ({
      method,
      address: pattern.replace(/[*:]\w+/, encodeName(filling)),
      fields: fields as Record<string, string>,
    });
    const text = '![[HR/Salaries]] [[Payroll]] [[Bonus]]';
    const changes = { text, format: 'md', kind: 'names', mode: 'append', task: '0', confirm: '1' };
    if (pattern.includes(':hash')) yield* commits.map((commit) => ask(commit));
    else if (/:(?:id|proposal)/.test(pattern)) {
      yield* ids.map((id) => ask(id, { text: 'x', action: 'resolve' }));
    } else if (pattern.includes('*') && method !== 'GET') {
      for (const name of [
        'HR/Salaries',
        'HR/Gone',
        'HR/chart.txt',
        'Payroll',
        'Team',
        'Team/Plan',
      ]) {
        yield ask(name, { ...changes, to: pattern.includes('markup') ? 'pwp' : `Moved/${name}` });
      }
    } else if (pattern.includes('*')) {
      yield* names.map((name) => ask(name));
      for (const rev of commits.slice(0, 5)) {
        yield* ['Draft', 'Draft.md', 'Soon', 'HR/Salaries'].map((name) =>
          ask(name, { rev, from: rev, rendered: 1 }),
        );
      }
    } else if (method === 'GET') yield* queries.map((query) => ask('', query));
    else {
      yield ask('', { ...changes, page: 'Report', from: 'md', to: 'pwp', operation: 'download' });
      yield ask('', { from: 'Far', to: 'Near' });
      yield ask('', { from: 'Vault', to: 'Opened' });
    }
  }
}

async function answerOf(web: Client, { method, address, fields }) {
  const [query, body] =
    method === 'GET' ? [`?${new URLSearchParams(fields)}`] : ['', new URLSearchParams(fields)];
  const { status, location, text } = await web.request(address + query, { method, body });
  return `${status} ${location}\n${text}`
    .replaceAll(new URL(web.address).host, 'HOST')
    .replace(hash, 'HASH')
    .replace(/\b20(?!20)\d\d-[\d-]+T[\d:.]+Z|\b\d\d:\d\d UTC/g, 'NOW');
}

async function compare(twins: Twin[], who: 'eve' | 'web', methods: RegExp) {
  const [ones, others] = twins.map((each) => [...requests(each, methods)]);
  for (const [at, request] of ones.entries()) {
    const [one, other] = await Promise.all([
      answerOf(twins[0][who], request),
      answerOf(twins[1][who], others[at]),
    ]);
    const label = JSON.stringify(request);
    expect(one, label).toBe(other);
    expect(one, label).not.toMatch(/^500/);
  }
  return ones.length;
}

test('an editor learns nothing of hidden pages from any route, before or after changing what they can', async () => {
  const twins = await Promise.all([twin(true, 'anyone'), twin(false, 'anyone')]);
  // Whatever is cached for those who see all must not serve the others.
  for (const name of names) await twins[0].ada.get(`wiki/${name}`);
  expect((await twins[0].hana.json('search?q=zebra')).results.length).toBeGreaterThan(5);

  expect(await compare(twins, 'eve', /GET/)).toBeGreaterThan(1000);
  expect(await compare(twins, 'eve', /POST|PUT|DELETE/)).toBeGreaterThan(100);
  for (const address of [
    'recent',
    'trash',
    'pages',
    'wanted',
    'orphans',
    'status',
    'wiki/Report',
  ]) {
    const [one, other] = await Promise.all(
      twins.map(({ eve }) => answerOf(eve, { method: 'GET', address, fields: {} })),
    );
    expect(one, address).toBe(other);
  }
  const { repo, commits } = twins[0];
  expect(repo.log().length).toBeGreaterThan(history.length + 5);
  expect(repo.git('diff', '--name-only', commits.at(-1)!, '--', ...Object.keys(hidden))).toBe('');
}, 180_000);

test('nor does a stranger, in a private wiki with a public part', async () => {
  const twins = await Promise.all([twin(true, 'users'), twin(false, 'users')]);
  expect(await twins[0].web.names()).toEqual(['HR/Open/Holidays']);
  expect((await twins[0].web.get('wiki/Lonely')).status).toBe(401);
  expect(await compare(twins, 'web', /GET/)).toBeGreaterThan(1000);
}, 180_000);
