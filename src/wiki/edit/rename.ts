import { identityOf } from '../../catalog/identity.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Oid, TreeEdit } from '../../git/types.js';
import { fullNameOf, type Claimant } from '../../links/claims.js';
import { endingOf } from '../../links/endings.js';
import { Refusal } from '../../Refusal.js';
import { inBatches } from '../../support/batches.js';
import { existingFile } from '../look-up.js';
import { ifUnreadable } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import { newPath } from './new-path.js';
import type { Note } from './note.js';
import { OpenPage } from './OpenPage.js';
import { Relinker } from './Relinker.js';

/** A page or upload, and the name that it or its copy is to have. */
export interface Move extends Note {
  readonly name: string;
  /** An upload's new name may leave out `files/`. */
  readonly to: string;
  /** In a rename: leaves the links to the old name as they are. */
  readonly keepLinks?: boolean | undefined;
}

/** The new name, and the commit that gave it. */
export interface Moved {
  readonly name: string;
  readonly revision: Oid;
}

interface Plan {
  readonly wiki: Wiki;
  readonly write: Write;
  readonly file: FileRecord;
  readonly to: Claimant;
  readonly relinker: Relinker;
}

/** Renames a page or upload, and keeps every link leading where it led, all in one commit. */
export function rename(wiki: Wiki, move: Move): Promise<Moved> {
  return wiki.write(async (write) => {
    const plan = planOf(wiki, write, move, { isCopy: false });
    const { file, to } = plan;
    const [renamedFrom, name] = [fullNameOf(file), fullNameOf(to)];
    if (to.path === file.path) {
      throw new Refusal('exists', `"${renamedFrom}" has that name already.`);
    }

    const edits = [
      { path: file.path, entry: undefined },
      await arrival(plan),
      ...(await relinked(plan)),
    ];
    const subject = `Rename ${renamedFrom} to ${name}`;
    return { name, revision: await write.commit(edits, { ...move, renamedFrom }, subject) };
  });
}

/** Copies a page or upload to a new name. The copy starts a history of its own. */
export function copy(wiki: Wiki, move: Move): Promise<Moved> {
  return wiki.write(async (write) => {
    const plan = planOf(wiki, write, move, { isCopy: true });
    const name = fullNameOf(plan.to);
    const subject = `Copy ${fullNameOf(plan.file)} to ${name}`;
    return { name, revision: await write.commit([await arrival(plan)], move, subject) };
  });
}

function planOf(wiki: Wiki, write: Write, move: Move, { isCopy }: { isCopy: boolean }): Plan {
  const { tables } = write;
  const file = existingFile(tables, move.name);
  const { kind, date } = file;
  const name = (kind === 'upload' ? identityOf(move.to).name : move.to).normalize('NFC');
  const leaving = isCopy ? undefined : file.path;
  const to = {
    kind,
    name,
    date,
    path: newPath(tables, { kind, name, ending: endingOf(file.path), leaving }),
  };
  const relinker = new Relinker(tables, { file, to, isCopy, redirects: !move.keepLinks });
  return { wiki, write, file, to, relinker };
}

/** The file at its new path. From there, a page's own links may need another spelling. */
async function arrival({ wiki, write, file, to, relinker }: Plan): Promise<TreeEdit> {
  const page = await opened(wiki, write, file);
  if (!page) return write.carry({ ...file, oid: file.blob }, to.path);
  return page.store(await relinker.rewrite(page.source, wiki.settings, to.name), to.path);
}

/** The other pages whose links must change. */
async function relinked({ wiki, write, relinker }: Plan): Promise<TreeEdit[]> {
  const edits = await inBatches(await relinker.pagesToChange(), async (file) => {
    const page = await opened(wiki, write, file);
    if (!page) return [];
    const text = await relinker.rewrite(page.source, wiki.settings);
    return text === page.text ? [] : [await page.store(text)];
  });
  return edits.flat();
}

async function opened(wiki: Wiki, write: Write, file: FileRecord): Promise<OpenPage | undefined> {
  return file.kind === 'page' ? OpenPage.read(wiki, write, file).catch(ifUnreadable) : undefined;
}
