import { identityOf } from '../../catalog/identity.js';
import type { Oid, TreeEdit } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import { endingOf, withoutEnding } from '../../links/endings.js';
import { Refusal } from '../../Refusal.js';
import { exactSubject, notFound } from '../look-up.js';
import { existingVersion } from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import { checkRoom, checkVacant } from './new-path.js';
import type { Note } from './note.js';

/** What to bring back. */
export interface Restoration extends Note {
  readonly name: string;
  /** The revision to go back to. Without it, the name must be in the trash. */
  readonly rev?: string | undefined;
}

/** Commits an earlier version of a page or upload anew, byte for byte. Gives its revision. */
export function restore(wiki: Wiki, restoration: Restoration): Promise<Oid> {
  return wiki.write(async (write) => {
    const { tables } = write;
    const identity = identityOf(restoration.name);
    const subject = exactSubject(tables, identity);
    if (!subject) throw notFound(tables, identity);
    const name = fullNameOf(subject);
    const present = tables.files.named(subject.kind, subject.name);
    if (!present) checkVacant(tables, subject);

    const rev = restoration.rev ?? tables.trash.named(subject.kind, subject.name)?.revision;
    if (rev === undefined) {
      throw new Refusal('exists', `"${name}" is not in the trash. Name a revision to go back to.`);
    }
    const version = await existingVersion(wiki, tables, subject, rev);
    // Old text is only right in the markup that it was written in.
    const path =
      subject.kind === 'page' ? withoutEnding(subject.path) + endingOf(version.path) : subject.path;
    if (path !== present?.path) checkRoom(tables, path, present?.path);
    const isThere = (blob?: Oid): boolean => present?.blob === blob && present?.path === path;
    if (present && isThere(version.oid)) return present.revision;
    const arrival = await write.carry(version, path);
    if (present && isThere(arrival.entry?.oid)) return present.revision;

    const edits: TreeEdit[] = [arrival];
    const switches = present && present.path !== path;
    if (switches) edits.push({ path: present.path, entry: undefined });
    const whence = present ? ` to revision ${version.commit.hash.slice(0, 7)}` : '';
    return write.commit(
      edits,
      { ...restoration, renamedFrom: switches ? name : undefined },
      `Restore ${name}${whence}`,
    );
  });
}
