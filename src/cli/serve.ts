import { setFlagsFromString } from 'node:v8';
import type { Command } from 'commander';
import { fileOf, loadSettings } from '../config/load.js';
import { defaultFile } from '../config/settings.js';
import { loadModule } from './load-module.js';
import type * as Server from './server.js';
import { settingsRequest } from './settings.js';

/** `pwp serve` */
export function serveCommand(program: Command): void {
  program
    .command('serve')
    .description('run the wiki')
    .option('--host <host>', 'the address to listen on (default: 127.0.0.1)')
    .option('--port <number>', 'the port; 0 picks a free one (default: 3000)')
    .option('--debug', "end each page with its request's steps and timings")
    .action(async ({ debug = false }: { debug?: boolean }, command: Command) => {
      const { startServer } = await loadModule<typeof Server>('./server.js');
      const request = settingsRequest(command);
      const server = await startServer(await loadSettings(request), {
        debug,
        request: { ...request, file: fileOf(request) ?? defaultFile },
      });
      // With memory to spare, V8 lets the heap grow to four times what is in use.
      setFlagsFromString('--heap-growing-percent=60');
      const signalled = new Promise((resolve) =>
        process.on('SIGINT', resolve).on('SIGTERM', resolve),
      );
      process.stdout.write(`${server.address}\n`);
      await signalled;
      await server.stop();
    });
}
