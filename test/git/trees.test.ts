import fc from 'fast-check';
import { expect, test } from 'vitest';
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
    wiki.repository.folder.commit(
      parent ? [parent] : [],
      edits.map(([path, oid]) => ({ path, entry: oid ? { mode: '100644', oid } : undefined })),
      note,
    );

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
  const from = await wiki.repository.folder.commit([], even, note);

  const path = fc.integer({ min: 995, max: 1520 }).map(String);
  const edits = fc.dictionary(path, fc.constantFrom(now, undefined), { maxKeys: 6 });
  const property = fc.asyncProperty(edits, async (entries) => {
    const changes = Object.entries(entries).map(([path, entry]) => ({ path, entry }));
    const to = await wiki.repository.folder.commit([from], changes, note);
    const found = (await trees.changes(from, to)).map((change) => change.path);
    expect(found.join('\n')).toBe(repo.git('diff-tree', '--name-only', '--no-renames', from, to));
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});
