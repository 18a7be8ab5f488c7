import { formatOf, normalPath, uploadFolder } from '../../catalog/identity.js';
import { everything } from '../../catalog/paging.js';
import { scratchFiles } from '../../catalog/scratch-files.js';
import type { FileRecord } from '../../catalog/tables/Files.js';
import type { Oid, TreeEdit } from '../../git/types.js';
import type { Reading, Redirection } from '../../jobs/jobs.js';
import { run } from '../../jobs/run.js';
import { Refusal } from '../../Refusal.js';
import { inBatches } from '../../support/batches.js';
import { existingFile } from '../look-up.js';
import { fullNameOf } from '../names.js';
import { maxPageBytes } from '../page-bytes.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import { newPath } from './new-path.js';
import type { Note } from './note.js';
import { OpenPage } from './OpenPage.js';

/** A page or upload, and the name that it or its copy is to have. */
export interface Move extends Note {
  readonly name: string;
  /** An upload's new name may leave out `files/`. */
  readonly to: string;
  /** In a rename: leaves the links to the old name as they are. */
  readonly keepLinks?: boolean | undefined;
}

/** The new name, and the commit that gave it. */
export interface Moved {
  readonly name: string;
  readonly revision: Oid;
}

interface Plan {
  readonly wiki: Wiki;
  readonly write: Write;
  readonly file: FileRecord;
  readonly name: string;
  readonly path: string;
  /** Whether the links that lead to the file are to lead to the new name. */
  readonly redirects: boolean;
}

/** Renames a page or upload and rewrites the links that lead to it, all in one commit. */
export function rename(wiki: Wiki, move: Move): Promise<Moved> {
  return wiki.write(async (write) => {
    const file = existingFile(write.tables, move.name);
    const plan = {
      wiki,
      write,
      file,
      ...destination(write, file, move, file.path),
      redirects: !move.keepLinks,
    };
    const renamedFrom = fullNameOf(file);
    if (plan.path === file.path) {
      throw new Refusal('exists', `"${renamedFrom}" has that name already.`);
    }

    const edits = [
      { path: file.path, entry: undefined },
      await arrival(plan),
      ...(plan.redirects ? await relinked(plan) : []),
    ];
    const subject = `Rename ${renamedFrom} to ${plan.name}`;
    return {
      name: plan.name,
      revision: await write.commit(edits, { ...move, renamedFrom }, subject),
    };
  });
}

/** Copies a page or upload to a new name. The copy starts a history of its own. */
export function copy(wiki: Wiki, move: Move): Promise<Moved> {
  return wiki.write(async (write) => {
    const file = existingFile(write.tables, move.name);
    const plan = { wiki, write, file, ...destination(write, file, move), redirects: false };
    const subject = `Copy ${fullNameOf(file)} to ${plan.name}`;
    return { name: plan.name, revision: await write.commit([await arrival(plan)], move, subject) };
  });
}

function destination(
  { tables }: Write,
  { kind, path }: FileRecord,
  { to }: Move,
  leaving?: string,
): { name: string; path: string } {
  const isPrefixed = kind === 'upload' && to.startsWith(uploadFolder);
  const name = to.slice(isPrefixed ? uploadFolder.length : 0).normalize('NFC');
  return {
    name: fullNameOf({ kind, name }),
    path: newPath(tables, { kind, name, format: formatOf(path), leaving }),
  };
}

/** The other pages that link to the file, with their links leading to its new name. */
async function relinked(plan: Plan): Promise<TreeEdit[]> {
  const { wiki, write, file } = plan;
  const linking = write.tables.links.to(file.path, everything).items;
  if (linking.some(({ path }) => formatOf(path) === 'pwp')) await checkLinkable(plan);
  const editable = linking.filter((source) => isEditable(wiki, source));
  const edits = await inBatches(editable, async (source) => {
    const page = await OpenPage.read(wiki, write, source);
    const text = await retargeted(plan, page);
    return text === page.text ? [] : [await page.store(text)];
  });
  return edits.flat();
}

/** A PWP link spells a space as `_`, and so may lead to a page whose name differs only in that. */
async function checkLinkable({ write, file, name, path }: Plan): Promise<void> {
  const spelled = name.replaceAll(' ', '_');
  const rival = file.kind === 'page' ? write.tables.files.resolve('page', spelled) : undefined;
  if (!rival || rival.path === file.path) return;
  if ((await scratchFiles([path, rival.path])).resolve('page', spelled)?.path === path) return;
  throw new Refusal(
    'exists',
    `Links to "${name}" would lead to the page "${rival.name}". Choose another name, or leave the links as they are.`,
  );
}

/** The file at its new path. In another folder, a page's relative links must be spelled anew. */
async function arrival(plan: Plan): Promise<TreeEdit> {
  const { wiki, write, file, name, path } = plan;
  if (!isEditable(wiki, file)) return { path, entry: { mode: file.mode, oid: file.blob } };
  const page = await OpenPage.read(wiki, write, file);
  return page.store(await retargeted(plan, page, name), path);
}

function retargeted(plan: Plan, { source }: OpenPage, movedTo = source.name): Promise<string> {
  const page = { ...source, settings: plan.wiki.settings, movedTo };
  return run('retarget', page, (readings) => decide(plan, readings));
}

function decide(plan: Plan, readings: readonly Reading[]): Redirection | undefined {
  const { write, file, name, path, redirects } = plan;
  const meant = write.tables.files.meantBy(readings);
  if (!meant) return undefined;
  const { kind, target } = meant.reading;
  const reading = readings.indexOf(meant.reading);
  if (!redirects || meant.file.path !== file.path) return { reading, target };
  return { reading, target: kind === 'page' ? name : normalPath(path) };
}

function isEditable(wiki: Wiki, { kind, size }: FileRecord): boolean {
  return kind === 'page' && size <= maxPageBytes(wiki.settings);
}
