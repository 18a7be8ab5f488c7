import { z } from 'zod';
import { caseKey } from '../../links/keys.js';
import type { Conflict } from '../../wiki/edit/conflicts.js';
import { checkNewPageName, draftOf } from '../../wiki/edit/draft.js';
import { quickEdit } from '../../wiki/edit/quick-edit.js';
import { savePage, type Saved } from '../../wiki/edit/save.js';
import { snippetsFor, type Snippet } from '../../wiki/edit/snippets.js';
import { preview } from '../../wiki/read/preview.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { requires } from '../access.js';
import { authorOf, rememberAuthor, rememberedAuthor, signed, visitorOf } from '../author.js';
import { typedForm } from '../body.js';
import type { RouteContext, Routes } from '../context.js';
import { flag, format, name, note, optional, revision, text } from '../parameters.js';
import { nameRequest, quickEditRequest } from '../requests.js';
import { verify } from '../verify.js';

const openRequest = z.object({ name: name.default(''), folder: optional(name) });
const saveRequest = z.object({
  name: name.default(''),
  text,
  base: revision,
  format,
  ...note,
  /** A new page's form has a field for its name. */
  newName: optional(name),
  /** The buttons that show the form again without saving. */
  preview: flag,
  snippet: optional(text),
});

/** The editor, and QuickEdit. `/new` is the editor without a name. */
export function editRoutes(router: Routes, wiki: Wiki): void {
  router.get(['/edit/*name', '/new'], requires('write'), async (ctx) => {
    const { name, folder } = await verify(openRequest, ctx);
    const draft = await draftOf(wiki, name);
    // A name that could not be made, since a page has it in another case, can only mean that page.
    if (draft.similar !== undefined && caseKey(draft.similar) === caseKey(draft.name.trim())) {
      ctx.redirect(wiki.addresses.to('edit', draft.similar));
      return;
    }
    const author = ctx.state.user?.name ?? rememberedAuthor(ctx);
    const others = draft.name === '' ? [] : wiki.editors.open(draft.name, visitorOf(ctx), author);
    const newName = folder && name === '' ? `${folder.replace(/\/$/, '')}/` : undefined;
    const form = { ...draft, folder, newName, others, snippets: snippetsOf(ctx, author) };
    ctx.state.form = { name: 'edit', data: form };
    if (draft.base === '' && draft.name !== '') await checkNewPageName(wiki, draft.name);
    ctx.show('edit', form);
  });

  router.post(['/edit/*name', '/new'], requires('write'), async (ctx) => {
    const typed = await typedForm(ctx, saveRequest);
    const form = { ...typed, snippets: snippetsOf(ctx, typed.author ?? '') };
    ctx.state.form = { name: 'edit', data: form };
    const request = await verify(saveRequest, ctx);
    const edit = { ...signed(ctx, request), name: request.newName?.trim() ?? request.name };
    // The form's markup is only a choice for a new page. Git may have changed an old one's meanwhile.
    if (edit.base !== undefined) edit.format = undefined;
    rememberAuthor(ctx, request.author);

    if (request.snippet !== undefined) {
      ctx.show('edit', { ...form, text: edit.text + request.snippet });
    } else if (request.preview) {
      const { html, title } = await preview(wiki, edit);
      ctx.show('edit', { ...form, html, title });
    } else {
      answer(ctx, form, await savePage(wiki, edit));
    }
  });

  router.get('/quickedit/*name', requires('write'), async (ctx) => {
    ctx.show('quickedit', await verify(nameRequest, ctx));
  });

  router.post('/quickedit/*name', requires('write'), async (ctx) => {
    ctx.state.form = { name: 'quickedit', data: await typedForm(ctx, quickEditRequest) };
    const request = await verify(quickEditRequest, ctx);
    await quickEdit(wiki, signed(ctx, request));
    rememberAuthor(ctx, request.author);
    ctx.seeOther(wiki.addresses.to('wiki', request.name));
  });
}

function snippetsOf(ctx: RouteContext, author: string): Snippet[] {
  return snippetsFor(ctx.wiki.settings, authorOf(ctx, author).name);
}

function answer(ctx: RouteContext, form: object, result: Saved | Conflict): void {
  if (result.kind === 'conflict' && !isRepeat(result)) {
    ctx.show('edit', { ...form, ...result, newName: undefined, problem: result.message }, 409);
  } else {
    const merged = result.kind === 'saved' && result.merged;
    ctx.wiki.editors.leave(result.name, visitorOf(ctx));
    ctx.seeOther(ctx.wiki.addresses.to('wiki', result.name, { merged }));
  }
}

/** A second click on Save meets the page that the first one made. */
function isRepeat({ sides }: Conflict): boolean {
  return sides !== undefined && sides.yours === sides.saved;
}
