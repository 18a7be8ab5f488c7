// These pages are large enough to be worked on by another thread, with the same results.
import { execFileSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { run } from '../../src/jobs/run.js';
import { elements } from '../support/html.js';
import { serve } from '../support/serve.js';

const filler = Array.from({ length: 2000 }, (_, at) => `Line ${at} of a page that is long.`)
  .join('\n\n')
  .concat('\n');

test.each([
  ['pwp', '[[b]] [[Missing]] [{file|a.png}] [{file|gone.png}] $Who$'],
  ['md', '[[b]] [x](Missing) [y](B.pwp#top) ![z](files/a.png) ![w](files/gone.png) [n](notes.txt)'],
])('the links of a large .%s page lead where those of a small one do', async (format, links) => {
  const { web } = await serve(
    {
      [`Small.${format}`]: links,
      [`Large.${format}`]: `${links}\n\n${filler}`,
      'B.pwp': '',
      'files/a.png': 'a',
      'notes.txt': '',
    },
    { variables: { Who: 'Someone' } },
  );
  const [small, large] = [await web.page('Small'), await web.page('Large')];
  expect(small.html).toMatch(
    /href="\/wiki\/B".*class="recent".*class="missing" href="\/edit\/Miss/,
  );
  expect(large.html.slice(0, small.html.length)).toBe(small.html);
  expect(large.html).toContain('Line 1999 of');
  expect((await web.json('backlinks/B')).pages).toEqual([{ name: 'Large' }, { name: 'Small' }]);
  expect((await web.json('search?q=1999')).results).toMatchObject([{ name: 'Large' }]);
});

test('a large page is merged, added to, relinked, compared and blamed', async () => {
  const file = (text: string) => Buffer.from(text.replaceAll('\n', '\r\n'), 'latin1');
  const text = `Grüße [[B]]\n!--(+)--!\n${filler}`;
  const { web, repo } = await serve({ 'A.pwp': file(text), 'B.pwp': '' });
  const base = repo.head;
  await web.put('A', { text: `Top\n${text}`, base });
  expect((await web.put('A', { text: `${text}End\n`, base })).json.merged).toBe(true);
  await web.api('POST', 'quickedit/A', { text: 'Entry', mode: 'insert' });
  await web.api('POST', 'rename/B', { to: 'C' });
  expect(repo.read('A.pwp')).toEqual(file(`Top\nGrüße [[C]]\n!--(+)--!\nEntry\n${filler}End\n`));

  const lines = (await web.json(`diff/A?from=${base}`)).hunks.flat();
  const added = lines.filter(({ kind }) => kind === 'added').map(({ text }) => text);
  expect(added).toEqual(['Top', 'Grüße [[C]]', 'Entry', 'End']);

  const [renamed, inserted, , topped] = repo.log('%H');
  const blamed = elements((await web.get('blame/A?limit=5')).text, 'a').flatMap(
    ({ attributes }) => /\/diff\/A\?to=(\w+)/.exec(attributes.href)?.[1] ?? [],
  );
  expect(blamed).toEqual([topped, renamed, base, inserted, base]);
});

test("a write's job does not wait for all of the readers' jobs before it", async () => {
  const ended: string[] = [];
  const diffs = Array.from({ length: 5 }, () =>
    run('diff', { before: filler, after: '' }).then(() => ended.push('diff')),
  );
  const merge = run('merge', { base: filler, yours: filler, theirs: filler });
  await Promise.all([...diffs, merge.then(() => ended.push('merge'))]);
  expect(ended.indexOf('merge')).toBeLessThan(2);
});

test('many small jobs that start at once let other work in between', async () => {
  let ended = 0;
  const page = { name: 'A', format: 'md', text: '*a* '.repeat(15_000) } as const;
  const digests = Array.from({ length: 32 }, () => run('digest', page).then(() => ended++));
  await sleep(0);
  expect(ended).toBeLessThan(32);
  await Promise.all(digests);
});

test('a job that runs the thread out of memory fails alone', () => {
  const script = `import('${new URL('../../dist/jobs/run.js', import.meta.url).href}').then(async ({ run }) => {
    const outcomes = await Promise.allSettled([
      run('digest', { name: 'A', format: 'md', text: '*a* **b** c\\n\\n'.repeat(16_000) }),
      run('digest', { name: 'B', text: 'word '.repeat(20_000) }),
    ]);
    console.log(outcomes.map(({ status }) => status).join());
  })`;
  const output = execFileSync(process.execPath, ['--max-old-space-size=32', '-e', script]);
  expect(output.toString()).toBe('rejected,fulfilled\n');
});
