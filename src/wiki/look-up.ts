import { withoutEnding, type Identity } from '../catalog/identity.js';
import type { FileRecord } from '../catalog/tables/Files.js';
import type { State } from '../catalog/tables/History.js';
import type { Tables } from '../catalog/tables/Tables.js';
import type { TrashRecord } from '../catalog/tables/Trash.js';
import { Refusal } from '../Refusal.js';
import { identityOf } from './names.js';

/** A page or upload that has a history. One in the trash has an empty `blob`. */
export type Subject = Identity & State;

/** The file that a link or an address means. A page may also go by its file's name. */
export function resolveFile(tables: Tables, { kind, name }: Identity): FileRecord | undefined {
  const bare = kind === 'page' ? withoutEnding(name) : name;
  return (
    tables.files.resolve(kind, name) ??
    (bare === name ? undefined : tables.files.resolve(kind, bare))
  );
}

/** The file of exactly this name, as a write needs it. */
export function existingFile(tables: Tables, fullName: string): FileRecord {
  const identity = identityOf(fullName);
  const file = tables.files.named(identity.kind, identity.name);
  if (!file) throw notFound(tables, identity);
  return file;
}

/** Like `existingFile`, for what only a page can do. */
export function existingPage(tables: Tables, name: string): FileRecord {
  const file = existingFile(tables, name);
  if (file.kind !== 'page') throw new Refusal('bad_request', `"${name}" is an upload, not a page.`);
  return file;
}

/** What a name has become through renames, if it was renamed and has not been used since. */
export function renamedTo(tables: Tables, identity: Identity): Identity | undefined {
  const { kind } = identity;
  const passed = new Set<string>();
  let name = tables.history.formerName(kind, identity.name);
  while (name !== undefined && !passed.has(name)) {
    passed.add(name);
    const next = tables.history.latest(kind, name)?.movedTo;
    if (!next || tables.files.named(kind, name)) break;
    name = next;
  }
  return name !== undefined && passed.size > 1 ? { kind, name } : undefined;
}

/** Whose history a name means: a file in HEAD or in the trash, perhaps under a later name. */
export function subjectNamed(tables: Tables, fullName: string): Subject {
  const identity = identityOf(fullName);
  const subject =
    exactSubject(tables, identity) ??
    resolveFile(tables, identity) ??
    erased(tables.trash.resolve(identity.kind, identity.name)) ??
    exactSubject(tables, renamedTo(tables, identity) ?? identity);
  if (!subject) throw notFound(tables, identity);
  return subject;
}

/** The file of exactly this name, in HEAD or in the trash. */
export function exactSubject(tables: Tables, { kind, name }: Identity): Subject | undefined {
  return tables.files.named(kind, name) ?? erased(tables.trash.named(kind, name));
}

/** Says that HEAD has nothing of this name, and where it went. */
export function notFound(tables: Tables, identity: Identity): Refusal {
  const { kind, name } = identity;
  const successor = renamedTo(tables, identity);
  let message = `There is no ${kind} "${name}".`;
  if (tables.trash.named(kind, name)) message = `The ${kind} "${name}" is in the trash.`;
  else if (successor) message = `The ${kind} "${name}" was renamed to "${successor.name}".`;
  return new Refusal('not_found', message);
}

function erased(entry: TrashRecord | undefined): Subject | undefined {
  return entry && { kind: entry.kind, name: entry.name, path: entry.path, blob: '' };
}
