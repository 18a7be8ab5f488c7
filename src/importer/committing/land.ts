import { mkdir, rm, rmdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Settings } from '../../config/settings.js';
import { contains } from '../../git/history/ancestry.js';
import { writeChain, type Chain } from '../../git/objects/chain.js';
import { theWiki } from '../../git/objects/ObjectWriter.js';
import type { Oid } from '../../git/types.js';
import { Wiki } from '../../wiki/Wiki.js';
import { Occupants } from '../planning/Occupants.js';

/**
 * Writes the commits, and then moves the branch once. Gives `false`, and leaves the branch alone,
 * if someone has used one of their names meanwhile. A failure leaves no new repository behind.
 */
export async function land(settings: Settings, chain: Chain): Promise<boolean> {
  const firstCreated = await mkdir(settings.repo, { recursive: true });
  const wiki = await Wiki.open(settings);
  try {
    return await attach(wiki, chain, await writeChain(wiki.repository, chain));
  } finally {
    const isUnused = wiki.repository.isNew && (await wiki.repository.head()).commit === undefined;
    await wiki.close();
    if (isUnused) await removeRepository(settings.repo, firstCreated);
  }
}

/** Opening a wiki finishes any write that was cut short. */
export async function finishEarlierRun(settings: Settings): Promise<void> {
  await (await Wiki.open(settings)).close();
}

/** Saves that came in since `base` are joined by a merge, which is quick however long the chain. */
function attach(wiki: Wiki, { base, paths }: Chain, tip: Oid): Promise<boolean> {
  const { git, folder, trees, writer } = wiki.repository;
  return wiki.write(async (write) => {
    const { commit: head } = write.head;
    if (!(await contains(git, head, base))) return false;
    if (head === base || head === undefined) {
      await write.moveTo(tip);
      return true;
    }
    const newcomers = new Occupants((await folder.changes(base, head)).map((x) => x.path));
    if (paths.some((path) => newcomers.obstacleTo(path))) return false;

    const changes = await trees.changes(base, tip);
    const edits = changes.map(({ path, after }) => ({ path, entry: after }));
    const note = { author: theWiki, message: 'Merge the import from PWP\n' };
    const tree = await trees.edit(await trees.rootOf(head), edits);
    await write.moveTo(await writer.commit(tree, [head, tip], note));
    return true;
  });
}

async function removeRepository(folder: string, firstCreated: string | undefined): Promise<void> {
  await rm(join(folder, '.git'), { recursive: true, force: true });
  if (firstCreated === undefined) return;
  for (let each = folder; each.startsWith(firstCreated); each = dirname(each)) {
    // A folder into which someone has put something since is no longer ours.
    await rmdir(each).catch(() => undefined);
  }
}
