import type { Command } from 'commander';
import { fileOf } from '../config/load.js';
import type { Settings } from '../config/settings.js';
import { messageOf } from '../support/failures.js';
import { printable } from '../text/characters.js';
import type { Finding } from '../wiki/doctor/finding.js';
import { ProgressLine } from './ProgressLine.js';
import { settingsForReading, settingsRequest } from './settings.js';
import { startChecks } from './start-checks.js';

const labels = { problem: 'Problem', note: 'Note' };

/** `pwp doctor` */
export function doctorCommand(program: Command): void {
  program
    .command('doctor')
    .description('say what about the repository and the settings will not work, and how to mend it')
    .action(async (_options: object, command: Command) => {
      const { visit } = await import('../wiki/doctor/visit.js');
      const progress = new ProgressLine();
      const settings = await settingsForReading(command);
      const inWiki = await visit(settings, {
        progress: progress.reading,
        settingsFile: fileOf(settingsRequest(command)),
      }).finally(() => progress.clear());
      const findings = [...(await obstaclesToStart(settings)), ...inWiki];
      const lines = findings.map(({ kind, text, remedy = '' }) =>
        printable(`${labels[kind]}: ${text} ${remedy}`.trimEnd()),
      );
      process.stdout.write(`${lines.join('\n') || 'Nothing is wrong.'}\n`);
      if (findings.some(({ kind }) => kind === 'problem')) process.exitCode = 1;
    });
}

async function obstaclesToStart(settings: Settings): Promise<Finding[]> {
  const { Templates } = await import('../views/Templates.js');
  const checks = [...startChecks, (each: Settings) => new Templates(each)];
  return checks.flatMap((check): Finding[] => {
    try {
      check(settings);
      return [];
    } catch (error) {
      return [{ kind: 'problem', text: messageOf(error) }];
    }
  });
}
