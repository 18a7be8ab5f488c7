import { z } from 'zod';
import { accessWarnings } from '../../accounts/warnings.js';
import { changeSettings } from '../../wiki/rules/change.js';
import { listRules, replaceRule, ruleFrom } from '../../wiki/rules/edit.js';
import { idleRules, whoSees } from '../../wiki/rules/explain.js';
import { requires } from '../access/guards.js';
import type { Context, Routes } from '../context.js';
import { typedForm } from '../request/body.js';
import { commaList, flag, name, oneOf, optional, text } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const screenRequest = z.object({ saved: flag, edit: optional(text), path: name.default('') });
const rootRequest = z.object({
  read: oneOf('anyone', 'users'),
  write: oneOf('anyone', 'users', 'nobody'),
});
const ruleRequest = z.object({
  /** Of the rule that it replaces. */
  id: optional(text),
  remove: flag,
  path: name.default(''),
  ...{ read: commaList, write: commaList, propose: commaList },
});
const whoRequest = z.object({ path: name.default('') });

/** Who may do what, for admins. */
export function ruleRoutes(router: Routes): void {
  router.get('/admin/rules', requires('manage'), async (ctx) => {
    const { saved, edit, path } = await verify(screenRequest, ctx);
    const rules = listRules(ctx.wiki);
    ctx.show('admin/rules', {
      ...(await screenOf(ctx)),
      saved,
      typed: rules.find(({ id }) => id === edit) ?? { path },
    });
  });

  router.post('/admin/rules', requires('manage'), async (ctx) => {
    ctx.state.form = {
      name: 'admin/rules',
      data: { ...(await screenOf(ctx)), typed: await typedForm(ctx, ruleRequest) },
    };
    const { id, remove, ...typed } = await verify(ruleRequest, ctx);
    await replaceRule(ctx.wiki, id, remove ? undefined : ruleFrom(typed));
    ctx.seeOther(ctx.wiki.addresses.to('admin/rules', '', { saved: true }));
  });

  router.post('/admin/access', requires('manage'), async (ctx) => {
    ctx.state.form = { name: 'admin/rules', data: await screenOf(ctx) };
    const { read, write } = await verify(rootRequest, ctx);
    await changeSettings(ctx.wiki, () => ({ 'access.read': read, 'access.write': write }));
    ctx.seeOther(ctx.wiki.addresses.to('admin/rules', '', { saved: true }));
  });

  router.get('/admin/who', requires('manage'), async (ctx) => {
    const { path } = await verify(whoRequest, ctx);
    ctx.show('admin/who', await whoSees(ctx.wiki, ctx.accounts.directory, path));
  });
}

async function screenOf({ wiki, accounts }: Context): Promise<object> {
  return {
    rules: listRules(wiki),
    warnings: [...accessWarnings(wiki.settings, accounts.directory), ...(await idleRules(wiki))],
  };
}
