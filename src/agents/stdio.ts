import { once } from 'node:events';
import { serveStdio } from '@modelcontextprotocol/server/stdio';
import { signatureOf } from '../accounts/account.js';
import { Accounts } from '../accounts/Accounts.js';
import { userOfToken } from '../accounts/bearer.js';
import { loginFolderOf } from '../accounts/login-folder.js';
import { TokenUses } from '../accounts/TokenUses.js';
import type { SettingsRequest } from '../config/load.js';
import type { Settings } from '../config/settings.js';
import { SettingsFile } from '../config/SettingsFile.js';
import { createLog } from '../support/log.js';
import { startSync } from '../wiki/chores.js';
import { anonymous } from '../wiki/edit/note.js';
import { followSettings, refreshSettings } from '../wiki/rules/change.js';
import { lookoutOf } from '../wiki/sync/control.js';
import { Wiki } from '../wiki/Wiki.js';
import { createAgentServer, type Principal } from './tools.js';

/** Serves the tools on standard input and output, until the input ends. It needs no running server. */
export async function serveAgent(
  settings: Settings,
  request: SettingsRequest,
  token: string | undefined,
): Promise<void> {
  const { file } = request;
  const log = createLog('warn');
  const accounts = new Accounts(settings, log);
  const whole = await Wiki.open(settings, { log, settingsFile: file });
  try {
    if (file !== undefined) followSettings(whole, new SettingsFile({ ...request, file }, log));
    if (settings.remote.writeThrough) await startSync(whole);
    const uses = new TokenUses(loginFolderOf(settings, whole.repository.stateDir));
    const origin = new URL(settings.publicUrl ?? `http://localhost:${settings.port}`).origin;
    const principal: Principal = async () => {
      await refreshSettings(whole);
      await lookoutOf(whole)?.catchUp();
      const user = token ? userOfToken(accounts.directory, uses, { secret: token }) : undefined;
      return { wiki: whole.as(user), author: user ? signatureOf(user) : anonymous, origin };
    };
    // A wrong token should fail the start, where a person will see it.
    (await principal()).wiki.rights.demand('read');

    const ended = once(process.stdin, 'close');
    const server = serveStdio(() => createAgentServer(principal));
    await ended;
    await server.close();
  } finally {
    await whole.close();
  }
}
