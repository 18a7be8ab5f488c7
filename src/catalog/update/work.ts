import type { Settings } from '../../config/settings.js';
import type { Repository } from '../../git/Repository.js';
import { sitesOfUploads } from '../../markup/index.js';
import type { Connection } from '../Connection.js';

/** Told, as an update goes on, how many commits or files it has read. */
export type Progress = (what: 'commits' | 'files', count: number) => void;

/** The settings that the catalog depends on. A change to them costs a rebuild. */
export interface Reading {
  readonly legacyEncoding: string;
  readonly interwiki: Settings['interwiki'];
}

/** Those among all the settings. */
export function readingBy({ legacyEncoding, interwiki }: Settings): Reading {
  return { legacyEncoding, interwiki: sitesOfUploads(interwiki) };
}

/** What an update works with. */
export interface Work {
  readonly db: Connection;
  readonly repository: Repository;
  readonly reading: Reading;
  readonly progress: Progress;
}
