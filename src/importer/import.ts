// An import reads the installation's files, plans their names and dates, decodes each, commits them as
// one chain, and reports: a folder for each step. Only at the end does the branch move.
import { Readable } from 'node:stream';
import { finished } from 'node:stream/promises';
import { isIn } from '../config/exposure.js';
import type { Settings } from '../config/settings.js';
import { Refusal } from '../Refusal.js';
import { finishEarlierRun, land } from './committing/land.js';
import { offeredSettings, type Offer } from './decoding/offered-settings.js';
import { dialectOf } from './decoding/page.js';
import { surveyDestination } from './planning/destination.js';
import { picturesAsUploads } from './planning/pictures.js';
import { Plan, type Counts } from './planning/Plan.js';
import { Renaming, type Renamed } from './planning/Renaming.js';
import { findInstallation } from './reading/installation.js';
import { readItems } from './reading/read-items.js';
import { SiteFiles } from './reading/site-files.js';
import { Remarks, type Grouped } from './reporting/Remarks.js';

/** How an import is run. */
export interface ImportOptions {
  /** Reads everything and gives the same outcome, but writes nothing. */
  readonly dryRun?: boolean;
  /** Told how many revisions and erasures have been read, and of how many. */
  readonly onStep?: (done: number, total: number) => void;
  /** Makes the import fail, unless it has read everything already. */
  readonly signal?: AbortSignal;
}

/** What an import did, or would do. */
export interface Outcome extends Offer {
  /** The installation's `wiki` folder. */
  readonly root: string;
  readonly counts: Counts;
  readonly renamed: readonly Renamed[];
  readonly skipped: Grouped;
  readonly notes: Grouped;
}

/** It takes someone who keeps creating the very pages that are being imported to use these up. */
const maxAttempts = 3;

/** Brings the PWP installation in `dir` into the wiki: all of it that has room there, or nothing. */
export async function importInstallation(
  settings: Settings,
  dir: string,
  { dryRun = false, onStep, signal }: ImportOptions = {},
): Promise<Outcome> {
  const root = await findInstallation(dir);
  if (isIn(root, settings.repo)) {
    const problem = `The wiki's folder ${settings.repo} is inside the PWP installation`;
    throw new Refusal('bad_repository', `${problem}. Choose another with --repo.`);
  }
  const remarks = new Remarks();
  const { legacyEncoding } = settings;
  const stored = await readItems(root, legacyEncoding, remarks);
  const site = await SiteFiles.read(root, legacyEncoding, remarks);
  const pictures = picturesAsUploads(site, stored);
  const items = [...stored, ...pictures.values()];
  const renaming = new Renaming(items, legacyEncoding);
  const dialect = dialectOf(site.config, settings);
  const offer =
    site.config &&
    offeredSettings(site.config, {
      renaming,
      remarks,
      pictureAt: (path) => site.take(path),
      uploadAt: (path) => renaming.addressOf(pictures.get(path)),
    });
  site.reportTheRest();

  for (let attempt = 0; attempt < maxAttempts; attempt++) {
    const destination = await surveyDestination(settings.repo);
    const plan = new Plan(items, renaming, destination);
    const commits = plan.commits(settings, dialect, (done, total) => {
      onStep?.(done, total);
      signal?.throwIfAborted();
    });
    const chain = { base: destination.commit, paths: plan.paths, commits };
    if (dryRun || plan.paths.length === 0) await finished(Readable.from(commits).resume());
    else if (!(await land(settings, chain))) continue;
    // A run that was killed may have moved the branch, and not yet have written the files.
    if (!dryRun && plan.paths.length === 0 && destination.commit) await finishEarlierRun(settings);

    const skipped = new Map([...remarks.skipped, ...plan.remarks.skipped]);
    const notes = new Map([...remarks.notes, ...plan.remarks.notes]);
    return {
      root,
      counts: plan.counts,
      renamed: renaming.changed,
      skipped,
      notes,
      yaml: undefined,
      ...offer,
    };
  }
  throw new Refusal(
    'busy',
    'Others keep taking names that the import needs. Nothing was imported.',
  );
}
