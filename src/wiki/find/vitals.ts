import { deliveriesOf } from '../chores.js';
import { syncStatusOf } from '../sync/control.js';
import type { Wiki } from '../Wiki.js';

/** How a server is doing, in numbers. It names no page and no user. */
export interface Vitals {
  readonly pages: number;
  readonly uploads: number;
  readonly waitingWrites: number;
  readonly isIndexing: boolean;
  readonly sync: Awaited<ReturnType<typeof syncStatusOf>>;
  readonly waitingParcels: number;
}

/** It never waits for the catalog. */
export async function vitalsOf(wiki: Wiki): Promise<Vitals> {
  const { store, rights } = wiki;
  const { files } = store.indexing.tables.within(rights.sight);
  return {
    pages: files.total('page').count,
    uploads: files.total('upload').count,
    waitingWrites: store.writes.length,
    isIndexing: store.indexing.isUnderWay,
    sync: await syncStatusOf(wiki),
    waitingParcels: deliveriesOf(wiki)?.waiting ?? 0,
  };
}
