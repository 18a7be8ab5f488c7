import { nameAt } from '../../catalog/identity.js';
import type { ProposedFile } from '../../catalog/talk/events.js';
import { isSame } from '../../git/types.js';
import { caseKey } from '../../links/keys.js';
import { Refusal } from '../../Refusal.js';
import { mergedPages } from '../merge-pages.js';
import type { Wiki } from '../Wiki.js';
import type { Write } from '../Write.js';
import { isChange, rebased, type Fit } from './fit.js';

/** A page that was opened from a proposal, and the blob that it had there, if that is known. */
export interface Opened {
  readonly name: string;
  readonly blob?: string;
}

/** The files of a proposal, with further changes to HEAD. Nothing that it holds is replaced unseen. */
export async function overlaid(
  wiki: Wiki,
  write: Write,
  earlier: readonly Fit[],
  added: readonly ProposedFile[],
  opened: readonly Opened[],
): Promise<ProposedFile[]> {
  const files = new Map<Fit | ProposedFile, ProposedFile>();
  for (const fit of earlier) files.set(fit, await rebased(write, fit));

  const takenBack = new Set(earlier.filter((fit) => opened.some((each) => isOf(each, fit))));
  for (const file of added) {
    const paths = [file.path, file.from].map((path) => path && keyOf(path));
    const fit = earlier.find(
      ({ path, source }) => paths.includes(keyOf(path)) || paths.includes(keyOf(source)),
    );
    const old = fit && files.get(fit);
    if (fit) takenBack.delete(fit);
    if (!fit || !old) files.set(file, file);
    else if (opened.some((each) => isOf(each, fit))) {
      const isRename = fit.source !== fit.path && fit.current;
      files.set(fit, isRename ? { ...file, from: fit.source, before: fit.current } : file);
    } else files.set(fit, await joined(wiki, write, old, file, fit));
  }
  for (const fit of takenBack) files.delete(fit);
  return [...files.values()].filter(isChange);
}

/** Two changes to one file, which both start from HEAD. */
async function joined(
  wiki: Wiki,
  write: Write,
  old: ProposedFile,
  file: ProposedFile,
  { clash }: Fit,
): Promise<ProposedFile> {
  const { before, after } = file;
  const isOneFile = (old.from ?? old.path) === (file.from ?? file.path);
  if (isOneFile && !after) return file;
  if (isOneFile && old.path === file.path && isSame(old.after, after)) return file;
  if (isOneFile && !clash && before && after && old.after) {
    const source = file.from ?? file.path;
    const merge = await mergedPages(wiki, {
      base: { path: source, blob: before.oid },
      yours: { path: file.path, blob: after.oid },
      theirs: { path: old.path, blob: old.after.oid },
    });
    const { path, from } = file.from === undefined ? old : file;
    if (merge?.clean) {
      return {
        path,
        from,
        before,
        after: await write.stored(path, merge.content, after.mode),
      };
    }
  }
  throw new Refusal(
    'exists',
    `The proposal has another change to "${nameAt(old.path)}". Edit that from the proposal, or leave it out there.`,
  );
}

function isOf({ name, blob }: Opened, { path, file }: Fit): boolean {
  return name === nameAt(path) && (blob === undefined || blob === file.after?.oid);
}

/** `A.md` and `a.pwp` could not both be made. */
function keyOf(path: string): string {
  return caseKey(nameAt(path));
}
