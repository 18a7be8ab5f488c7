import type { Settings } from '../config/settings.js';
import { isVacant } from '../git/setup.js';
import { Refusal } from '../Refusal.js';
import { Templates } from '../views/Templates.js';
import { asPublished, pathsWithheld } from '../wiki/rules/published.js';
import type { StoreOptions } from '../wiki/Store.js';
import { Wiki } from '../wiki/Wiki.js';
import { FolderSink } from './FolderSink.js';
import { publish, type Published } from './publish.js';

/** What an export holds, and who follows its two stages. */
export interface ExportOptions {
  /** With what the rules restrict for reading. */
  readonly all?: boolean | undefined;
  readonly reading?: StoreOptions['progress'];
  readonly writing?: (done: number, total: number) => void;
}

/** Exports the wiki that the settings name into a folder. */
export async function exportTo(
  folder: string,
  settings: Settings,
  { all, reading, writing }: ExportOptions = {},
): Promise<Published & { withheld: string[] }> {
  const templates = new Templates(settings);
  const sink = new FolderSink(folder);
  const refusal = new Refusal(
    'bad_repository',
    `There is no wiki in ${settings.repo}, and an empty export would wipe the site in ${folder}. Name the wiki with --repo.`,
  );
  if (sink.hasEarlierExport && (await isVacant(settings.repo))) throw refusal;
  const wiki = await Wiki.open(settings, { progress: reading, onlyReads: true });
  try {
    if (sink.hasEarlierExport && (await wiki.tables()).commit === undefined) throw refusal;
    const published = await publish(all ? wiki : asPublished(wiki), templates, sink, writing);
    await sink.finish();
    return { ...published, withheld: all ? [] : pathsWithheld(wiki) };
  } finally {
    await wiki.close();
  }
}
