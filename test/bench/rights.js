// What rights cost: the standard wiki with 1,000 users, 50 groups and 200 rules, beside an open one.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { hashPassword } from '../../dist/accounts/password.js';
import { secretDigest } from '../../dist/accounts/secrets.js';
import { newToken } from '../../dist/accounts/tokens.js';
import { ask, load, median, peakMemory, percentile, report, timed } from './measure.js';
import { editing } from './ours.js';
import { startOurs } from './servers.js';
import { word } from './standard-wiki.js';

const turns = 7;

/** Each rule closes one page to all but one group. Each user is in three, so hardly two see the same. */
export async function writeTeam(dir, wiki, ruleCount = 200) {
  const password = await hashPassword('benchmark');
  const tokens = Array.from({ length: 1000 }, newToken);
  const users = tokens.map((token, at) => {
    const groups = [...new Set([at % 50, wiki.random(50), wiki.random(50)])].map((n) => `g${n}`);
    const kept = { hash: secretDigest(token), scope: 'write', created: '2026-01-01T00:00:00Z' };
    const account = {
      email: `u${at}@example.com`,
      role: 'editor',
      groups,
      password,
      tokens: [kept],
    };
    return `u${at}: ${JSON.stringify(account)}\n`;
  });
  const rules = Array.from({ length: ruleCount }, (_, at) => ({
    path: wiki.name(25 + at * 49),
    read: [`@g${at % 50}`],
  }));
  writeFileSync(join(dir, 'users.yaml'), users.join(''));
  writeFileSync(join(dir, 'config.yaml'), JSON.stringify({ access: { read: 'users', rules } }));
  return tokens.map((token) => ({ authorization: `Bearer ${token}` }));
}

export async function rights({ scratch, copy }, { standard: wiki }) {
  const dir = scratch();
  const users = await writeTeam(dir, wiki);
  const repo = await copy(wiki);
  const open = await startOurs(scratch(), repo);
  const closed = await startOurs(dir, repo);
  const body = new URLSearchParams({ name: 'u0', password: 'benchmark' });
  const login = await fetch(`${closed.url}login`, { method: 'POST', body, redirect: 'manual' });
  const session = { cookie: login.headers.getSetCookie()[0].split(';')[0] };

  // The machine's speed drifts, so the two take short turns.
  const compare = async (label, measure, headers = session) => {
    const figures = [[], []];
    for (let turn = 0; turn < turns; turn++) {
      figures[0].push(await measure(open, {}, turn));
      figures[1].push(await measure(closed, headers, turn));
    }
    const [without, within] = figures.map((each) => percentile(each, 50));
    report(label, without, within, within / without);
  };
  const cached = async ({ url }, headers) => {
    const options = Object.entries(headers).flatMap((pair) => ['-H', pair.join(': ')]);
    return 1e6 / (await load(`${url}wiki/Page0`, 2, ...options)).rate;
  };

  report('', 'open', 'rules', 'ratio');
  await compare('Cached view with a login, µs', cached);
  await compare('Cached view with a token, µs', cached, users[0]);
  const routes = [
    ...[3, 300, 5000].map((rank) => `search?q=${word(rank)}`),
    ...[
      'pages',
      'api/pages',
      'recent',
      'history/Page0',
      'backlinks/Page0',
      'orphans',
      'wanted',
      'trash',
      'tags',
    ],
  ];
  for (const route of routes) {
    await compare(`${route}, ms`, ({ url }, headers) =>
      median(5, () => ask(url + route, { headers })),
    );
  }
  await compare('First view, ms', ({ url }, headers, turn) =>
    median(7, (at) => ask(`${url}wiki/Page${26 + (turn * 7 + at) * 49}`, { headers })),
  );

  const afterSave = async () => (await (await editing(open, wiki))(), ask(`${closed.url}healthz`));
  report(
    'wanted after a save, ms',
    '',
    await median(5, () => ask(`${closed.url}wanted`, { headers: session }), afterSave),
  );
  const firsts = [];
  for (const headers of users) {
    firsts.push(await timed(() => ask(`${closed.url}wiki/Page1`, { headers })));
  }
  report("Each user's first screen, ms", '', percentile(firsts, 50));
  report(
    'Peak memory after all 1,000, MB',
    peakMemory(open.child.pid),
    peakMemory(closed.child.pid),
  );
  await Promise.all([open.stop(), closed.stop()]);
}
