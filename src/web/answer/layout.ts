import { endStep } from '../../debug.js';
import type { Templates } from '../../views/Templates.js';
import { liveHrefs } from '../../views/tree.js';
import type { Addresses } from '../../wiki/Addresses.js';
import { frameOf } from '../../wiki/read/frame.js';
import { offersGit } from '../../wiki/sync/transfer.js';
import { placeOf } from '../../wiki/tree/place.js';
import type { Place } from '../../wiki/tree/Tree.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { rememberedAuthor } from '../access/author.js';
import { may } from '../access/guards.js';
import type { Context, Step, View } from '../context.js';
import { firstAddress, hereOf, nextAddress, originOf } from './addresses.js';
import { themeCookie } from './cookies.js';
import { takeUndo } from './undo.js';

/** The last step of a request: it puts the view that was chosen inside the page frame. */
export function layout({ to: url }: Addresses, templates: Templates): Step {
  const treeHrefs = liveHrefs(url);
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
    const { wiki } = ctx;
    const [mayRead, mayWrite] = [may(ctx, 'read'), may(ctx, 'write')];
    // An error's screen must not fail for the reason that it is to show.
    const rail = mayRead ? await railFor(wiki, view).catch(() => undefined) : undefined;
    const undo = ctx.method === 'GET' && ctx.status < 500 && mayWrite && takeUndo(ctx);
    const frame = {
      place: rail?.place,
      railSidebar: rail?.sidebar,
      treeHrefs,
      undo: undo && (await undo),
      theme: themeOf(ctx),
      url,
      asset,
      assets: templates.assets,
      origin: originOf(ctx),
      view: view.name,
      settings: wiki.settings,
      mayRead,
      mayWrite,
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

/** The tree, opened at what a view is about, and the sidebar that applies there. */
async function railFor(
  wiki: Wiki,
  { data }: View,
): Promise<{ place: Place; sidebar: string | undefined }> {
  const { name = '', folder = '' } = data as { name?: string; folder?: string };
  const place = await placeOf(wiki, name || folder);
  return { place, sidebar: (await frameOf(wiki, place.frame)).sidebar };
}

function themeOf(ctx: Context): string | undefined {
  const chosen = ctx.req.headers.cookie && ctx.cookies.get(themeCookie);
  return chosen === 'light' || chosen === 'dark' ? chosen : undefined;
}
