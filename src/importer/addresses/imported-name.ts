import type { Identity } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { exactSubject, renamedTo } from '../../wiki/look-up.js';
import { distinctName, plainName, type OldName } from '../planning/new-names.js';

/** Whether the wiki has, or once had, a page or upload of exactly this name. */
export function isKnown(tables: Tables, name: Identity): boolean {
  return (exactSubject(tables, name) ?? renamedTo(tables, name)) !== undefined;
}

/** The name that an import gave, or would give, to an old one. */
export function importedName(tables: Tables, old: OldName): OldName {
  const distinct = { ...old, name: distinctName(old) };
  return isKnown(tables, distinct) ? distinct : { ...old, name: plainName(old) };
}
