import { z } from 'zod';
import { caseKey } from '../../links/keys.js';
import { within } from '../../links/paths.js';
import { markers, ownSide } from '../../text/merge.js';
import type { Conflict } from '../../wiki/edit/conflicts.js';
import { draftOf } from '../../wiki/edit/draft.js';
import { createTitled, nameFor } from '../../wiki/edit/new-page.js';
import { savePage, type Saved } from '../../wiki/edit/save.js';
import { asWholePage, sectionOf } from '../../wiki/edit/section.js';
import { snippetsFor, type Snippet } from '../../wiki/edit/snippets.js';
import { proposedDraftOf, type ProposedDraft } from '../../wiki/proposals/revise.js';
import { preview } from '../../wiki/read/preview.js';
import { authorOf, rememberAuthor, rememberedAuthor, signed, visitorOf } from '../access/author.js';
import { requires } from '../access/guards.js';
import { blankForm, namingFields, withTemplate } from '../answer/new-page-form.js';
import type { RouteContext, Routes } from '../context.js';
import { typedForm } from '../request/body.js';
import {
  flag,
  format,
  name,
  note,
  optional,
  revision,
  shortText,
  text,
} from '../request/parameters.js';
import { proposing } from '../request/shared.js';
import { verify } from '../request/verify.js';
import { doOrPropose, leadsToProposal } from '../talk/proposing.js';

const openRequest = z.object({
  name: name.default(''),
  folder: optional(name),
  section: optional(name),
  proposal: proposing.proposal,
});
const saveRequest = z.object({
  name: name.default(''),
  text,
  base: revision,
  format,
  ...note,
  /** A new page's form has a title and a folder, or else a whole name. */
  newTitle: shortText(200).optional(),
  folder: name.default(''),
  newName: optional(name),
  template: optional(name),
  ...proposing,
  /** Of the page in that proposal, if it was opened from there. */
  proposedBlob: text.optional(),
  /** The buttons that show the form again without saving. */
  preview: flag,
  snippet: optional(text),
  useTemplate: optional(name),
});

/** The editor. `/new` is the editor without a name. */
export function editRoutes(router: Routes): void {
  router.get(['/edit/*name', '/new'], requires('edit'), async (ctx) => {
    const { name, folder, section, proposal } = await verify(openRequest, ctx);
    if (proposal !== undefined) {
      await showProposed(ctx, await proposedDraftOf(ctx.wiki, proposal, name));
      return;
    }
    const whole = await draftOf(ctx.wiki, name);
    // A name that could not be made, since a page has it in another case, can only mean that page.
    if (whole.similar !== undefined && caseKey(whole.similar) === caseKey(whole.name.trim())) {
      ctx.redirect(ctx.wiki.addresses.to('edit', whole.similar));
      return;
    }
    const draft = section === undefined ? whole : await sectionOf(ctx.wiki, whole, section);
    const author = ctx.state.user ? authorOf(ctx).name : rememberedAuthor(ctx);
    const others =
      draft.name === '' ? [] : ctx.wiki.editors.open(draft.name, visitorOf(ctx), author);
    const blank = draft.base === '' ? await blankForm(ctx, name || within(folder ?? '', '')) : {};
    ctx.show('edit', { ...draft, ...blank, others, snippets: snippetsOf(ctx, author) });
  });

  router.post(['/edit/*name', '/new'], requires('edit'), async (ctx) => {
    const typed = await typedForm(ctx, saveRequest);
    const form = { ...typed, snippets: snippetsOf(ctx, typed.author ?? '') };
    ctx.state.form = { name: 'edit', data: form };
    if (!typed.base) Object.assign(form, await namingFields(ctx.wiki, typed));
    const request = await verify(saveRequest, ctx);
    const { newTitle, newName, folder, useTemplate } = request;
    const title = newTitle === '' && newName !== undefined ? undefined : newTitle;
    const named = title === undefined ? newName?.trim() : nameFor({ title, folder });
    const edit = { ...signed(ctx, request), name: named ?? request.name };
    // The form's markup is only a choice for a new page. Git may have changed an old one's meanwhile.
    if (edit.base !== undefined) edit.format = undefined;
    rememberAuthor(ctx, request.author);

    if (request.snippet !== undefined) {
      ctx.show('edit', { ...form, text: edit.text + request.snippet });
    } else if (useTemplate !== undefined) {
      ctx.show('edit', { ...form, ...(await withTemplate(ctx.wiki, useTemplate, edit, title)) });
    } else if (request.preview) {
      const mayClash = edit.base !== undefined && edit.text.includes(markers.open);
      const saved = mayClash ? (await draftOf(ctx.wiki, edit.name)).text : '';
      const { html, title } = await preview(ctx.wiki, { ...edit, text: ownSide(edit.text, saved) });
      ctx.show('edit', { ...form, html, title });
    } else {
      const { proposedBlob: blob, template } = request;
      const opened = blob === undefined ? [] : [{ name: request.name, blob }];
      const done = await doOrPropose(ctx, { ...request, opened }, async (wiki) =>
        title !== undefined && edit.base === undefined
          ? createTitled(wiki, { ...edit, title, isFromTemplate: template !== undefined })
          : savePage(wiki, await asWholePage(wiki, edit)),
      );
      if (done.result.kind === 'saved' && request.propose) {
        ctx.wiki.editors.leave(edit.name, visitorOf(ctx));
      }
      if (done.result.kind === 'conflict' || !leadsToProposal(ctx, request, done)) {
        await answer(ctx, form, done.result);
      }
    }
  });
}

async function showProposed(ctx: RouteContext, draft: ProposedDraft): Promise<void> {
  const naming = draft.base === '' ? await namingFields(ctx.wiki, { name: draft.name }) : {};
  const problem = 'message' in draft ? draft.message : undefined;
  ctx.show('edit', { ...draft, ...naming, problem, propose: true, snippets: snippetsOf(ctx, '') });
}

function snippetsOf(ctx: RouteContext, author: string): Snippet[] {
  return snippetsFor(ctx.wiki.settings, authorOf(ctx, author).name);
}

async function answer(ctx: RouteContext, form: object, result: Saved | Conflict): Promise<void> {
  const { wiki } = ctx;
  if (result.kind === 'conflict' && !isRepeat(result)) {
    const naming = result.base === '' ? await namingFields(wiki, { name: result.name }) : {};
    ctx.show(
      'edit',
      { ...form, ...result, newName: undefined, ...naming, problem: result.message },
      409,
    );
  } else {
    const merged = result.kind === 'saved' && result.merged;
    wiki.editors.leave(result.name, visitorOf(ctx));
    ctx.seeOther(wiki.addresses.to('wiki', result.name, { merged }));
  }
}

/** A second click on Save meets the page that the first one made. */
function isRepeat({ sides }: Conflict): boolean {
  return sides !== undefined && sides.yours === sides.saved;
}
