// What talk costs: the standard wiki with 1,000 open proposals and 50,000 comments, beside one without.
import { execFileSync } from 'node:child_process';
import { newId, pathOfEvent } from '../../dist/catalog/talk/events.js';
import { ask, load, median, percentile, report, timed } from './measure.js';
import { writeTeam } from './rights.js';
import { startOurs } from './servers.js';

/** A tenth are on the first ten pages, and one in five is a reply. */
function addComments(repo, wiki) {
  const revision = String(execFileSync('git', ['rev-parse', 'HEAD'], { cwd: repo })).trim();
  let last;
  const files = Array.from({ length: 50_000 }, (_, at) => {
    const [id, user] = [newId(), `u${wiki.random(1000)}`];
    const path = `${wiki.name(wiki.random(at % 10 ? wiki.pages : 10))}.pwp`;
    const place =
      at % 5 === 4 ? { page: last.page, thread: last.id } : { page: { path, revision } };
    const text = `${wiki.text().slice(20, 200)} @u${wiki.random(1000)}`;
    last = {
      id,
      at: Date.now() - (50_000 - at) * 30_000,
      subject: id,
      user,
      by: user,
      kind: 'comment',
      text,
      ...place,
    };
    const json = JSON.stringify(last);
    return `M 100644 inline ${pathOfEvent(last)}\ndata ${Buffer.byteLength(json)}\n${json}\n`;
  });
  const input = `commit refs/heads/pwp-talk\ncommitter B <b@example.com> 0 +0000\ndata 0\n${files.join('')}`;
  execFileSync('git', ['fast-import', '--quiet'], { cwd: repo, input });
}

export async function talk({ scratch, copy }, { standard: wiki }) {
  const dir = scratch();
  const users = await writeTeam(dir, wiki, 0);
  const [headers] = users;
  const repo = await copy(wiki);
  addComments(repo, wiki);
  const [quiet, busy] = [await startOurs(dir, await copy(wiki)), await startOurs(dir, repo)];
  const get = (route) => ask(busy.url + route, { headers });
  const post = (route, json, as = headers) =>
    ask(`${busy.url}api/${route}`, { method: 'POST', json, headers: as });
  const changing = async (name) => {
    const { revision: base, text } = JSON.parse(await get(`api/pages/${name}`));
    return [{ name, base, text: `${text}\nOne more line.\n` }];
  };

  const ids = [];
  for (const [at, user] of users.entries()) {
    const changes = await changing(wiki.name(at));
    ids.push(JSON.parse(await post('proposals', { title: `Proposal ${at}`, changes }, user)).id);
  }

  const times = [[], []];
  for (let turn = 0; turn < 14; turn++) {
    const { url } = [quiet, busy][turn % 2];
    const { rate } = await load(
      `${url}wiki/Page0`,
      2,
      '-H',
      `authorization: ${headers.authorization}`,
    );
    times[turn % 2].push(1e6 / rate);
  }
  const [without, within] = times.map((each) => percentile(each, 50));
  report('', 'without', 'with', 'ratio');
  report('Cached view, µs', without, within, within / without);

  const body = new URLSearchParams({ name: 'u0', password: 'benchmark' });
  const login = await fetch(`${busy.url}login`, { method: 'POST', body, redirect: 'manual' });
  const session = { headers: { cookie: login.headers.getSetCookie()[0].split(';')[0] } };
  report('', 'first', 'later');
  for (const route of [
    'proposals',
    `proposals/${ids[1]}`,
    'comments/Page0',
    'comments/Page500',
    'inbox',
    'api/proposals',
    'llms.txt',
  ]) {
    const view = () => ask(busy.url + route, session);
    report(`${route}, ms`, await timed(view), await median(11, view));
  }
  report(
    'A save, ms',
    await median(
      41,
      (changes) => post('commit', { changes }),
      (at) => changing(wiki.name(2000 + at)),
    ),
  );
  report(
    'A comment, ms',
    await median(41, (at) => post(`comments/${wiki.name(at)}`, { text: 'Well said.' })),
  );
  const accept = ({ id, head }) => post(`proposals/${id}/accept`, { head });
  report(
    'Accepting, ms',
    await median(11, accept, async (at) => JSON.parse(await get(`api/proposals/${ids[at]}`))),
  );
  await Promise.all([quiet.stop(), busy.stop()]);
}
