import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Command } from 'commander';
import { loadSettings } from '../config/load.js';
import { defaults } from '../config/settings.js';
import { settingsRequest } from './settings.js';

/** `pwp check` */
export function checkCommand(program: Command): void {
  program
    .command('check')
    .description('list broken links and undefined variables in the working tree')
    .action(async (_options: object, command: Command) => {
      const { check } = await import('../wiki/check.js');
      const request = settingsRequest(command);
      const settings = await loadSettings(request);
      // In a clone, with nothing said about where the wiki is, it is the clone.
      const isUnsaid =
        !request.flags?.repo && !process.env.PWP_REPO && settings.repo === resolve(defaults.repo);
      const repo =
        isUnsaid && !existsSync(settings.repo) && existsSync('.git') ? '.' : settings.repo;

      const problems = await check({ ...settings, repo });
      const lines = problems.map(({ path, line, message }) => `${path}:${line}: ${message}`);
      process.stdout.write(lines.map((line) => `${line.replace(/\p{Cc}/gu, '\ufffd')}\n`).join(''));
      if (problems.length > 0) process.exitCode = 1;
    });
}
