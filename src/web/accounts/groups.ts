import { z } from 'zod';
import { groupKey } from '../../accounts/account.js';
import { latestChanges } from '../../accounts/audit.js';
import { settingMembers } from '../../accounts/plans.js';
import { Refusal } from '../../Refusal.js';
import { groupsOf } from '../../wiki/rules/explain.js';
import { requires } from '../access/guards.js';
import { userName } from '../access/session.js';
import type { Routes } from '../context.js';
import { typedForm } from '../request/body.js';
import { commaList, flag, line } from '../request/parameters.js';
import { verify } from '../request/verify.js';

const savedRequest = z.object({ saved: flag });
const groupRequest = z.object({
  group: line.pipe(z.string({ error: 'is missing' })),
  members: commaList,
  isNew: flag,
});

/** Groups, and the log of changes, for admins. */
export function groupRoutes(router: Routes): void {
  router.get('/admin/groups', requires('manage'), async (ctx) => {
    ctx.show('admin/groups', {
      groups: groupsOf(ctx.wiki, ctx.accounts.directory),
      ...(await verify(savedRequest, ctx)),
    });
  });

  router.post('/admin/groups', requires('manage'), async (ctx) => {
    const typed = await typedForm(ctx, groupRequest);
    ctx.state.form = {
      name: 'admin/groups',
      data: { groups: groupsOf(ctx.wiki, ctx.accounts.directory), typed },
    };
    const { group, members, isNew } = await verify(groupRequest, ctx);
    if (isNew && ctx.accounts.directory.groups.has(groupKey(group))) {
      throw new Refusal('exists', `There is a group "${group}" already. Change its members there.`);
    }
    await ctx.accounts.change(userName(ctx), settingMembers(group, members));
    ctx.seeOther(ctx.wiki.addresses.to('admin/groups', '', { saved: true }));
  });

  router.get('/admin/log', requires('manage'), async (ctx) => {
    ctx.show('admin/log', { entries: await latestChanges(ctx.wiki.settings, 500) });
  });
}
