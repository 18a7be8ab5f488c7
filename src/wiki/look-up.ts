// What the name in a request stands for.
import { identityOf, uploadName, type Identity } from '../catalog/identity.js';
import type { FileRecord } from '../catalog/tables/Files.js';
import type { State } from '../catalog/tables/History.js';
import type { Tables } from '../catalog/tables/Tables.js';
import type { TrashRecord } from '../catalog/tables/Trash.js';
import { fullNameOf } from '../links/claims.js';
import { Resolver } from '../links/Resolver.js';
import { Refusal } from '../Refusal.js';

export { identityOf, uploadName };

/** A page or upload that has a history. One in the trash has an empty `blob`. */
export type Subject = Identity & State;

/** The file that an address means: that of the exact name, or else as loosely as a link from the root. */
export function resolveFile(tables: Tables, identity: Identity): FileRecord | undefined {
  const { kind, name } = identity;
  const exact = tables.files.named(kind, name);
  if (exact) return exact;
  const resolver = new Resolver(tables.claims());
  const claim = resolver.named(kind === 'page' ? kind : 'file', fullNameOf(identity));
  return claim && tables.files.at(claim.path);
}

/** The file at a path. An upload's matches as loosely as its name does. */
export function fileAt(tables: Tables, path: string): FileRecord | undefined {
  const identity = identityOf(path);
  return identity.kind === 'upload' ? resolveFile(tables, identity) : tables.files.at(path);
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
  return subjectOf(tables, identityOf(fullName));
}

/** The same for a name that has been taken apart. */
export function subjectOf(tables: Tables, identity: Identity): Subject {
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
