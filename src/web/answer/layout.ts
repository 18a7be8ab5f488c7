import { needsSetup } from '../../accounts/setup.js';
import type { Right } from '../../config/access.js';
import { endStep } from '../../debug.js';
import type { Templates } from '../../views/Templates.js';
import { liveHrefs } from '../../views/tree.js';
import type { Addresses } from '../../wiki/Addresses.js';
import { unreadCountOf } from '../../wiki/news/inbox.js';
import { ownProposals } from '../../wiki/proposals/review.js';
import { isIndexing } from '../../wiki/read/early.js';
import { frameOf, type Frame } from '../../wiki/read/frame.js';
import { offersGit } from '../../wiki/sync/transfer.js';
import { talkRound, type Talk } from '../../wiki/talk/round-page.js';
import { placeOf } from '../../wiki/tree/place.js';
import type { Place } from '../../wiki/tree/Tree.js';
import type { Wiki } from '../../wiki/Wiki.js';
import { rememberedAuthor } from '../access/author.js';
import { isAdmin } from '../access/guards.js';
import type { Context, Step, View } from '../context.js';
import { firstAddress, hereOf, nextAddress, publicOrigin } from './addresses.js';
import { themeCookie } from './cookies.js';
import { takeUndo } from './undo.js';

/** The forms that can add to a proposal. */
const proposingViews = new Set(['edit', 'rename', 'erase', 'files']);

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
    const { rights } = wiki;
    const subject = subjectOf(view);
    const [mayRead, mayCreate] = [rights.mayAnywhere('read'), rights.mayEdit()];
    // An error's screen must not fail for the reason that it is to show.
    const rail =
      mayRead && view.name !== 'early' && !isIndexing(wiki)
        ? await railFor(wiki, subject, ctx.state.frame).catch(() => undefined)
        : undefined;
    const undo = ctx.method === 'GET' && ctx.status < 500 && mayCreate && takeUndo(ctx);
    const frame = {
      talk: rail?.talk,
      unread: rail && user && !user.scope ? await unreadCountOf(wiki) : 0,
      mayPropose: subject === '' ? rights.mayAnywhere('propose') : rights.may('propose', subject),
      ownProposals: rail && proposingViews.has(view.name) ? await ownProposals(wiki) : [],
      place: rail?.place,
      railSidebar: rail?.sidebar,
      treeHrefs,
      undo: undo && (await undo),
      theme: themeOf(ctx),
      url,
      asset,
      assets: templates.assets,
      origin: publicOrigin(ctx),
      view: view.name,
      settings: wiki.settings,
      mayRead,
      mayWrite: subject === '' ? rights.mayAnywhere('write') : rights.may('write', subject),
      mayCreate,
      mayWriteAnywhere: rights.mayAnywhere('write'),
      may: (right: Right, name: string) => rights.may(right, name),
      offersGit: offersGit(wiki) && !rights.sight,
      isAdmin: isAdmin(ctx),
      isManager: user?.role === 'admin',
      offersSetup:
        !hasAccounts &&
        ctx.state.isLocal === true &&
        needsSetup(wiki.settings, ctx.accounts.directory),
      user: user && { name: user.name, fullName: user.fullName, role: user.role },
      hasSession,
      hasAccounts: hasAccounts === true || wiki.settings.oidc.issuer !== undefined,
      here: hereOf(ctx),
      // The address of a form's answer may take nothing but that form.
      back: ctx.method === 'GET' ? hereOf(ctx) : '',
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

/** The page or folder that a view is about, or `''`. */
function subjectOf({ data }: View): string {
  const { name = '', folder = '' } = data as { name?: string; folder?: string };
  return name || folder;
}

/** The tree, opened at what a view is about, with the sidebar and the talk there. */
async function railFor(
  wiki: Wiki,
  subject: string,
  frame: Frame | undefined,
): Promise<{ place: Place; sidebar: string | undefined; talk: Talk }> {
  const { sidebar } = frame ?? (await frameOf(wiki, subject));
  return {
    place: await placeOf(wiki, subject),
    sidebar,
    talk: await talkRound(wiki, subject),
  };
}

function themeOf(ctx: Context): string | undefined {
  const chosen = ctx.req.headers.cookie && ctx.cookies.get(themeCookie);
  return chosen === 'light' || chosen === 'dark' ? chosen : undefined;
}
