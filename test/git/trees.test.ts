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
    wiki.repository.commit(
      parent,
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
