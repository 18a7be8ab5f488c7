import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { Settings } from '../../src/config/settings.js';
import { Checkout } from './Checkout.js';
import type { Client } from './Client.js';
import { tempDir, type Files } from './folders.js';
import { serve } from './serve.js';

export const soon = <T>(look: () => T) => expect.poll(look, { timeout: 40_000, interval: 100 });
export const stateOf = async (web: Client) => (await web.json('/healthz')).sync.state;

/** A bare repository to sync with. */
export async function upstream(branch = 'main', files: Files = { 'A.pwp': 'one\n-\n-\ntwo\n' }) {
  return Checkout.clone(Checkout.init(files, branch).dir, '--bare');
}

/** A new wiki that has taken in a remote. `round` syncs once more, and gives the outcome. */
export async function follower(url: string, settings: Partial<Settings> = {}, intervalSeconds = 1) {
  const server = await serve(new Checkout(tempDir()), {
    remote: { url, intervalSeconds },
    ...settings,
  });
  await soon(() => stateOf(server.web)).toBe('ok');
  return { ...server, round: () => server.wiki.store.chores.sync!.run() };
}

/** Runs a task while nobody can reach a repository. */
export async function whileAway({ dir }: Checkout, task: (elsewhere: string) => Promise<unknown>) {
  const elsewhere = join(tempDir(), 'away');
  renameSync(dir, elsewhere);
  await task(elsewhere);
  renameSync(elsewhere, dir);
}
