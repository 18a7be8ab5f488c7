import { resolve } from 'node:path';
import type { Command } from 'commander';
import { counted } from '../text/counted.js';
import { ProgressLine } from './ProgressLine.js';
import { settingsForReading } from './settings.js';

/** `pwp export OUT` */
export function exportCommand(program: Command): void {
  program
    .command('export')
    .description('write the wiki as a static site')
    .argument('<out>', 'the folder for the site')
    .option('--all', 'include the paths that a rule restricts for reading')
    .action(async (out: string, { all }: { all?: boolean }, command: Command) => {
      const { exportTo } = await import('../publish/export-to.js');
      const progress = new ProgressLine();
      const settings = await settingsForReading(command);
      const { pages, files, tooLarge, unreadable, withheld } = await exportTo(
        resolve(out),
        settings,
        {
          all,
          reading: progress.reading,
          writing: (done, total) => progress.show(`Exporting: ${done} of ${total} files`),
        },
      ).finally(() => progress.clear());
      for (const name of tooLarge) {
        process.stderr.write(`"${name}" is over limits.pageKiB, and was exported as a notice.\n`);
      }
      if (withheld.length > 0) {
        process.stderr.write(
          `Left out by access.rules: ${withheld.join(', ')}. To include them, add --all.\n`,
        );
      }
      if (!all && settings.access.read === 'users') {
        process.stderr.write(
          'The wiki needs a login, and its export does not. Mind where you put it.\n',
        );
      }
      for (const cause of unreadable) process.stderr.write(`Not exported: ${cause}\n`);
      process.stdout.write(
        `Exported ${counted(pages, 'page')} and ${counted(files, 'other file')} to ${out}\n`,
      );
    });
}
