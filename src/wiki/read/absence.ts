import type { Identity } from '../../catalog/identity.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { fullNameOf } from '../../links/claims.js';
import { trashEntryOf, type TrashEntry } from '../history/trash.js';
import { notFound, renamedTo } from '../look-up.js';

/** What stands where HEAD has no page or upload. */
export interface Absence {
  readonly kind: 'absent';
  readonly name: string;
  readonly message: string;
  readonly renamedTo: string | undefined;
  readonly erased: TrashEntry | undefined;
  /** Whether there are pages under this name. */
  readonly isFolder: boolean;
}

/** Why a name leads to nothing, and where its page or upload went. */
export function absenceOf(tables: Tables, identity: Identity): Absence {
  const name = fullNameOf(identity);
  const successor = renamedTo(tables, identity);
  const erased = tables.trash.resolve(identity.kind, identity.name);
  return {
    kind: 'absent',
    name,
    message: notFound(tables, identity).message,
    renamedTo: successor && fullNameOf(successor),
    erased: erased && trashEntryOf(erased),
    isFolder: tables.files.list('page', { limit: 1 }, name).items.length > 0,
  };
}
