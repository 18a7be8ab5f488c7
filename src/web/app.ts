import Koa from 'koa';
import { Templates } from '../views/Templates.js';
import type { Wiki } from '../wiki/Wiki.js';
import { extras, type Extras, type State } from './context.js';
import { basePath } from './middleware/base-path.js';
import { debugReport } from './middleware/debug-report.js';
import { errors, logLateErrors } from './middleware/errors.js';
import { headers } from './middleware/headers.js';
import { layout } from './middleware/layout.js';
import { requestLog } from './middleware/request-log.js';
import { createRouter, unrouted } from './router.js';

/** The web server's request handling. Listening is up to the caller. */
export function createApp(wiki: Wiki, { debug = false } = {}): Koa<State, Extras> {
  const app = new Koa<State, Extras>();
  const templates = new Templates(wiki.settings);
  const router = createRouter(wiki, templates);
  Object.assign(app.context, extras(wiki));
  app.on('error', logLateErrors(wiki.log));

  // A request runs down this list and back up, so the layout wraps pages and errors alike.
  app.use(requestLog(wiki.log));
  app.use(headers());
  if (debug) app.use(debugReport(templates));
  app.use(layout(wiki, templates));
  app.use(errors(wiki.log));
  app.use(basePath(wiki.settings.basePath));
  app.use(router.routes());
  app.use(unrouted(router));
  return app;
}
