import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { tempDir } from '../support/folders.js';
import { seededRandom } from '../support/random.js';
import { serve } from '../support/serve.js';

test('HEAD reads as git rev-parse has it, whatever its files hold', async () => {
  const { repo, wiki } = await serve({ 'A.pwp': 'a' });
  const old = repo.head;
  repo.git('branch', 'other');
  repo.git('pack-refs', '--all');
  const [now, packed] = [repo.commit({ 'A.pwp': 'b' }), repo.read('.git/packed-refs')];
  const blob = repo.git('rev-parse', 'HEAD:A.pwp');
  const values = [
    ...[`${now}\n`, `${old}\n`, now, `${now}\r\n`, `${now.toUpperCase()}\n`, `${now} junk\n`],
    ...[
      `${now}x\n`,
      ` ${now}\n`,
      now.slice(0, 20),
      '',
      '\n',
      '\0'.repeat(41),
      `${'0'.repeat(40)}\n`,
    ],
    ...[`${'1'.repeat(40)}\n`, `${blob}\n`, 'ref: refs/heads/other\n', 'ref:refs/heads/other'],
    ...['ref: refs/heads/main\n', 'ref: ../../outside\n', null],
  ];
  const heads = [
    'ref: refs/heads/main\n',
    'ref: refs/heads/main',
    'ref:  refs/heads/other \n',
    `${old}\n`,
  ];
  const roll = seededRandom(1);
  for (let run = 0; run < 100; run++) {
    const files = {
      '.git/HEAD': heads[Math.max(roll(8) - 4, 0)],
      '.git/packed-refs': roll(3) ? packed : '',
    };
    const value = values[run % values.length];
    repo.write({ ...files, '.git/refs/heads/main': '' });
    repo.write({ '.git/refs/heads/main': value });
    const theirs = await repo.attempt('rev-parse', '-q', '--verify', 'HEAD^{commit}');
    const ours = await wiki.repository.head().then(
      ({ commit }) => commit,
      ({ code }) => code,
    );
    expect(ours, JSON.stringify([value, files])).toBe(
      theirs.ok ? theirs.output.trim() : 'bad_repository',
    );
  }
  repo.write({ '.git/HEAD': heads[0], '.git/refs/heads/main': `${now}\n` });
});

test('a broken ref stops reading and writing, and the remedy that is named works', async () => {
  const { repo, web } = await serve({ 'A.pwp': 'a' });
  repo.git('pack-refs', '--all');
  const saved = await web.save('B', 'acknowledged');
  repo.write({ '.git/refs/heads/main': '' });
  const form = await web.post('new', { newName: 'C', text: 'typed text' });
  expect([form.text.includes('typed text'), (await web.get('healthz')).status]).toEqual([
    true,
    500,
  ]);
  const { message } = (await web.put('C', { text: 'c' })).json.error;
  expect([message.includes('reflog'), `${repo.read('.git/refs/heads/main')}`]).toEqual([true, '']);

  repo.git('-c', `alias.mend=!${message.split('repository: ').at(-1)}`, 'mend');
  await web.save('C', 'c');
  expect(repo.log('%H')[1]).toBe(saved);
});

test('a branch under another name meets the same checks, over HTTP and by path', async () => {
  const { repo, web, clone } = await serve(new Checkout(tempDir()));
  repo.git('symbolic-ref', 'refs/heads/master', 'refs/heads/main');
  const mine = await clone();
  const saved = await web.save('Kept', 'k');
  mine.commit({ 'Mine.pwp': 'm' });
  for (const address of ['origin', repo.dir]) {
    for (const refspec of ['+HEAD:refs/heads/master', ':refs/heads/master']) {
      expect([(await mine.push(address, refspec)).ok, repo.head]).toEqual([false, saved]);
    }
  }
  await mine.attempt('pull', '--rebase');
  expect((await mine.push('origin', 'HEAD:master')).ok).toBe(true);
  expect([repo.head, repo.status]).toEqual([mine.head, '']);
});

test('the hook of a format 1 repository is renewed, and an edited one is not', async () => {
  const first = `#!/bin/sh
# Refuses a push that would drop commits from the wiki's branch.
[ "$1" = "$(git symbolic-ref -q HEAD)" ] && git rev-parse -q --verify "$1" >/dev/null || exit 0
git merge-base --is-ancestor "$1" "$3" 2>/dev/null && exit 0
echo "This push would drop commits from the wiki's branch. Pull, then push again." >&2
exit 1
`;
  for (const hook of [first, `${first}# Mine\n`]) {
    const repo = Checkout.init({ 'A.pwp': 'a' });
    writeFileSync(join(repo.dir, '.git/hooks/update'), hook);
    await serve(repo);
    expect(repo.read('.git/hooks/update').includes('another name')).toBe(hook === first);
  }
});
