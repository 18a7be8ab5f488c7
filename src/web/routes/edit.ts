import { z } from 'zod';
import type { Conflict } from '../../wiki/conflicts.js';
import { checkNewPageName, draftOf } from '../../wiki/draft.js';
import { savePage, type Saved } from '../../wiki/save.js';
import { preview } from '../../wiki/view.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import { rememberAuthor, signed } from '../author.js';
import { fieldsOf } from '../body.js';
import type { RouteContext, Routes } from '../context.js';
import { flag, format, name, note, optional, revision, text } from '../parameters.js';
import { verify } from '../verify.js';

const openRequest = z.object({ name: name.default('') });
const saveRequest = z.object({
  ...{ name: name.default(''), text, base: revision, format, ...note },
  /** A new page's form has a field for its name. */
  newName: optional(name),
  preview: flag,
});

/** The editor. `/new` is the same form without a name. */
export function editRoutes(router: Routes, wiki: Wiki): void {
  router.get(['/edit/*name', '/new'], requires('write'), async (ctx) => {
    const draft = await draftOf(wiki, (await verify(openRequest, ctx)).name);
    ctx.state.form = { name: 'edit', data: draft };
    if (draft.base === '' && draft.name !== '') await checkNewPageName(wiki, draft.name);
    ctx.show('edit', draft);
  });

  router.post(['/edit/*name', '/new'], requires('write'), async (ctx) => {
    const typed = await typedForm(ctx);
    ctx.state.form = { name: 'edit', data: typed };
    const request = await verify(saveRequest, ctx);
    const edit = { ...signed(ctx, request), name: request.newName?.trim() ?? request.name };
    rememberAuthor(ctx, request.author);
    if (request.preview) ctx.show('edit', { ...typed, html: await preview(wiki, edit) });
    else answer(ctx, typed, await savePage(wiki, edit));
  });
}

function answer(ctx: RouteContext, typed: object, result: Saved | Conflict): void {
  if (result.kind === 'conflict' && !isRepeat(result)) {
    ctx.show('edit', { ...typed, ...result, newName: undefined, problem: result.message }, 409);
  } else {
    const merged = result.kind === 'saved' && result.merged;
    ctx.seeOther(ctx.wiki.addresses.to('wiki', result.name, { merged }));
  }
}

/** The form as it was filled in, before any check, so that whatever fails it can be shown again. */
async function typedForm(ctx: RouteContext): Promise<object> {
  const fields = await fieldsOf(ctx);
  const keys = Object.keys(saveRequest.shape).filter((key) => typeof fields[key] === 'string');
  return { ...Object.fromEntries(keys.map((key) => [key, fields[key]])), name: ctx.params.name };
}

/** A second click on Save meets the page that the first one made. */
function isRepeat({ sides }: Conflict): boolean {
  return sides !== undefined && sides.yours === sides.saved;
}
