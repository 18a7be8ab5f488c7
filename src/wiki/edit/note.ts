import type { CommitNote } from '../../git/objects/ObjectWriter.js';
import type { Person } from '../../git/types.js';
import { withLf } from '../../text/text-file.js';

export type { Person };

/** What an editor says about a change. */
export interface Note {
  readonly author?: Person | undefined;
  readonly summary?: string | undefined;
  readonly minor?: boolean | undefined;
  /** The old name, in a rename. */
  readonly renamedFrom?: string | undefined;
  /** The folder's names, in a move. */
  readonly moved?: { readonly from: string; readonly to: string };
  /** The commit that a revert undoes. */
  readonly reverts?: string;
  /** What the message says after its subject, and further trailers. */
  readonly body?: string;
  readonly trailers?: readonly (readonly [key: string, value: string])[];
}

/** Whoever gives no name. */
export const anonymous: Person = { name: 'Anonymous', email: 'anonymous@pwp.invalid' };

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
  for (const [key, value] of note.trailers ?? []) trailers += `${key}: ${oneLine(value)}\n`;
  const body = asBody(note.body ?? '');
  return {
    author: note.author ?? anonymous,
    message: `${subject}\n${body && `\n${body}\n`}${trailers && `\n${trailers}`}`,
  };
}

/** Indented, a typed line cannot pose as one of the wiki's trailers. */
function asBody(text: string): string {
  return withLf(text.toWellFormed())
    .replace(/(?![\n\t])\p{Cc}/gu, ' ')
    .trim()
    .replace(
      /^(?=(?:Minor-Edit|Renamed-From|Moved-From|Moved-To|Reverts|Reviewed-by|Proposal):)/gim,
      '  ',
    );
}

/** With no line end in it, typed text cannot pose as a trailer. */
export function oneLine(text: string): string {
  return text
    .toWellFormed()
    .replace(/[\p{Cc}\s]+/gu, ' ')
    .trim();
}
