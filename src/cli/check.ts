import type { Command } from 'commander';
import { printable } from '../text/characters.js';
import { settingsForReading } from './settings.js';

/** `pwp check` */
export function checkCommand(program: Command): void {
  program
    .command('check')
    .description('list broken and ambiguous links, and what cannot be shown, in the working tree')
    .action(async (_options: object, command: Command) => {
      const { check } = await import('../wiki/read/check.js');
      const problems = await check(await settingsForReading(command));
      const lines = problems.map(({ path, line, message }) => `${path}:${line}: ${message}`);
      process.stdout.write(lines.map((line) => `${printable(line)}\n`).join(''));
      if (problems.length > 0) process.exitCode = 1;
    });
}
