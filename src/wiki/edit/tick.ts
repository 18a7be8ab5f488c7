import type { Oid } from '../../git/types.js';
import { run } from '../../jobs/run.js';
import { fullNameOf } from '../../links/claims.js';
import { formatOf } from '../../links/endings.js';
import { Refusal } from '../../Refusal.js';
import { existingPage, subjectNamed } from '../look-up.js';
import { readPageText } from '../page-bytes.js';
import { versionSeen } from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import type { Note } from './note.js';
import { OpenPage } from './OpenPage.js';

/** A task that is to be done, or no longer. */
export interface Tick extends Note {
  readonly name: string;
  /** Counted from 0, in the page as it was in `base`. Without that, as it is. */
  readonly task: number;
  readonly base?: string | undefined;
  readonly done?: boolean | undefined;
}

/** Sets one box, in one commit. */
export function tick(wiki: Wiki, request: Tick): Promise<{ name: string; revision: Oid }> {
  return wiki.write(async (write) => {
    const { tables } = write;
    const file = existingPage(tables, fullNameOf(subjectNamed(tables, request.name)));
    const { task, done = true, base = file.revision } = request;
    const page = await OpenPage.read(wiki, write, file);
    const version = await versionSeen(wiki, tables, file, base);
    const seen = version && {
      text: await readPageText(wiki, { path: version.path, blob: version.oid }),
      format: formatOf(version.path),
    };
    const { settings } = wiki;
    const text = seen && (await run('ticked', { ...page.source, seen, task, done, settings }));
    if (text === undefined) {
      throw new Refusal(
        'conflict',
        `That task is no longer in "${file.name}" as you saw it. Reload the page, and look again.`,
      );
    }
    const summary = request.summary ?? `${done ? 'Tick' : 'Untick'} a task in ${file.name}`;
    return { name: file.name, revision: await page.commit(text, { ...request, summary }) };
  });
}
