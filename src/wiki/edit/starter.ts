import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { theWiki } from '../../git/objects/ObjectWriter.js';
import { templatesFolder } from '../../support/own-files.js';
import type { Wiki } from '../Wiki.js';

const folder = join(templatesFolder, 'starter');

/** The subject of the commit that adds them. */
export const starterSubject = 'Add the starter pages';

/** Gives a wiki its first pages, if opening it has just created it and no remote will fill it. */
export async function addStarterPages(wiki: Wiki): Promise<void> {
  if (!wiki.repository.isNew || wiki.settings.remote.url !== undefined) return;
  await wiki.write(async (write) => {
    if (write.head.commit !== undefined) return;
    const edits = [];
    for (const file of await readdir(folder)) {
      edits.push(await write.file(file, await readFile(join(folder, file))));
    }
    await write.commit(edits, { author: theWiki }, starterSubject);
  });
}
