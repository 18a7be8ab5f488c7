import { Option, type Command } from 'commander';
import { fileOf } from '../config/load.js';
import { settingsForReading, settingsRequest } from './settings.js';

/** `pwp mcp` */
export function mcpCommand(program: Command): void {
  program
    .command('mcp')
    .description(
      'offer the wiki to a language model, by the Model Context Protocol on standard input and output',
    )
    .addOption(
      new Option(
        '--token <token>',
        'act as its user, within its scope (default: as a visitor)',
      ).env('PWP_TOKEN'),
    )
    .action(async ({ token }: { token?: string }, command: Command) => {
      const { serveAgent } = await import('../agents/stdio.js');
      const request = settingsRequest(command);
      await serveAgent(
        await settingsForReading(command),
        { ...request, file: fileOf(request) },
        token,
      );
    });
}
