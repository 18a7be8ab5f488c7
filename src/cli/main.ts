#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { Command } from 'commander';
import { asRefusal, hasCode, messageOf } from '../failures.js';
import { checkCommand } from './check.js';
import { exportCommand } from './export.js';
import { importCommand } from './import.js';
import { renderCommand } from './render.js';
import { serveCommand } from './serve.js';
import { userCommand } from './user.js';

const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
const { version, description } = JSON.parse(manifest) as Record<'version' | 'description', string>;

const program = new Command('pwp')
  .description(description)
  .version(version)
  .option('--config <file>', 'the settings file (default: config.yaml, if it is there)')
  .option('--repo <dir>', "the wiki's folder")
  .configureHelp({ showGlobalOptions: true })
  .configureOutput({ outputError: (text) => report(text.replace(/^error: /, '')) });
const commands = [
  serveCommand,
  renderCommand,
  exportCommand,
  importCommand,
  checkCommand,
  userCommand,
];
for (const addCommand of commands) addCommand(program);

// A reader that has seen enough, such as `head`, closes the pipe.
process.stdout.on('error', (error) => process.exit(hasCode(error, 'EPIPE') ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  report(messageOf(asRefusal(error) ?? error));
  process.exitCode = 1;
}

function report(message: string): void {
  process.stderr.write(`pwp: ${message.trim().replace(/\s*\n\s*/g, ' ')}\n`);
}
