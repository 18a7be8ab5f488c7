import { once } from 'node:events';
import { createServer, type Server } from 'node:http';
import { isIPv6, type AddressInfo } from 'node:net';
import { loginFolderOf } from '../accounts/login-folder.js';
import { newSecret } from '../accounts/secrets.js';
import { Sessions } from '../accounts/Sessions.js';
import { needsSetup } from '../accounts/setup.js';
import { Signer } from '../accounts/Signer.js';
import { TokenUses } from '../accounts/TokenUses.js';
import type { SettingsRequest } from '../config/load.js';
import type { Settings } from '../config/settings.js';
import { SettingsFile } from '../config/SettingsFile.js';
import { Refusal } from '../Refusal.js';
import { hasCode, messageOf } from '../support/failures.js';
import { createLog, type Log } from '../support/log.js';
import { createApp } from '../web/app.js';
import { explainMalformedRequests } from '../web/request/malformed.js';
import { startChores, startSync } from '../wiki/chores.js';
import { unreadFilesIn } from '../wiki/doctor/unread.js';
import { warningsAbout } from '../wiki/doctor/warnings.js';
import { addStarterPages } from '../wiki/edit/starter.js';
import { isIndexing } from '../wiki/read/early.js';
import { followSettings } from '../wiki/rules/change.js';
import { adviseOnPushes } from '../wiki/sync/transfer.js';
import { Wiki } from '../wiki/Wiki.js';
import { openAccounts } from './open-accounts.js';
import { ProgressLine } from './ProgressLine.js';
import { startChecks } from './start-checks.js';

/** A wiki that answers requests. */
export interface RunningServer {
  readonly address: string;
  readonly wiki: Wiki;
  /** Finishes the requests and writes under way, and lets go of everything. */
  stop(): Promise<void>;
}

/** How a server is run. */
export interface ServerOptions {
  readonly log?: Log;
  readonly debug?: boolean;
  /** Where its settings came from. If that names a file, changes to the file are followed. */
  readonly request?: SettingsRequest;
}

/** How long a stop waits for a slow client. Writes that have begun are always waited for. */
const graceMilliseconds = 10_000;

const silenceMilliseconds = 120_000;

/** Opens the wiki and listens. */
export async function startServer(
  settings: Settings,
  options: ServerOptions = {},
): Promise<RunningServer> {
  const { log = createLog('info'), debug = false, request = {} } = options;
  for (const check of startChecks) check(settings);
  const accounts = openAccounts(settings, log);
  const { file } = request;
  const settingsFile = file === undefined ? undefined : new SettingsFile({ ...request, file }, log);

  const progress = new ProgressLine();
  const wiki = await Wiki.open(settings, {
    log,
    progress: progress.reading,
    settingsFile: file,
    isImpatient: true,
  });
  progress.clear();
  const server = createServer();
  const stop = async (): Promise<void> => {
    if (server.listening) await close(server);
    await wiki.close();
  };
  try {
    await addStarterPages(wiki);
    if (settingsFile) followSettings(wiki, settingsFile);
    await startSync(wiki);
    const folder = loginFolderOf(settings, wiki.repository.stateDir);
    const [sessions, tokenUses] = [new Sessions(folder), new TokenUses(folder)];
    const signer = new Signer(settings, folder);
    // Any of several servers may get the form that it opens.
    const setupCode = settings.remote.writeThrough ? signer.sign('setup') : newSecret();
    const handle = createApp(
      wiki,
      { accounts, sessions, tokenUses, signer, setupCode },
      { debug },
    ).callback();
    server.on('request', (request, response) => void handle(request, response));
    explainMalformedRequests(server);
    // A large push or upload may take any time, as long as it keeps moving.
    server.requestTimeout = 0;
    server.timeout = silenceMilliseconds;
    const address = await listen(server, settings);
    for (const warning of warningsAbout(settings, file)) log.warn(warning);
    const warning = warnOfUnreadFiles(wiki);
    if (!isIndexing(wiki)) await warning;
    if (needsSetup(settings, accounts.directory)) {
      log.info(
        `To make the first admin, open ${settings.publicUrl?.replace(/\/?$/, '/') ?? address}setup?code=${setupCode}`,
      );
    }
    await startChores(wiki, {
      accounts,
      signer,
      origin: new URL(settings.publicUrl ?? address).origin,
    });
    adviseOnPushes(wiki);
    return { address, wiki, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function warnOfUnreadFiles(wiki: Wiki): Promise<void> {
  const unread = await wiki.tables().then(unreadFilesIn, () => undefined);
  if (unread !== undefined) wiki.log.warn(unread);
}

async function listen(server: Server, { host, port, basePath }: Settings): Promise<string> {
  try {
    await once(server.listen(port, host), 'listening');
  } catch (error) {
    const cause = hasCode(error, 'EADDRINUSE')
      ? 'another program uses that port. Choose one with --port'
      : messageOf(error);
    throw new Refusal('bad_settings', `Cannot listen on ${host}, port ${port}: ${cause}.`);
  }
  const bound = server.address() as AddressInfo;
  return `http://${isIPv6(host) ? `[${host}]` : host}:${bound.port}${basePath}`;
}

async function close(server: Server): Promise<void> {
  // A connection that is kept alive falls idle only once its request has been answered.
  const sweep = setInterval(() => server.closeIdleConnections(), 20);
  const deadline = setTimeout(() => server.closeAllConnections(), graceMilliseconds);
  await once(server.close(), 'close');
  clearInterval(sweep);
  clearTimeout(deadline);
}
