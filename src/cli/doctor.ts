import type { Command } from 'commander';
import { fileOf } from '../config/load.js';
import { printable } from '../text/characters.js';
import { ProgressLine } from './ProgressLine.js';
import { settingsForReading, settingsRequest } from './settings.js';

const labels = { problem: 'Problem', note: 'Note' };

/** `pwp doctor` */
export function doctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('say what about the repository and the settings will not work, and how to mend it')
    .action(async (_options: object, command: Command) => {
      const { visit } = await import('../wiki/doctor/visit.js');
      const progress = new ProgressLine();
      const findings = await visit(await settingsForReading(command), {
        progress: progress.reading,
        settingsFile: fileOf(settingsRequest(command)),
      }).finally(() => progress.clear());
      const lines = findings.map(({ kind, text, remedy = '' }) =>
        printable(`${labels[kind]}: ${text} ${remedy}`.trimEnd()),
      );
      process.stdout.write(`${lines.join('\n') || 'Nothing is wrong.'}\n`);
      if (findings.some(({ kind }) => kind === 'problem')) process.exitCode = 1;
    });
}
