import { Command } from 'commander';
import { asRefusal, hasCode, messageOf } from '../support/failures.js';
import { manifest } from '../support/own-files.js';
import { checkCommand } from './check.js';
import { doctorCommand } from './doctor.js';
import { exportCommand } from './export.js';
import { importCommand } from './import.js';
import { mcpCommand } from './mcp.js';
import { renderCommand } from './render.js';
import { serveCommand } from './serve.js';
import { syncCommand } from './sync.js';
import { tokenCommand } from './token.js';
import { userCommand } from './user.js';

const commands = [
  serveCommand,
  renderCommand,
  exportCommand,
  importCommand,
  checkCommand,
  doctorCommand,
  syncCommand,
  userCommand,
  tokenCommand,
  mcpCommand,
];

/** Runs the command that the arguments name. Any failure ends as one line on standard error. */
export async function run(): Promise<void> {
  // A reader that has seen enough, such as `head`, closes the pipe.
  process.stdout.on('error', (error) => process.exit(hasCode(error, 'EPIPE') ? 0 : 1));
  try {
    await createProgram().parseAsync();
  } catch (error) {
    report(describe(asRefusal(error) ?? error));
    process.exitCode = 1;
  }
}

function createProgram(): Command {
  const about = manifest();
  const program = new Command('pwp')
    .description(about.description)
    .version(about.version)
    .option('--config <file>', 'the settings file (default: config.yaml, if it is there)')
    .option('--repo <dir>', "the wiki's folder")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: (text) => report(text.replace(/^error: /, '')) });
  for (const addCommand of commands) addCommand(program);
  return program;
}

function describe(error: unknown): string {
  const { syscall, path = '' } = Object(error) as NodeJS.ErrnoException;
  // On a read-only disk, Node's recursive mkdir reports ENOENT.
  return syscall === 'mkdir' && hasCode(error, 'EACCES', 'EROFS', 'ENOENT')
    ? `Cannot create the folder ${path}. Check that this user may write there.`
    : messageOf(error);
}

function report(message: string): void {
  process.stderr.write(`pwp: ${message.trim().replace(/\s*\n\s*/g, ' ')}\n`);
}
