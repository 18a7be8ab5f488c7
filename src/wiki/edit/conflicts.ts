// What happens to an edit when the page is no longer as its editor found it.
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Tables } from '../../catalog/tables/Tables.js';
import { run } from '../../jobs/run.js';
import { formatOf, withoutEnding, type Format } from '../../links/endings.js';
import type { Piece } from '../../text/diff.js';
import { bothVersions } from '../../text/merge.js';
import { renamedTo } from '../look-up.js';
import { readPageText } from '../page-bytes.js';
import {
  commitOf,
  existingCommit,
  findCommit,
  versionAt,
  versionSeen,
  type Commit,
} from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import { convertText } from './convert.js';
import type { Edit } from './edit.js';
import type { OpenPage } from './OpenPage.js';

/** An edit that was not saved. Its editor can save `text` to `name` on `base`, once it is right. */
export interface Conflict {
  readonly kind: 'conflict';
  /** What happened; and the same, with what to do. */
  readonly cause: string;
  readonly message: string;
  readonly name: string;
  readonly format: Format;
  readonly base: string;
  /** All that the editor typed; and between markers, whatever saved lines clash with it. */
  readonly text: string;
  /** The two whole texts, where they clash. */
  readonly sides?: {
    readonly yours: string;
    readonly saved: string;
    /** Their lines, with the words marked that differ. */
    readonly marked: Readonly<Record<'before' | 'after', Piece[][]>> | undefined;
    readonly savedBy: Commit;
  };
}

interface Reconciled {
  readonly kind: 'reconciled';
  readonly text: string;
  readonly merged: boolean;
}

/** In characters. */
const mostMarked = 200_000;

/** Fits an edit onto the page as it is now, merging three ways if others have saved meanwhile. */
export async function reconcile(
  wiki: Wiki,
  tables: Tables,
  edit: Edit,
  { file, format, text: saved }: OpenPage,
): Promise<Reconciled | Conflict> {
  const { name, revision } = file;
  const conflict = (cause: string, text = bothVersions(edit.text, saved)): Promise<Conflict> =>
    conflictOn(tables, file, cause, { text, yours: edit.text, saved });
  const asTyped: Reconciled = { kind: 'reconciled', text: edit.text, merged: false };

  if (edit.base === undefined) {
    return conflict(`The page "${name}" exists already, and this edit names no base revision.`);
  }
  if (edit.base === revision) return asTyped;
  const base = await versionSeen(wiki, tables, file, edit.base);
  if (!base) {
    return conflict(
      `This edit did not start from the page that is now called "${name}": another has taken the name, or history was rewritten.`,
    );
  }
  if (base.oid === file.blob) return asTyped;

  // If the page has switched its markup meanwhile, the edit goes the same way.
  const inFormat = async (text: string): Promise<string> =>
    (await convertText(wiki, tables, { text, from: formatOf(base.path), to: format, page: name }))
      .text;
  const original = await readPageText(wiki, { path: base.path, blob: base.oid });
  const isSwitched = formatOf(base.path) !== format;
  const { text, clean } = await run('merge', {
    base: isSwitched ? await inFormat(original) : original,
    yours: isSwitched ? await inFormat(edit.text) : edit.text,
    theirs: saved,
  });
  if (clean) return { kind: 'reconciled', text, merged: true };
  return conflict(`Someone else changed the same lines of "${name}" while you were editing.`, text);
}

/** The conflict between a text and the page as it is saved. */
export async function conflictOn(
  tables: Tables,
  { name, path, revision }: FileRecord,
  cause: string,
  { text, yours, saved }: Record<'text' | 'yours' | 'saved', string>,
): Promise<Conflict> {
  const isShort = yours.length + saved.length <= mostMarked;
  return {
    kind: 'conflict',
    cause,
    message: `${cause} Both versions are in the text, between markers: keep what is right, and save again.`,
    ...{ name, format: formatOf(path), base: revision, text },
    sides: {
      yours,
      saved,
      marked: isShort ? await run('markWords', { before: saved, after: yours }) : undefined,
      savedBy: commitOf(existingCommit(tables, revision)),
    },
  };
}

/** For an edit to a page that HEAD lacks: the conflict, if it was erased or renamed meanwhile. */
export async function departure(
  wiki: Wiki,
  tables: Tables,
  edit: Edit,
): Promise<Conflict | undefined> {
  const { name, text, base } = edit;
  if (base === undefined) return undefined;
  const commit = findCommit(tables, base);
  // While `A.md` stands beside `A.pwp`, it goes by its path.
  const unshadowed = tables.files.named('page', withoutEnding(name));
  const twin = unshadowed?.path === name ? unshadowed : undefined;
  const last = twin ?? tables.history.latest('page', name);
  if (!last) return undefined;
  if (commit && !(await versionAt(wiki, tables, last, commit))) return undefined;

  const kept = { kind: 'conflict', format: formatOf(last.path), text } as const;
  const newName = (twin ?? renamedTo(tables, last))?.name;
  if (newName !== undefined && tables.files.named('page', newName)) {
    const cause = `"${name}" was renamed to "${newName}" while you were editing.`;
    const message = `${cause} Your text is kept: save again to apply it to "${newName}".`;
    return { ...kept, cause, message, name: newName, base };
  }
  const cause = `"${name}" was erased while you were editing.`;
  const message = `${cause} Your text is kept: save again to create the page anew.`;
  return { ...kept, cause, message, name, base: '' };
}
