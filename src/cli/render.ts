import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Option, type Command } from 'commander';
import { formats } from '../links/endings.js';
import type { Format } from '../markup/index.js';
import { Refusal } from '../Refusal.js';
import { causeOf } from '../support/failures.js';
import { settingsOf } from './settings.js';

/** `pwp render FILE` */
export function renderCommand(program: Command): void {
  const format = new Option(
    '--format <markup>',
    "the markup (default: by the file's ending, else pwp)",
  );
  program
    .command('render')
    .description("print one page's HTML body")
    .argument('<file>', 'a page file, or - for standard input')
    .addOption(format.choices(formats))
    .action(async (file: string, options: { format?: Format }, command: Command) => {
      const { renderFile } = await import('../wiki/read/render-file.js');
      const settings = await settingsOf(command);
      const page = { path: resolve(file), content: await read(file), format: options.format };
      process.stdout.write(`${(await renderFile(settings, page)).replace(/\n$/, '')}\n`);
    });
}

async function read(file: string): Promise<Buffer> {
  if (file === '-') return buffer(process.stdin);
  return readFile(file).catch((error: unknown) => {
    throw new Refusal('not_found', `Cannot read ${file}: ${causeOf(error)}.`);
  });
}
