import { noOid, type Oid, type TreeEdit } from '../../git/types.js';
import type { Format } from '../../links/endings.js';
import { caseKey } from '../../links/keys.js';
import { Refusal } from '../../Refusal.js';
import { inBatches } from '../../support/batches.js';
import { counted } from '../../text/counted.js';
import { withLf } from '../../text/text-file.js';
import { checkFolders } from '../FolderSpellings.js';
import { checkPageSize } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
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

interface Held {
  readonly edits: readonly TreeEdit[];
  readonly action: string;
}

/** Changes many pages in one commit, or none. Each is merged, or refused, as a save of its own would be. */
export function commitChanges(
  wiki: Wiki,
  changes: readonly PageChange[],
  note: Note,
): Promise<Oid> {
  checkChanges(wiki, changes);
  return wiki.write(async (write) => {
    const { edits, action } = await editsFor(wiki, write, changes);
    checkFolders(edits.filter(({ path }) => !write.tables.files.pathTwins(path).includes(path)));
    return edits.length > 0 ? write.commit(edits, note, action) : (write.head.commit ?? noOid);
  });
}

/** Refuses changes that no state of the wiki would let through. */
export function checkChanges(wiki: Wiki, changes: readonly PageChange[]): void {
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
}

/** What one commit of some changes would hold. */
export async function editsFor(
  wiki: Wiki,
  write: Write,
  changes: readonly PageChange[],
): Promise<Held> {
  const held = (await inBatches(changes, (change) => heldBack(wiki, write, change))).flat();
  const [only] = held;
  if (only && held.length === 1) return only;
  return {
    edits: held.flatMap(({ edits }) => edits),
    action: `Change ${counted(held.length, 'page')}`,
  };
}

/** Runs the action of a single save or erasure, and gives what it would commit. */
async function heldBack(
  wiki: Wiki,
  write: Write,
  { name, text, base, format }: PageChange,
): Promise<Held[]> {
  const held: Held[] = [];
  const holding = write.diverted((_, edits, __, action) => {
    held.push({ edits, action });
    return Promise.resolve(noOid);
  });
  if (text === undefined) {
    await eraseIn(wiki, holding, { name, base });
    return held;
  }
  const result = await saveIn(wiki, holding, {
    name,
    base,
    format,
    text: withLf(text.toWellFormed()),
  });
  if (result.kind === 'saved') return held;
  throw new Refusal('conflict', `${result.cause} Nothing was changed.`);
}
