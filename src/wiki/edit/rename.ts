import { identityOf, nameAt } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import type { Oid } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import { endingOf } from '../../links/endings.js';
import { Refusal } from '../../Refusal.js';
import { existingFile } from '../look-up.js';
import { checkCopy, withRules, type Confirmable } from '../rules/crossing.js';
import type { Wiki } from '../Wiki.js';
import { moveFolder } from './move.js';
import { newPath } from './new-path.js';
import type { Note } from './note.js';
import type { FileMove } from './Relinker.js';
import { relocate } from './relocate.js';

/** A page or upload, and the name that it or its copy is to have. */
export interface Move extends Note, Confirmable {
  readonly name: string;
  /** An upload's new name may leave out `files/`. */
  readonly to: string;
  /** In a rename: leaves the links to the old name as they are. */
  readonly keepLinks?: boolean | undefined;
  /** In a rename: takes along all that is beneath the page. */
  readonly withSubpages?: boolean | undefined;
}

/** The new name, and the commit that gave it. */
export interface Moved {
  readonly name: string;
  readonly revision: Oid;
}

/** Renames a page or upload, and keeps every link leading where it led, all in one commit. */
export function rename(wiki: Wiki, request: Move): Promise<Moved> {
  if (request.withSubpages) return moveFolder(wiki, { ...request, from: request.name });
  return wiki.write(async (write) => {
    const move = moveOf(write.tables, request, { isCopy: false });
    const [renamedFrom, name] = [fullNameOf(move.file), fullNameOf(move.to)];
    if (move.to.path === move.file.path) {
      throw new Refusal('exists', `"${renamedFrom}" has that name already.`);
    }
    const edits = await relocate(wiki, write, { moves: [move], redirects: !request.keepLinks });
    const subject = `Rename ${renamedFrom} to ${name}`;
    const own = { from: nameAt(move.file.path), to: name };
    const revision = await withRules(
      wiki,
      write,
      { ...own, files: [own], confirm: request.confirm },
      () => write.commit(edits, { ...request, renamedFrom }, subject),
    );
    return { name, revision };
  });
}

/** Copies a page or upload to a new name. The copy starts a history of its own. */
export function copy(wiki: Wiki, request: Move): Promise<Moved> {
  return wiki.write(async (write) => {
    const move = moveOf(write.tables, request, { isCopy: true });
    wiki.rights.demand('write', fullNameOf(move.to));
    checkCopy(wiki, {
      from: nameAt(move.file.path),
      to: fullNameOf(move.to),
      confirm: request.confirm,
    });
    const edits = await relocate(wiki, write, { moves: [move], isCopy: true, redirects: false });
    const name = fullNameOf(move.to);
    const subject = `Copy ${fullNameOf(move.file)} to ${name}`;
    return { name, revision: await write.commit(edits, request, subject) };
  });
}

function moveOf(tables: Tables, request: Move, { isCopy }: { isCopy: boolean }): FileMove {
  const file = existingFile(tables, request.name);
  const { kind, date } = file;
  const name = (kind === 'upload' ? identityOf(request.to).name : request.to).normalize('NFC');
  const leaving = isCopy ? undefined : file.path;
  const path = newPath(tables, { kind, name, ending: endingOf(file.path), leaving });
  return { file, to: { kind, name, date, path } };
}
