// A push is checked by who pushes, whoever its commits name as their authors.

import { nameAt } from '../../catalog/identity.js';
import type { Right } from '../../config/access.js';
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
  demandFromTop(wiki, await pathsChanged(git, to, from === undefined ? [] : [from]));
  // A merge can undo another's change by taking a file from one side, and then shows no change itself.
  demandFromTop(
    wiki,
    (await trees.changes(from, to)).map(({ path }) => path),
  );
}

/** The same for any other branch or tag, which someone may merge. Nor may it drop such commits. */
export async function vetPush(wiki: Wiki, ref: string, to: Oid | undefined): Promise<Reception> {
  const { git } = wiki.repository;
  if (to !== undefined) demandFromTop(wiki, await pathsChanged(git, to, ['--branches', '--tags']));
  const old = await git.answer(['rev-parse', '-q', '--verify', '--end-of-options', ref]);
  const { commit: head } = await wiki.repository.head();
  const kept = [head ?? [], to ?? []].flat();
  if (old !== undefined) demandFromTop(wiki, await pathsChanged(git, old, kept));
  return 'allowed';
}

/** Refuses unless the user has a right on some paths in the wiki's folder. */
export function demandPaths({ rights }: Wiki, right: Right, paths: readonly string[]): void {
  for (const path of paths) {
    rights.demand(right, nameAt(path));
    if (!isAttributesFile(path) || rights.mayEverywhere(right)) continue;
    const message = `"${nameAt(path)}" decides how other files are read, so it takes the right to ${right} everywhere.`;
    throw new Refusal('forbidden', message);
  }
}

/** What is outside the wiki's folder falls under the rule for the root. */
function demandFromTop(wiki: Wiki, paths: readonly string[]): void {
  const { path: folder } = wiki.repository.folder;
  wiki.rights.demand('write');
  demandPaths(
    wiki,
    'write',
    paths.map((path) => (path.startsWith(folder) ? path.slice(folder.length) : `../${path}`)),
  );
}
