// An editor may hold one section of a page. Its base then also says which stretch of that revision it
// holds, as in `HASH:120-480`, so that whatever keeps the text and its base, a draft too, keeps that.
import { run } from '../../jobs/run.js';
import { Refusal } from '../../Refusal.js';
import { withLf } from '../../text/text-file.js';
import { subjectNamed } from '../look-up.js';
import { readPageText } from '../page-bytes.js';
import { existingVersion } from '../revisions.js';
import type { Wiki } from '../Wiki.js';
import type { Draft } from './draft.js';
import type { Edit } from './edit.js';

/** A draft of one section, or of the whole page if that has no such heading. */
export async function sectionOf({ settings }: Wiki, draft: Draft, id: string): Promise<Draft> {
  const span = await run('sectionSpan', { ...draft, settings, id });
  if (!span) return draft;
  const { start, end } = span;
  return { ...draft, text: draft.text.slice(start, end), base: `${draft.base}:${start}-${end}` };
}

/** The edit of the whole page that an edit of one section comes to. */
export async function asWholePage(wiki: Wiki, edit: Edit): Promise<Edit> {
  const [, base, start, end] = /^(\w+):(\d+)-(\d+)$/.exec(edit.base ?? '') ?? [];
  if (base === undefined) return edit;
  const tables = await wiki.tables();
  const { path, oid } = await existingVersion(wiki, tables, subjectNamed(tables, edit.name), base);
  const old = await readPageText(wiki, { path, blob: oid });
  if (Number(start) > Number(end) || Number(end) > old.length) {
    throw new Refusal('bad_revision', `"${edit.name}" had no such section in revision ${base}.`);
  }
  const [before, after] = [old.slice(0, Number(start)), old.slice(Number(end))];
  const typed = withLf(edit.text);
  const own = after.startsWith('\n') && typed.endsWith('\n') ? typed.trimEnd() : typed;
  // A section that is emptied takes the empty lines after it along.
  return { ...edit, base, text: before + own + (own === '' ? after.replace(/^\n+/, '') : after) };
}
