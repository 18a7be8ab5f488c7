// Saves, pushes and commits in the working tree run side by side while the server is killed again
// and again. The seed fixes what is done and when the kills come; the machine decides the rest.
// `npm run stress` makes 1,000 kills, and SEED=n chooses another run.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import Database from 'libsql';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { spawnServer } from '../support/cli.js';
import type { Client } from '../support/Client.js';
import { configure, lfsFilter } from '../support/filters.js';
import { tempDir } from '../support/folders.js';
import { has } from '../support/programs.js';
import { seededRandom } from '../support/random.js';
import { runsOf, timeout } from './runs.js';

/** Saves in Folder0 stay on the plain road. */
const attributes = `Folder1/** text eol=crlf ident
Pushed/** text=auto
*.bin filter=lfs -text
`;

test.for(runsOf(5))(
  'nothing acknowledged is lost in $kills kills, with seed $seed',
  { timeout },
  async ({ kills, seed }) => {
    const repo = Checkout.init({ 'Start.pwp': 'start', '.gitattributes': attributes });
    if (has['git-lfs']) configure(repo, lfsFilter);
    const uploads: [revision: string, path: string, content: Buffer][] = [];
    const mine = await Checkout.clone(repo.dir);
    const acknowledged = { saves: [] as string[], pushes: [] as string[], commits: [] as string[] };
    const [clock, ...dice] = [0, 1, 2, 3].map((stream) => seededRandom(seed * 10 + stream));
    let count = 0;
    const said = { comments: [] as string[], proposals: [] as string[] };

    async function save(web: Client, roll: (below: number) => number) {
      const [name, summary] = [`Folder${roll(2)}/Page${roll(4)}`, `Save ${count++}`];
      const { revision: base } = (await web.api('GET', `pages/${name}`)).json;
      const answer = await (base && roll(5) === 0
        ? web.api('DELETE', `pages/${name}`, { summary })
        : web.put(name, {
            text: `${summary} $Id$ [[Folder0/Page${roll(4)}]]\n`.repeat(1 + roll(500)),
            base,
            summary,
          }));
      // Another editor may have been quicker; nothing else is a reason to refuse.
      if (answer.status < 300) acknowledged.saves.push(summary);
      else expect(answer.json.error.code, answer.text).toMatch(/^(conflict|not_found)$/);
      await sleep(roll(400));
    }

    async function upload(web: Client) {
      const [path, body] = [`files/${dice[2](3)}.bin`, Buffer.alloc(200_000, `Upload ${count++} `)];
      const { status, json, text } = await web.request(`api/${path}`, { method: 'PUT', body });
      expect(status, text).toBeLessThan(300);
      uploads.push([json.revision, path, body]);
      await sleep(300);
    }

    async function talk(web: Client) {
      const text = `Talk ${count++}`;
      said.comments.push((await web.api('POST', 'comments/Start', { text })).json.id);
      const { id } = (
        await web.api('POST', 'proposals', { title: text, changes: [{ name: text, text }] })
      ).json;
      said.proposals.push(id);
      const { head } = await web.json(`proposals/${id}`);
      const { status, text: answer } = await web.api('POST', `proposals/${id}/accept`, { head });
      expect(status, answer).toBe(200);
      acknowledged.saves.push(text);
      await sleep(300);
    }

    async function push(web: Client) {
      const [address, summary] = [`${web.address}wiki.git`, `Push ${count++}`];
      if (!(await mine.attempt('fetch', address, 'main')).ok) return;
      await mine.attempt('reset', '--hard', 'FETCH_HEAD');
      mine.commit(
        { [`Pushed/A${dice[2](5)}.md`]: summary, [`Pushed/B${dice[2](5)}.md`]: summary },
        summary,
      );
      if ((await mine.push(address, 'HEAD:main')).ok) acknowledged.pushes.push(summary);
    }

    let pending: string | undefined;
    async function commit() {
      pending ??= `Commit ${count++}`;
      repo.write({ 'Outside.pwp': pending });
      if (!(await repo.attempt('add', 'Outside.pwp')).ok) return;
      if (!(await repo.attempt('commit', '-m', pending)).ok) return;
      acknowledged.commits.push(pending);
      pending = undefined;
    }

    for (let round = 0; round <= kills; round++) {
      const { web, kill } = await spawnServer(['--repo', repo.dir], {
        env: { PWP_LIMITS_OPEN_PROPOSALS: '10000' },
      });
      if (pending) await commit();
      expect(repo.status, `after ${round} kills`).toBe('');
      if (round === kills) {
        await push(web);
        expect(await web.json('/healthz')).toEqual({ status: 'ok' });
        for (const [revision, path, content] of uploads) {
          expect((await web.get(`${path}?rev=${revision}`)).bytes.equals(content), path).toBe(true);
        }
        const comments = await web.all('comments/Start', 'comments');
        expect(comments.map(({ id }) => id)).toEqual(expect.arrayContaining(said.comments));
        for (const id of said.proposals) await web.json(`proposals/${id}`);
        await kill('SIGTERM');
        break;
      }

      await upload(web);
      if (round === 0) await talk(web);
      let isKilled = false;
      const repeat = async (act: () => Promise<unknown>) => {
        while (!isKilled) {
          await act().catch((error) =>
            expect(isKilled && error.name, error.stack).toBe('TypeError'),
          );
        }
      };
      // Beside busy editors a push is always overtaken, so every third round is the pusher's alone.
      const kind = round % 3 === 1 ? 'pushes' : 'saves';
      const editors = [
        () => save(web, dice[0]),
        () => save(web, dice[1]),
        () => upload(web),
        () => talk(web),
        () => commit().then(() => sleep(700)),
      ];
      const actors = Promise.all(
        [() => push(web), ...(kind === 'saves' ? editors : [])].map(repeat),
      );
      const before = acknowledged[kind].length;
      const underWay = expect.poll(() => acknowledged[kind].length, { timeout: 30_000 });
      await Promise.race([actors, underWay.toBeGreaterThan(before).then(() => sleep(clock(1200)))]);
      isKilled = true;
      await kill('SIGKILL');
      await actors;
    }

    const history = new Set(repo.log());
    for (const [kind, summaries] of Object.entries(acknowledged)) {
      expect(summaries.length, kind).toBeGreaterThan(0);
      expect(
        summaries.filter((summary) => !history.has(summary)),
        kind,
      ).toEqual([]);
    }
    // A commit that undid someone's save would keep it in history, and lose it all the same.
    const touchedOutside = repo
      .git('log', '--grep=^Commit', '--format=', '--name-only')
      .split('\n');
    expect(new Set(touchedOutside)).toEqual(new Set(['Outside.pwp']));
    expect(await repo.attempt('fsck', '--strict', '--no-dangling')).toMatchObject({ ok: true });

    const grown = join(tempDir(), 'pwp');
    renameSync(join(repo.dir, '.git/pwp'), grown);
    await (await spawnServer(['--repo', repo.dir])).kill('SIGTERM');
    expect(catalogIn(grown)).toEqual(catalogIn(join(repo.dir, '.git/pwp')));
    if (process.env.KILLS) {
      console.log(
        Object.entries(acknowledged)
          .map(([kind, all]) => `${all.length} ${kind}`)
          .join(', '),
      );
    }
  },
);

/** Every row, apart from the ids, which depend on the order in which files came. */
function catalogIn(folder: string) {
  const database = new Database(join(folder, 'catalog.sqlite'));
  const tables = [
    'state',
    'commits',
    'revisions',
    'trash',
    'links',
    'markers',
    'comments',
    'proposals',
  ];
  tables.push(
    'files JOIN texts USING (id)',
    'claims JOIN files USING (id)',
    'tags JOIN files USING (id)',
    `search('save OR push') JOIN files ON id = search.rowid`,
  );
  return tables.map((table) =>
    database
      .prepare(`SELECT * FROM ${table}`)
      .all()
      .map((row) => JSON.stringify({ ...(row as object), id: undefined }))
      .sort(),
  );
}
