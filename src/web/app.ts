import Koa from 'koa';
import { Templates } from '../views/Templates.js';
import { helpers, type Extras, type Services, type State } from './context.js';
import { dispatch, unrouted } from './dispatch.js';
import { basePath } from './middleware/base-path.js';
import { debugReport } from './middleware/debug-report.js';
import { delivery } from './middleware/delivery.js';
import { errors, logLateErrors } from './middleware/errors.js';
import { headers } from './middleware/headers.js';
import { identify } from './middleware/identify.js';
import { layout } from './middleware/layout.js';
import { lockstep } from './middleware/lockstep.js';
import { network } from './middleware/network.js';
import { oldFiles } from './middleware/old-files.js';
import { requestLog } from './middleware/request-log.js';
import { sameOrigin } from './middleware/same-origin.js';
import { createRouter } from './router.js';

/** The web server's request handling. Listening is up to the caller. */
export function createApp(services: Services, { debug = false } = {}): Koa<State, Extras> {
  const { wiki, settingsFile } = services;
  // Koa believes the forwarding headers, because `network` has dropped those that it must not.
  const app = new Koa<State, Extras>({ proxy: true, maxIpsCount: 1 });
  const templates = new Templates(wiki.settings);
  const router = createRouter(wiki, templates);
  Object.assign(app.context, services, helpers);
  app.on('error', logLateErrors(wiki.log));

  // A request runs down this list and back up, so the layout wraps pages and errors alike.
  app.use(lockstep());
  app.use(requestLog(wiki.log));
  app.use(headers());
  app.use(delivery());
  if (debug) app.use(debugReport(templates));
  app.use(layout(wiki, templates));
  app.use(errors(wiki.log));
  app.use(basePath(wiki.settings.basePath));
  app.use(network(wiki.settings));
  app.use(sameOrigin());
  app.use(identify());
  app.use(async (_ctx, next) => {
    await settingsFile?.refresh((settings) => wiki.reconfigure(settings));
    await next();
  });
  app.use(oldFiles());
  app.use(dispatch(router));
  app.use(unrouted(router));
  return app;
}
