import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import type { Command } from 'commander';
import { isIn } from '../config/exposure.js';
import { defaultFile } from '../config/settings.js';
import type { Offer } from '../importer/decoding/offered-settings.js';
import type { ImportOptions } from '../importer/import.js';
import { writeDurably } from '../support/durable.js';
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
      const { importInstallation } = await import('../importer/import.js');
      const { describeOutcome } = await import('../importer/reporting/report.js');
      const { dryRun = false } = options;
      const settings = await settingsOf(command);
      const signal = interruption();
      const outcome = await withProgress((onStep) =>
        importInstallation(settings, dir, { dryRun, onStep, signal }),
      );

      const { root } = outcome;
      const hasOwnFile = settingsRequest(command).file !== undefined;
      const mayWrite = !dryRun && !hasOwnFile && !isIn(root, defaultFile);
      const settingsFile = mayWrite ? await createSettingsFile(outcome) : undefined;
      process.stdout.write(
        describeOutcome(
          { ...outcome, yaml: settingsFile?.yaml ?? outcome.yaml },
          { dryRun, settingsFile: settingsFile && defaultFile },
        ),
      );
    });
}

/** The line goes by a timer, because the first and last phases take a while and count nothing. */
async function withProgress<T>(work: (onStep: ImportOptions['onStep']) => Promise<T>): Promise<T> {
  const line = new ProgressLine();
  let phase = 'Looking at the installation and the wiki';
  const timer = setInterval(() => line.show(phase), 100);
  try {
    return await work((done, total) => {
      phase = done < total ? `Importing: ${done} of ${total} changes` : 'Finishing the import';
    });
  } finally {
    clearInterval(timer);
    line.clear();
  }
}

/** Lets the import tidy up after a first Ctrl-C. A second one ends the process at once. */
function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.once(signal, () => controller.abort(new Error('Interrupted. Nothing was imported.')));
  }
  return controller.signal;
}

/** Gives what it wrote. If the file exists or cannot be written, the report still shows the settings. */
async function createSettingsFile({ yaml, logo }: Offer): Promise<{ yaml: string } | undefined> {
  if (yaml === undefined || existsSync(defaultFile)) return undefined;
  try {
    // With a copy of the logo, the old installation can go.
    const text = logo && (await copied(await logo.file.read(), logo.name)) ? logo.yaml : yaml;
    await writeDurably(defaultFile, text);
    return { yaml: text };
  } catch {
    return undefined;
  }
}

async function copied(content: Buffer, file: string): Promise<boolean> {
  if (!existsSync(file)) await writeDurably(file, content);
  return content.equals(await readFile(file));
}
