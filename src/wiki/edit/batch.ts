import { foldersOf } from '../../git/paths.js';
import { noOid, type Oid, type TreeEdit } from '../../git/types.js';
import type { Format } from '../../links/endings.js';
import { caseKey } from '../../links/keys.js';
import { Refusal } from '../../Refusal.js';
import { inBatches } from '../../support/batches.js';
import { counted } from '../../text/counted.js';
import { withLf } from '../../text/text-file.js';
import { checkPageSize } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import { eraseIn } from './erase.js';
import type { Note } from './note.js';
import { saveIn } from './save.js';

/** New text for one page, or its erasure. */
export interface PageChange {
  readonly name: string;
  readonly text?: string | undefined;
  readonly erase?: boolean | undefined;
  readonly base?: string | undefined;
  readonly format?: Format | undefined;
}

/** Changes many pages in one commit, or none. Each is merged, or refused, as a save of its own would be. */
export function commitChanges(
  wiki: Wiki,
  changes: readonly PageChange[],
  note: Note,
): Promise<Oid> {
  const seen = new Set<string>();
  for (const { name, text, erase } of changes) {
    wiki.rights.demand('write', name);
    if ((text === undefined) !== (erase === true)) {
      throw new Refusal(
        'bad_request',
        `The change to "${name}" needs either a text, or erase: true.`,
      );
    }
    if (seen.has(caseKey(name))) {
      throw new Refusal('bad_request', `"${name}" is among the changes twice.`);
    }
    seen.add(caseKey(name));
    checkPageSize(wiki.settings, text ?? '');
  }

  return wiki.write(async (write) => {
    const edits: TreeEdit[] = [];
    const actions: string[] = [];
    // The actions are those of a single save and erasure. Only their commits are held back.
    const gathering = write.diverted((_, own, __, action) => {
      edits.push(...own);
      actions.push(action);
      return Promise.resolve(noOid);
    });
    await inBatches(changes, async ({ name, text, base, format }) => {
      if (text === undefined) return eraseIn(wiki, gathering, { name, base });
      const result = await saveIn(wiki, gathering, {
        name,
        base,
        format,
        text: withLf(text.toWellFormed()),
      });
      if (result.kind === 'saved') return result.revision;
      throw new Refusal('conflict', `${result.cause} Nothing was changed.`);
    });
    checkFolders(edits);
    const action =
      actions.length === 1 ? actions.join() : `Change ${counted(actions.length, 'page')}`;
    return edits.length > 0 ? write.commit(edits, note, action) : (write.head.commit ?? noOid);
  });
}

/** Each new name has been held against the wiki, but not against the others. */
function checkFolders(edits: readonly TreeEdit[]): void {
  const spellings = new Map<string, string>();
  for (const folder of edits.flatMap(({ path, entry }) => (entry ? foldersOf(path) : []))) {
    const other = spellings.get(caseKey(folder)) ?? folder;
    if (other !== folder) {
      throw new Refusal('bad_name', `The folders "${other}" and "${folder}" differ only in case.`);
    }
    spellings.set(caseKey(folder), folder);
  }
}
