import type { Oid } from '../../git/types.js';
import { run } from '../../jobs/run.js';
import { frontMatterLength, quickEditMark, type Source } from '../../markup/index.js';
import { Refusal } from '../../Refusal.js';
import { asLines, withLf } from '../../text/text-file.js';
import { existingPage } from '../look-up.js';
import type { Wiki } from '../Wiki.js';
import type { Note } from './note.js';
import { OpenPage } from './OpenPage.js';

/** A few lines to add to a page. */
export interface QuickEdit extends Note {
  readonly name: string;
  readonly text: string;
  readonly mode?: 'append' | 'prepend' | 'insert' | undefined;
}

/** An item, a row and a quoted line are meant to go on from their like. */
const goingOn = [/^\s*(?:[-*+]|\d+[.)])\s/, /^\s*\|/, /^\s*>/];

/** Adds an entry, on its own line, to the latest text. Having no base, it never conflicts. */
export async function quickEdit(wiki: Wiki, edit: QuickEdit): Promise<Oid> {
  const entry = withLf(edit.text.toWellFormed());
  if (entry.trim() === '') throw new Refusal('bad_request', 'There is no text to add.');
  return wiki.write(
    async (write) => {
      const page = await OpenPage.read(wiki, write, existingPage(write.tables, edit.name));
      const at = await placeIn(page.source, edit.mode ?? 'append');
      const rest = page.text.slice(at);
      const after = edit.mode === 'insert' ? rest.replace(/^\n/, '') : rest;
      const [before, own] = [asLines(page.text.slice(0, at)), asLines(entry)];
      const gap = (above: string, below: string): string =>
        page.format === 'md' && wouldJoin(above, below) ? '\n' : '';
      const isAtTop = at === frontMatterLength(page.text);
      return page.commit(
        before + (isAtTop ? '' : gap(before, own)) + own + gap(own, after) + after,
        edit,
      );
    },
    { page: edit.name },
  );
}

/** Whether Markdown would read a text as more of the block above it, which it is not meant to be. */
function wouldJoin(above: string, below: string): boolean {
  const block =
    above
      .slice(0, -1)
      .slice(-10_000)
      .split(/\n[ \t]*\n/)
      .at(-1) ?? '';
  const [last = '', [first = '']] = [block.split('\n').at(-1), below.split('\n', 1)];
  if (last.trim() === '' || first.trim() === '' || /-->$|--!$|^#+ /.test(last)) return false;
  const kindOf = (line: string): number => goingOn.findIndex((start) => start.test(line));
  return kindOf(first) < 0 || !block.split('\n').some((line) => kindOf(line) === kindOf(first));
}

async function placeIn(page: Source, mode: NonNullable<QuickEdit['mode']>): Promise<number> {
  if (mode === 'append') return page.text.length;
  if (mode === 'prepend') return page.format === 'md' ? frontMatterLength(page.text) : 0;

  const [place, ...others] = await run('quickEditMarks', page);
  if (place !== undefined && others.length === 0) return place;
  throw new Refusal(
    'bad_request',
    place === undefined
      ? `"${page.name}" has no mark to insert at. Put ${quickEditMark} where new entries should go.`
      : `"${page.name}" has ${others.length + 1} marks (${quickEditMark}), so the place to insert at is unclear.`,
  );
}
