// Three servers behind nginx take every kind of write, while they are killed, their remote is stopped, and
// its answers are dropped. `npm run stress` makes 1,000 kills, and SEED=n chooses another run.
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { cluster, hubOf } from '../support/cluster.js';
import { tempDir } from '../support/folders.js';
import { has } from '../support/programs.js';
import { seededRandom } from '../support/random.js';
import { soon } from '../support/sync.js';
import { runsOf, timeout } from './runs.js';

test.runIf(has.nginx).for(runsOf(4))(
  'three servers lose and repeat nothing in $kills kills, with seed $seed',
  { timeout },
  async ({ kills, seed }) => {
    const { bare, hub } = await hubOf({ 'Start.md': 'start\n', 'Log.md': '' });
    const { web, servers } = await cluster(hub);
    const mine = await Checkout.clone(`${web.address}wiki.git`);
    const [clock, ...dice] = [0, 1, 2].map((stream) => seededRandom(seed * 10 + stream));
    const acknowledged = {
      saves: [],
      lines: [],
      uploads: [],
      pushes: [],
      comments: [],
      accepts: [],
    };
    let count = 0;

    /** Gives the answer's JSON, if it was a success. A server may be dead or cut off, and nothing else may go wrong. */
    async function ask(method: string, route: string, body?: object | Buffer) {
      const sent = Buffer.isBuffer(body)
        ? web.request(`api/${route}`, { method, body })
        : web.api(method, route, body);
      const { status, json, text } = await sent.catch(() => ({
        status: 502,
        json: undefined,
        text: '',
      }));
      if (status >= 300) expect([404, 409, 502, 503], `${route}: ${text}`).toContain(status);
      return status < 300 ? json : undefined;
    }
    const note = (kind: keyof typeof acknowledged, text: string, answer: unknown) =>
      answer && acknowledged[kind].push(text);

    const writes = [
      async (text: string) => {
        const name = `pages/Page${dice[0](6)}`;
        const base = (await ask('GET', name))?.revision;
        note('saves', text, await ask('PUT', name, { text, base, summary: text }));
      },
      async (text: string) => {
        const { status } = await web
          .post('quickedit/Log', { text: `- ${text}` })
          .catch(() => ({ status: 502 }));
        expect([303, 502, 503]).toContain(status);
        note('lines', text, status === 303);
      },
      async (text: string) =>
        note('uploads', text, await ask('PUT', `files/${text}.txt`, Buffer.from(text))),
      async (text: string) => note('comments', text, await ask('POST', 'comments/Start', { text })),
      async (text: string) => {
        const { id } =
          (await ask('POST', 'proposals', { title: text, changes: [{ name: text, text }] })) ?? {};
        const { head } = (id && (await ask('GET', `proposals/${id}`))) ?? {};
        note('accepts', text, head && (await ask('POST', `proposals/${id}/accept`, { head })));
      },
    ];
    async function push(text: string) {
      if (!(await mine.attempt('fetch', 'origin', 'main')).ok) return;
      await mine.attempt('reset', '--hard', 'FETCH_HEAD');
      mine.commit({ 'Pushed.md': text }, text);
      note('pushes', text, (await mine.push('origin', 'HEAD:main')).ok);
    }

    const total = () => Object.values(acknowledged).flat().length;
    for (const write of [...writes, push]) await write(`W${count++}`);
    let [isOver, isPushing] = [false, false];
    const writers = Promise.all(
      dice.map(async (roll, at) => {
        while (!isOver) {
          // Beside busy editors a push is always overtaken.
          if (!isPushing) await writes[roll(writes.length)](`W${count++}`);
          else if (at === 0) await push(`W${count++}`);
          await sleep(20 + roll(100));
        }
      }),
    );
    for (let round = 0; round < kills; round++) {
      isPushing = round % 6 === 5;
      hub.faults.push(...[['unanswered'], [], ['lost'], ['unanswered', 'lost']][round % 4]);
      const before = total();
      await Promise.race([writers, soon(total).toBeGreaterThan(before)]);
      await sleep(clock(300));
      const victim = servers[clock(3)];
      await victim.kill('SIGKILL');
      if (round % 10 === 2) {
        await hub
          .stop()
          .then(() => sleep(clock(500)))
          .then(() => hub.start());
      }
      if (round % 50 === 3) victim.repo = new Checkout(tempDir());
      await victim.restart();
    }
    isOver = true;
    await writers;

    const tips = (repo: Checkout) => repo.git('for-each-ref', 'refs/heads');
    await soon(() => servers.map(({ repo }) => [tips(repo) === tips(bare), repo.status])).toEqual(
      Array(3).fill([true, '']),
    );
    const [subjects, lines] = [bare.log(), bare.git('show', 'main:Log.md').split('\n')];
    const found = {
      ...{ saves: subjects, pushes: subjects, accepts: subjects },
      lines: lines.map((line) => line.slice(2)),
      uploads: subjects.map((subject) => /W\d+(?=\.txt)/.exec(subject)?.[0]),
      comments: (await servers[0].web.all('comments/Start', 'comments')).map(({ text }) => text),
    };
    for (const [kind, texts] of Object.entries(acknowledged)) {
      const times = (text: string) => found[kind].filter((each) => each === text).length;
      expect([texts.length > 0, texts.filter((text) => times(text) !== 1)], kind).toEqual([
        true,
        [],
      ]);
    }
    expect(bare.log('%H', '--merges')).toEqual([]);
    for (const repo of [bare, ...servers.map(({ repo }) => repo)]) {
      expect(await repo.attempt('fsck', '--strict', '--no-dangling')).toMatchObject({ ok: true });
    }
    if (process.env.KILLS) {
      console.log(
        Object.entries(acknowledged)
          .map(([kind, all]) => `${all.length} ${kind}`)
          .join(', '),
      );
    }
  },
);
