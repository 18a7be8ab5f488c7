// `git blame` would walk every commit of the repository. This walks the page's own revisions from
// the catalog, newest first: each hands the lines that it shares with a parent on to that parent,
// and is the author of the rest.
import { identityOf } from '../../catalog/identity.js';
import { pagedByOffset, type Paged, type Window } from '../../catalog/paging.js';
import type { History, RevisionRecord, State } from '../../catalog/tables/History.js';
import { run } from '../../jobs/run.js';
import { Refusal } from '../../Refusal.js';
import { linesOf } from '../../text/diff.js';
import { notFound, resolveFile } from '../look-up.js';
import { ifUnreadable, readPageText } from '../page-bytes.js';
import { commitOf, type Commit } from '../revisions.js';
import type { Wiki } from '../Wiki.js';

/** Neighbouring lines that one commit wrote. Lines older than the search went have no commit. */
export interface Run {
  readonly commit: Commit | undefined;
  readonly lines: { readonly number: number; readonly text: string }[];
}

/** A stretch of a page, with who wrote each line. */
export interface Blame extends Paged<Run> {
  readonly name: string;
}

/** For each line of some revision that is still in question, the lines of the page that it became. */
type Suspects = Map<number, number[]>;

const maxRevisions = 2000;
const maxMilliseconds = 2000;

/** Who last changed each line of a page, across renames and merges. */
export async function blame(wiki: Wiki, name: string, window: Window): Promise<Blame> {
  const tables = await wiki.tables();
  const file = resolveFile(tables, identityOf(name));
  if (!file) throw notFound(tables, identityOf(name));
  if (file.kind !== 'page') throw new Refusal('bad_request', 'Only pages have lines to trace.');

  const all = linesOf(await readPageText(wiki, file));
  const { items: shown, next } = pagedByOffset(window, ({ offset, limit }) =>
    all.slice(offset, offset + limit).map((text, at) => ({ number: offset + at + 1, text })),
  );
  const suspects = new Map(shown.map(({ number }) => [number - 1, [number]]));
  const authors = await trace(wiki, tables.history, file, suspects);

  const runs: Run[] = [];
  for (const line of shown) {
    const author = authors.get(line.number);
    const last = runs.at(-1);
    if (last && last.commit?.revision === author?.hash) last.lines.push(line);
    else runs.push({ commit: author && commitOf(author), lines: [line] });
  }
  return { name: file.name, items: runs, next };
}

async function trace(
  wiki: Wiki,
  history: History,
  file: State,
  wanted: Suspects,
): Promise<Map<number, RevisionRecord>> {
  const authors = new Map<number, RevisionRecord>();
  const waiting = new Map<string, Suspects>();
  const deadline = performance.now() + maxMilliseconds;
  const read = async (state: State): Promise<string> =>
    state.blob === '' ? '' : ((await readPageText(wiki, state).catch(ifUnreadable)) ?? '');

  let count = 0;
  for (const revision of history.lineage(file)) {
    if (count++ === 0) waiting.set(revision.hash, wanted);
    if (waiting.size === 0 || count > maxRevisions || performance.now() > deadline) break;
    const suspects = waiting.get(revision.hash);
    if (!suspects) continue;
    waiting.delete(revision.hash);

    const after = await read(revision);
    for (const parent of history.before(revision)) {
      const handed = waiting.get(parent.hash) ?? new Map<number, number[]>();
      const texts = { before: await read(parent), after, lines: [...suspects.keys()] };
      for (const [line, origin] of await run('origins', texts)) {
        handed.set(origin, [...(handed.get(origin) ?? []), ...(suspects.get(line) ?? [])]);
        suspects.delete(line);
      }
      if (handed.size > 0) waiting.set(parent.hash, handed);
    }
    for (const number of [...suspects.values()].flat()) authors.set(number, revision);
  }
  return authors;
}
