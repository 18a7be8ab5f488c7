import type { Repository } from '../../git/Repository.js';
import type { Connection } from '../Connection.js';

/** Told, as an update goes on, how many commits or files it has read. */
export type Progress = (what: 'commits' | 'files', count: number) => void;

/** What an update works with. */
export interface Work {
  readonly db: Connection;
  readonly repository: Repository;
  /** The one setting that the catalog depends on. */
  readonly legacyEncoding: string;
  readonly progress: Progress;
}
