import type { CommitNote } from '../../git/objects/ObjectWriter.js';
import type { Person } from '../../git/types.js';

export type { Person };

/** What an editor says about a change. */
export interface Note {
  readonly author?: Person | undefined;
  readonly summary?: string | undefined;
  readonly minor?: boolean | undefined;
  /** The old name, in a rename. */
  readonly renamedFrom?: string;
  /** The folder's names, in a move. */
  readonly moved?: { readonly from: string; readonly to: string };
  /** The commit that a revert undoes. */
  readonly reverts?: string;
}

const anonymous: Person = { name: 'Anonymous', email: 'anonymous@pwp.invalid' };

/** The author that someone typed: a name, or `Name <address>` as git writes it. */
export function typedAuthor(typed: string): Person {
  const [, name = typed, email = anonymous.email] =
    /^([^<>]+)<([^\s<>@]+@[^\s<>]+)>\s*$/.exec(typed) ?? [];
  return { name: oneLine(name.replace(/[<>]/g, ' ')) || anonymous.name, email };
}

/** The commit's author and message. `action` is the subject, unless the note has a summary. */
export function commitNote(note: Note, action: string): CommitNote {
  const subject = oneLine(note.summary ?? '') || oneLine(action);
  let trailers = '';
  if (note.minor) trailers += 'Minor-Edit: true\n';
  if (note.renamedFrom !== undefined) trailers += `Renamed-From: ${oneLine(note.renamedFrom)}\n`;
  if (note.moved) {
    trailers += `Moved-From: ${oneLine(note.moved.from)}\nMoved-To: ${oneLine(note.moved.to)}\n`;
  }
  if (note.reverts !== undefined) trailers += `Reverts: ${note.reverts}\n`;
  return {
    author: note.author ?? anonymous,
    message: `${subject}\n${trailers && `\n${trailers}`}`,
  };
}

/** With no line end in it, typed text cannot pose as a trailer. */
function oneLine(text: string): string {
  return text
    .toWellFormed()
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim();
}
