import { Option, type Command } from 'commander';
import { fileOf } from '../config/load.js';
import { Refusal } from '../Refusal.js';
import { createLog } from '../support/log.js';
import { sides, type Side } from '../wiki/sync/status.js';
import { settingsOf, settingsRequest } from './settings.js';

/** `pwp sync` */
export function syncCommand(program: Command): void {
  const follow = new Option('--follow <side>', 'whose history to take, if sync has stopped to ask');
  program
    .command('sync')
    .description('sync with the remote once, whether or not a server is running')
    .addOption(follow.choices(sides))
    .action(async (options: { follow?: Side }, command: Command) => {
      const settings = await settingsOf(command);
      const { url } = settings.remote;
      if (url === undefined) {
        throw new Refusal('bad_settings', 'There is no remote. Set remote.url.');
      }
      const { Wiki } = await import('../wiki/Wiki.js');
      const { Sync } = await import('../wiki/sync/Sync.js');
      const settingsFile = fileOf(settingsRequest(command));
      const wiki = await Wiki.open(settings, { log: createLog('warn'), settingsFile });
      // The state is this command's result, so it is not logged as well.
      const sync = new Sync(wiki, url, createLog('silent'));
      const { state, message } = await sync.run(options.follow);
      await sync.stop();
      await wiki.close();
      if (state !== 'ok') throw new Refusal('conflict', message);
      process.stdout.write(`${message}\n`);
    });
}
