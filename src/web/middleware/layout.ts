import { endStep } from '../../debug.js';
import type { Templates } from '../../views/Templates.js';
import { offersGit } from '../../wiki/sync/transfer.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { may } from '../access.js';
import { rememberedAuthor } from '../author.js';
import type { Step } from '../context.js';
import { firstAddress, hereOf, nextAddress } from '../next-address.js';
import { originOf } from '../origin.js';

/** The last step of a request: it puts the view that was chosen inside the page frame. */
export function layout(wiki: Wiki, templates: Templates): Step {
  const url = wiki.addresses.to;
  const assetAddresses = new Map<string, string>();
  const asset = (name: string): string => {
    const address =
      assetAddresses.get(name) ?? url('static', name, { v: templates.assets.get(name)?.version });
    assetAddresses.set(name, address);
    return address;
  };
  return async (ctx, next) => {
    await next();
    const { view, user, hasSession, hasAccounts } = ctx.state;
    if (!view) return;
    const frame = {
      url,
      asset,
      assets: templates.assets,
      origin: originOf(ctx),
      view: view.name,
      settings: wiki.settings,
      mayRead: may(ctx, 'read'),
      mayWrite: may(ctx, 'write'),
      offersGit: offersGit(wiki),
      isAdmin: may(ctx, 'admin'),
      user: user && { name: user.name, role: user.role },
      hasSession,
      hasAccounts,
      here: hereOf(ctx),
      rememberedAuthor: () => rememberedAuthor(ctx),
      isPastStart: () => 'after' in ctx.query,
      firstStretch: () => firstAddress(ctx),
      nextAddress: (after?: string) => nextAddress(ctx, after),
    };
    ctx.res.setHeader('Content-Type', 'text/html; charset=utf-8');
    ctx.body = templates.render(`views/${view.name}`, Object.assign(frame, view.data));
    endStep(`layout (${view.name})`);
  };
}
