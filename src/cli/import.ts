import { writeFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { defaultFile } from '../config/load.js';
import { ProgressLine } from './ProgressLine.js';
import { settingsOf, settingsRequest } from './settings.js';

/** `pwp import DIR` */
export function importCommand(program: Command): void {
  program
    .command('import')
    .description('bring a PWP 1.x installation into the wiki, with its history')
    .argument('<dir>', "the installation's wiki/ folder, or the folder that holds it")
    .option('--dry-run', 'report what would be imported, and change nothing')
    .action(async (dir: string, options: { dryRun?: boolean }, command: Command) => {
      const { importInstallation, liesWithin } = await import('../importer/import.js');
      const { describeOutcome } = await import('../importer/report.js');
      const { dryRun = false } = options;
      const progress = new ProgressLine();
      const outcome = await importInstallation(await settingsOf(command), dir, {
        dryRun,
        onStep: (done, total) => progress.show(`Importing: ${done} of ${total} changes`),
        onCatalog: progress.reading,
        signal: interruption(),
      }).finally(() => progress.clear());

      const { root, yaml } = outcome;
      const hasOwnFile = settingsRequest(command).file !== undefined;
      const mayWrite = !dryRun && !hasOwnFile && !(await liesWithin(root, defaultFile));
      const settingsFile = mayWrite && yaml ? await createSettingsFile(yaml) : undefined;
      process.stdout.write(describeOutcome(outcome, { dryRun, settingsFile }));
    });
}

/** Lets the import tidy up after a first Ctrl-C. A second one ends the process at once. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => controller.abort(new Error('Interrupted. Nothing was imported.')));
  }
  return controller.signal;
}

/** If the file exists or cannot be written, the report still shows the settings. */
function createSettingsFile(yaml: string): Promise<string | undefined> {
  return writeFile(defaultFile, yaml, { flag: 'wx' }).then(
    () => defaultFile,
    () => undefined,
  );
}
