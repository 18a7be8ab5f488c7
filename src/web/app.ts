import Koa from 'koa';
import { Templates } from '../views/Templates.js';
import { refreshSettings } from '../wiki/rules/change.js';
import type { Wiki } from '../wiki/Wiki.js';
import { identify } from './access/identify.js';
import { network } from './access/network.js';
import { sameOrigin } from './access/same-origin.js';
import { debugReport } from './answer/debug-report.js';
import { delivery } from './answer/delivery.js';
import { errors, logLateErrors } from './answer/errors.js';
import { headers } from './answer/headers.js';
import { indexing } from './answer/indexing.js';
import { layout } from './answer/layout.js';
import { Metrics } from './answer/Metrics.js';
import { requestLog } from './answer/request-log.js';
import { helpers, type Extras, type Services, type State } from './context.js';
import { dispatch, unrouted } from './dispatch.js';
import { basePath } from './request/base-path.js';
import { freshness } from './request/freshness.js';
import { lockstep } from './request/lockstep.js';
import { createRouter } from './router.js';
import { oldFiles } from './routes/old-files.js';

/** The web server's request handling. Listening is up to the caller. */
export function createApp(
  wiki: Wiki,
  services: Services,
  { debug = false } = {},
): Koa<State, Extras> {
  // Koa believes the forwarding headers, because `network` has dropped those that it must not.
  const app = new Koa<State, Extras>({ proxy: true, maxIpsCount: 1 });
  const templates = new Templates(wiki.settings);
  const router = createRouter(templates);
  Object.assign(app.context, services, helpers, { wiki: wiki.closed(), metrics: new Metrics() });
  app.on('error', logLateErrors(wiki.log));

  // A request runs down this list and back up, so the layout wraps pages and errors alike.
  app.use(lockstep());
  app.use(requestLog(wiki.log));
  app.use(headers());
  app.use(delivery());
  if (debug) app.use(debugReport(templates));
  app.use(layout(wiki.addresses, templates));
  app.use(errors(wiki.log));
  app.use(basePath(wiki.settings.basePath));
  app.use(network(wiki.settings));
  app.use(sameOrigin());
  app.use((_ctx, next) => refreshSettings(wiki)?.then(next) ?? next());
  app.use(identify(wiki));
  if (wiki.settings.remote.writeThrough) app.use(freshness());
  app.use(indexing());
  app.use(oldFiles());
  app.use(dispatch(router));
  app.use(unrouted(router));
  return app;
}
