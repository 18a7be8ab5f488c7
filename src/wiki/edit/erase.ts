import type { Oid } from '../../git/types.js';
import { fullNameOf } from '../../links/claims.js';
import { Refusal } from '../../Refusal.js';
import { existingFile } from '../look-up.js';
import { versionSeen } from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import type { Note } from './note.js';
import { checkPrecondition, type Conditional } from './precondition.js';

/** Which page or upload to erase. */
export interface Erasure extends Note, Conditional {
  readonly name: string;
  /** The revision that the user saw. If it is given, a later change is not erased unseen. */
  readonly base?: string | undefined;
}

/** Moves a page or upload to the trash. */
export function erase(wiki: Wiki, erasure: Erasure): Promise<Oid> {
  wiki.rights.demand('write', erasure.name);
  return wiki.write((write) => eraseIn(wiki, write, erasure));
}

/** The same, in a turn that has begun. */
export async function eraseIn(wiki: Wiki, write: Write, erasure: Erasure): Promise<Oid> {
  const file = existingFile(write.tables, erasure.name);
  checkPrecondition(erasure, file);
  const name = fullNameOf(file);
  if (erasure.base !== undefined) {
    const seen = await versionSeen(wiki, write.tables, file, erasure.base);
    if (seen?.oid !== file.blob) {
      throw new Refusal('conflict', `"${name}" has changed since you saw it. Look at it again.`);
    }
  }
  return write.commit([{ path: file.path, entry: undefined }], erasure, `Erase ${name}`);
}
