import { basename } from 'node:path';
import { sourceFrom } from '../../catalog/identity.js';
import type { Settings } from '../../config/settings.js';
import { ifGitFailed } from '../../git/GitError.js';
import { findRepository } from '../../git/locate.js';
import { withoutEnding } from '../../links/endings.js';
import type { Format } from '../../markup/index.js';
import { wayDown } from '../../support/real-path.js';
import { textOf } from '../../text/text-file.js';
import { Addresses } from '../Addresses.js';
import { checkPageSize } from '../page-bytes.js';
import { Wiki } from '../Wiki.js';
import { LiveSite } from './LiveSite.js';

/** A page that need not be in the wiki. */
export interface LooseFile {
  readonly path: string;
  readonly content: Buffer;
  /** By default the path's ending tells. */
  readonly format?: Format | undefined;
}

/** A file's HTML body. Its links are looked up in the wiki if there is one; none is created. */
export async function renderFile(settings: Settings, file: LooseFile): Promise<string> {
  checkPageSize(settings, file.content);
  const path = wayDown(settings.repo, file.path) ?? basename(file.path);
  const read = sourceFrom(
    { name: withoutEnding(path), path },
    textOf(file.content, settings.legacyEncoding),
  );
  const source = { ...read, format: file.format ?? read.format };

  const isThere = await findRepository(settings.repo).catch(ifGitFailed);
  const wiki = isThere && (await Wiki.open(settings, { onlyReads: true }));
  try {
    const site = new LiveSite(
      new Addresses(settings.basePath),
      wiki && { wiki, tables: await wiki.tables() },
    );
    return (await site.render(source, settings)).html;
  } finally {
    await wiki?.close();
  }
}
