// A push is checked by who pushes, whoever its commits name as their authors.

import { nameAt } from '../../catalog/identity.js';
import { isAttributesFile } from '../../git/content/Attributes.js';
import { pathsChanged } from '../../git/history/ancestry.js';
import type { Reception } from '../../git/transport/push-hook.js';
import type { Oid } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import type { Wiki } from '../Wiki.js';

/** Refuses to move the wiki's branch over commits that change what the user may not. */
export async function checkPush(wiki: Wiki, from: Oid | undefined, to: Oid): Promise<void> {
  if (wiki.rights.mayEverywhere('write')) return;
  const { git, trees } = wiki.repository;
  demandPaths(wiki, await pathsChanged(git, to, from === undefined ? [] : [from]));
  // A merge can undo another's change by taking a file from one side, and then shows no change itself.
  demandPaths(
    wiki,
    (await trees.changes(from, to)).map(({ path }) => path),
  );
}

/** The same for any other branch or tag, which someone may merge. Nor may it drop such commits. */
export async function vetPush(wiki: Wiki, ref: string, to: Oid | undefined): Promise<Reception> {
  const { git } = wiki.repository;
  if (to !== undefined) demandPaths(wiki, await pathsChanged(git, to, ['--branches', '--tags']));
  const old = await git.answer(['rev-parse', '-q', '--verify', '--end-of-options', ref]);
  const { commit: head } = await wiki.repository.head();
  const kept = [head ?? [], to ?? []].flat();
  if (old !== undefined) demandPaths(wiki, await pathsChanged(git, old, kept));
  return 'allowed';
}

function demandPaths({ rights, repository: { folder } }: Wiki, paths: readonly string[]): void {
  for (const path of paths) {
    // What is outside the wiki's folder falls under the rule for the root.
    const name = path.startsWith(folder.path)
      ? nameAt(path.slice(folder.path.length))
      : `../${path}`;
    rights.demand('write', name);
    if (!isAttributesFile(path)) continue;
    const message = `"${name}" decides how other files are read, so it takes the right to write everywhere.`;
    throw new Refusal('forbidden', message);
  }
}
