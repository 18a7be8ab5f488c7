import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Checkout } from '../support/Checkout.js';
import { seededRandom } from '../support/random.js';
import { serve } from '../support/serve.js';

test('edited trees pass fsck, hold what was put in, and differ as git says they do', async () => {
  const { wiki, repo } = await serve({ start: '' });
  const { trees, writer } = wiki.repository;
  const blobs = await Promise.all(
    ['x', 'y'].map((text) => writer.write('blob', Buffer.from(text))),
  );
  // These sort differently as a file and as a folder.
  const segment = fc.constantFrom('a', 'a.b', 'a-', 'a0', 'é');
  const path = fc.array(segment, { minLength: 1, maxLength: 3 }).map((parts) => parts.join('/'));
  const files = fc
    .dictionary(path, fc.constantFrom(...blobs))
    .map((all) =>
      Object.entries(all).filter(
        ([each]) => !Object.keys(all).some((other) => other.startsWith(`${each}/`)),
      ),
    );
  const note = { author: { name: 'A', email: 'a@example.com' }, message: 'Edit' };
  const commit = (parent: string | undefined, edits: [string, string | undefined][]) =>
    wiki.repository.folder.commit(parent, {
      note,
      edits: edits.map(([path, oid]) => ({
        path,
        entry: oid ? { mode: '100644', oid } : undefined,
      })),
    });

  const property = fc.asyncProperty(files, files, async (first, second) => {
    const from = await commit(undefined, first);
    const halved = await commit(
      from,
      first.filter((_, at) => at % 2).map(([each]) => [each, undefined]),
    );
    const to = await commit(undefined, second);
    const refilled = await commit(halved, first);
    const [a, b, ...changed] = repo
      .git('rev-parse', `${from}^{tree}`, `${refilled}^{tree}`)
      .split('\n');
    changed.push(
      ...repo
        .git('diff-tree', '-r', '--name-only', '--no-renames', from, to)
        .split('\n')
        .filter(Boolean),
    );
    expect(b).toBe(a);
    expect((await trees.changes(from, to)).map((change) => change.path)).toEqual(changed);
    for (const [each, oid] of second) expect((await trees.entryAt(to, each))?.oid).toBe(oid);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a few changes are found among hundreds of entries that are alike', async () => {
  const { wiki, repo } = await serve({ start: '' });
  const { trees, writer } = wiki.repository;
  const entryOf = async (text: string) => ({
    mode: '100644',
    oid: await writer.write('blob', Buffer.from(text)),
  });
  const [old, now] = [await entryOf('old'), await entryOf('new')];
  const note = { author: { name: 'A', email: 'a@example.com' }, message: 'Edit' };
  const even = Array.from({ length: 256 }, (_, at) => ({
    path: String(1000 + 2 * at),
    entry: old,
  }));
  const from = await wiki.repository.folder.commit(undefined, { edits: even, note });

  const path = fc.integer({ min: 995, max: 1520 }).map(String);
  const edits = fc.dictionary(path, fc.constantFrom(now, undefined), { maxKeys: 6 });
  const property = fc.asyncProperty(edits, async (entries) => {
    const changes = Object.entries(entries).map(([path, entry]) => ({ path, entry }));
    const to = await wiki.repository.folder.commit(from, { edits: changes, note });
    const found = (await trees.changes(from, to)).map((change) => change.path);
    expect(found.join('\n')).toBe(repo.git('diff-tree', '--name-only', '--no-renames', from, to));
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

test('commits that are written together make a pack that git reads and verifies', async () => {
  const roll = seededRandom(7);
  const repo = Checkout.init(
    Object.fromEntries(Array.from({ length: 300 }, (_, at) => [`F${at % 3}/${at}.md`, 'a'])),
  );
  const { repository } = (await serve(repo)).wiki;
  const blobs = await Promise.all(
    ['a', 'b'].map((text) => repository.writer.write('blob', Buffer.from(text))),
  );
  const compared: [remembered: string[], listed: string[]][] = [];
  for (let round = 0; round < 10; round++) {
    // Few paths and contents, so that trees come back to what they were.
    const edit = () => ({
      path: `F${roll(4)}/${roll(2) ? roll(3) : 'é'.repeat(90) + roll(2)}.md`,
      entry: roll(3) ? { mode: '100644', oid: blobs[roll(2)] } : undefined,
    });
    const note = { author: { name: 'A', email: 'a@example.com' }, message: 'm\n' };
    const steps = Array.from({ length: 20 }, () => ({
      note,
      edits: [edit(), edit()].filter((each, at, [first]) => !at || each.path !== first.path),
    }));
    const commits = await repository.folder.commits(repo.head, steps);
    repo.git('branch', `round${round}`, commits.at(-1)!);
    for (const [at, commit] of commits.slice(1, 4).entries()) {
      const [own] = repository.folder.own.between(commits[at], commit) ?? [];
      const listed = repo
        .git('diff-tree', '-r', '-z', '--name-only', commits[at], commit)
        .split('\0');
      if (own) compared.push([own.changes.map((each) => each.path).sort(), listed.filter(Boolean)]);
    }
    const [{ path, entry }] = steps[0].edits;
    expect(repo.git('ls-tree', '--format=%(objectname)', commits[0], path)).toBe(entry?.oid ?? '');
  }
  expect(compared.length).toBeGreaterThan(10);
  for (const [remembered, listed] of compared) expect(remembered).toEqual(listed);
  const indexes = readdirSync(join(repo.dir, '.git/objects/pack')).filter((name) =>
    name.endsWith('.idx'),
  );
  expect(
    repo.git('verify-pack', '-v', ...indexes.map((name) => `.git/objects/pack/${name}`)),
  ).toContain('chain length = 2');
});
