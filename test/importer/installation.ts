import {
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { defaults, type Settings } from '../../src/config/settings.js';
import { importInstallation, type ImportOptions } from '../../src/importer/import.js';
import { path, type Client } from '../support/Client.js';
import { tempDir } from '../support/folders.js';

type Content = string | Buffer;

/** Paths under `wiki/`, with content and perhaps a file time. `%FC` in a path is that byte. */
export type OldFiles = Record<string, Content | [Content, number]>;

/** Noon on a day of January 2004, in seconds. */
export const day = (date: number) => Date.UTC(2004, 0, date, 12) / 1000;

export const latin1 = (text: string) => Buffer.from(text, 'latin1');

/** A folder that holds a PWP installation's `wiki/`. */
export function installation(files: OldFiles) {
  const dir = tempDir();
  for (const [name, entry] of Object.entries(files)) {
    const [content, time] = Array.isArray(entry) ? entry : [entry, day(31)];
    const whole = join(dir, 'wiki', name);
    const parts = whole.split(/%([\dA-F]{2})/);
    const file = Buffer.concat(parts.map((part, at) => Buffer.from(part, at % 2 ? 'hex' : 'utf8')));
    mkdirSync(dirname(whole), { recursive: true });
    writeFileSync(file, content);
    utimesSync(file, time, time);
  }
  return dir;
}

export function importInto(
  repo: string,
  dir: string,
  options: ImportOptions = {},
  settings: Partial<Settings> = {},
) {
  return importInstallation({ ...defaults, repo, ...settings }, dir, options);
}

/** A page's revisions as the API tells them, oldest first: the day of the month, and the summary. */
export async function storyOf(web: Client, name: string) {
  const { revisions } = await web.json(path('history', name));
  return revisions.toReversed().map(({ date, summary }) => `${date.slice(0, 10)} ${summary}`);
}

/** Everything in a folder, with its time and content. */
export function snapshot(dir: string) {
  return readdirSync(dir, { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => {
      const stats = lstatSync(join(dir, name));
      return [name, stats.mtimeMs, stats.isFile() && readFileSync(join(dir, name), 'base64')];
    });
}
