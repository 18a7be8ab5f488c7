import type { Router, RouterContext } from '@koa/router';
import type { Middleware, ParameterizedContext } from 'koa';
import type { User } from '../accounts/account.js';
import type { Accounts } from '../accounts/Accounts.js';
import type { Sessions } from '../accounts/Sessions.js';
import type { Signer } from '../accounts/Signer.js';
import type { TokenUses } from '../accounts/TokenUses.js';
import { endStep } from '../debug.js';
import type { Frame } from '../wiki/read/frame.js';
import type { Wiki } from '../wiki/Wiki.js';
import type { Metrics } from './answer/Metrics.js';

/** A template in `templates/views`, and what it shows. */
export interface View {
  readonly name: string;
  readonly data: object;
}

/** What the steps of one request pass along. */
export interface State {
  /** Whether it came from one of `proxy.addresses`. */
  isFromProxy?: boolean;
  /** Whether it came straight from this machine. Unset until its host has been accepted. */
  isLocal?: boolean;
  hasAccounts?: boolean;
  user?: User | undefined;
  /** Whether the user logged in with the form, and so can log out. */
  hasSession?: boolean;
  /** Of the page that the answer is about. It goes into the ETag, for a later `If-Match`. */
  revision?: string;
  /** The sidebar and footer round the view, if the route has looked them up. */
  frame?: Frame;
  /** What the layout will wrap. */
  view?: View;
  /** The form to show again, with the reason, if the request fails. */
  form?: View;
}

/** What the app is built on. */
export interface Services {
  readonly accounts: Accounts;
  readonly sessions: Sessions;
  readonly tokenUses: TokenUses;
  readonly signer: Signer;
  /** Opens the screen that makes the first admin, from another machine. */
  readonly setupCode: string;
}

/** What the app adds to Koa's context. */
export interface Extras extends Services {
  /** As the sender sees it. Until `identify` has found out who that is, it is closed. */
  wiki: Wiki;
  readonly metrics: Metrics;
  /** Answers with a view inside the layout. */
  show(this: Context, name: string, data?: object, status?: number): void;
  /** Sends the browser on after a change. */
  seeOther(this: Context, address: string): void;
}

/** A request, before or after routing. */
export type Context = ParameterizedContext<State, Extras>;

/** A request that has found its route. */
export type RouteContext = RouterContext<State, Extras>;

/** One step in a request's chain. */
export type Step = Middleware<State, Extras>;

/** The table of routes, to which each file in `routes/` and `api/` adds its own. */
export type Routes = Router<State, Extras>;

/** The methods that the app adds to Koa's context. */
export const helpers: Pick<Extras, 'show' | 'seeOther'> = {
  show(name, data = {}, status = 200) {
    endStep(status < 400 ? 'service' : `error (${status})`);
    this.state.view = { name, data };
    this.status = status;
  },
  seeOther(address) {
    this.status = 303;
    this.redirect(address);
  },
};
