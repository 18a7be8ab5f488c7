import { nameAt } from '../../catalog/identity.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { TreeEdit } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import { covers } from '../../rights/audience.js';
import { ruleKey } from '../../rights/keys.js';
import { inBatches } from '../../support/batches.js';
import { ifUnreadable } from '../page-bytes.js';
import { rulesAfter } from '../rules/crossing.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import { OpenPage } from './OpenPage.js';
import { Relinker, type Relocation } from './Relinker.js';

/** The edits that give files their new names, and mend the links in the pages that the user may change. */
export async function relocate(
  wiki: Wiki,
  write: Write,
  relocation: Relocation,
): Promise<TreeEdit[]> {
  const { moves, isCopy } = relocation;
  const relinker = new Relinker(write.tables, {
    ...relocation,
    mayKnow: discretionFor(wiki, relocation),
  });
  const opened = async (file: FileRecord): Promise<OpenPage | undefined> =>
    file.kind === 'page' ? OpenPage.read(wiki, write, file).catch(ifUnreadable) : undefined;

  // From its new place, a page's own links may need another spelling.
  const arrivals = await inBatches(moves, async ({ file, to }) => {
    const page = await opened(file);
    const text = page && (await relinker.rewrite(page.source, wiki.settings, to.name));
    const isRewritten = page && text !== undefined && text !== page.text;
    return isRewritten
      ? page.edit(text, to.path)
      : write.carry({ ...file, oid: file.blob }, to.path);
  });
  if (isCopy) return arrivals;

  const linking = await relinker.pagesToChange((page) =>
    wiki.rights.may('write', nameAt(page.path)),
  );
  const others = await inBatches(linking, async (file) => {
    const page = await opened(file);
    const text = page && (await relinker.rewrite(page.source, wiki.settings));
    return page && text !== undefined && text !== page.text ? [await page.edit(text)] : [];
  });
  return [
    ...moves.map(({ file }) => ({ path: file.path, entry: undefined })),
    ...arrivals,
    ...others.flat(),
  ];
}

/** A rewritten link would tell the new name to readers who cannot see it. Left alone, it follows the rename. */
function discretionFor(wiki: Wiki, { folder, moves: [move] }: Relocation): Relocation['mayKnow'] {
  const change = folder ?? (move && { from: nameAt(move.file.path), to: fullNameOf(move.to) });
  if (!change || wiki.rights.rules.areUniform) return undefined;
  const rules = rulesAfter(wiki, change);
  return (page, name) =>
    covers(rules.audience('read', ruleKey(name)), rules.audience('read', ruleKey(page)));
}
