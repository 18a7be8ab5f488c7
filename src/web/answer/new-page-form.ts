// What the editor's form shows for a page that does not exist yet.
import type { Format } from '../../links/endings.js';
import { asLines, withLf } from '../../text/text-file.js';
import type { Edit } from '../../wiki/edit/edit.js';
import { formatFor, namingOf, newNameOf } from '../../wiki/edit/new-page.js';
import { templatesOf, templateText } from '../../wiki/edit/templates.js';
import { foldersToOffer } from '../../wiki/find/listing.js';
import type { Wiki } from '../../wiki/Wiki.js';
import type { Context } from '../context.js';
import { formatCookie } from './cookies.js';

/** The form for a name, which may be only a folder with its slash. */
export async function blankForm(ctx: Context, name: string): Promise<object> {
  const fields = await namingFields(ctx.wiki, { name: name.replace(/\/\/$/, '/') });
  return { ...fields, format: await formatFrom(ctx, fields.folder) };
}

/** The markup of a new page in a folder. Whoever has once taken the offer of Markdown keeps it. */
export async function formatFrom(ctx: Context, folder: string): Promise<Format> {
  return ctx.cookies.get(formatCookie) === 'md' ? 'md' : formatFor(ctx.wiki, folder);
}

/** The title and folder as they were typed, or as a name gives them, and what goes with them. */
export async function namingFields(
  wiki: Wiki,
  typed: Partial<Record<string, string>>,
): Promise<{ folder: string } & Record<string, unknown>> {
  const newName = typed.newName ?? typed.name ?? '';
  const { newTitle: title, folder = '' } = typed;
  const naming = title === undefined ? namingOf(newName) : { title, folder };
  const shown = { title: naming.title.slice(0, 200), folder: naming.folder.slice(0, 4096) };
  return {
    newName,
    newTitle: naming.title,
    folder: shown.folder,
    derived: await newNameOf(wiki, shown),
    folders: await foldersToOffer(wiki, shown.folder),
    templates: await templatesOf(wiki),
  };
}

/** The fields after a template has been chosen. What was typed stays, above it. */
export async function withTemplate(
  wiki: Wiki,
  template: string,
  edit: Edit,
  title = '',
): Promise<object> {
  const typed = withLf(edit.text);
  const isEmpty = typed.trim() === '';
  const use = { template, title, page: edit.name, author: edit.author?.name ?? '' };
  const { text, format } = await templateText(wiki, {
    ...use,
    format: isEmpty ? undefined : edit.format,
  });
  return { template, format, text: isEmpty ? text : `${asLines(typed)}\n${text}` };
}
