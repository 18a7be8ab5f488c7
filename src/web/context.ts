import type { Router, RouterContext } from '@koa/router';
import type { Middleware, ParameterizedContext } from 'koa';
import { endStep } from '../debug.js';
import type { Wiki } from '../wiki/Wiki.js';

/** A template in `templates/views`, and what it shows. */
export interface View {
  readonly name: string;
  readonly data: object;
}

/** What the steps of one request pass along. */
export interface State {
  /** What the layout will wrap. */
  view?: View;
  /** The form to show again, with the reason, if the request fails. */
  form?: View;
}

/** What the app adds to Koa's context. */
export interface Extras {
  readonly wiki: Wiki;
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

/** The additions to Koa's context. */
export function extras(wiki: Wiki): Extras {
  return {
    wiki,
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
}
