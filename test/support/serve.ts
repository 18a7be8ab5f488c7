import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { startServer, type ServerOptions } from '../../src/cli/server.js';
import { defaults, type Settings } from '../../src/config/settings.js';
import { createLog } from '../../src/support/log.js';
import { Checkout } from './Checkout.js';
import { Client } from './Client.js';
import { tempDir, type Files } from './folders.js';

/** Serves a repository, or a new one of these files. When the test ends, it must pass fsck. */
export async function serve(
  from?: Files | Checkout,
  changes: Partial<Settings> = {},
  options: ServerOptions = {},
) {
  const repo = from instanceof Checkout ? from : Checkout.init(from);
  const settings = {
    ...defaults,
    repo: repo.dir,
    port: 0,
    usersFile: join(tempDir(), 'users.yaml'),
    ...changes,
  };
  const server = await startServer(settings, { log: createLog('silent'), ...options });
  let stopped: Promise<void> | undefined;
  const stop = () => (stopped ??= server.stop());
  onTestFinished(async () => {
    await stop();
    expect(await repo.attempt('fsck', '--strict', '--no-dangling')).toMatchObject({ ok: true });
  });
  const clone = (...options: string[]) => Checkout.clone(`${server.address}wiki.git`, ...options);
  return { repo, web: new Client(server.address), wiki: server.wiki, clone, stop };
}
