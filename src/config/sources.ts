import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { hasCode, messageOf } from '../failures.js';
import { Refusal } from '../Refusal.js';
import { textOf } from '../text/text-file.js';
import { keysAt } from './settings.js';
import { YamlFile, type KeyPath } from './YamlFile.js';

/** One place that settings come from. */
export interface SettingsSource {
  readonly values: unknown;
  /** What this source's relative paths start from. */
  readonly folder: string;
  /** Where a setting stands, as an error should say it. */
  locate(path: KeyPath): string;
}

/** The settings in a YAML file. */
export async function fileSource(file: string): Promise<SettingsSource> {
  const bytes = await readFile(file).catch((error: unknown) => {
    const cause = hasCode(error, 'ENOENT') ? 'there is no such file' : messageOf(error);
    throw new Refusal('bad_settings', `Cannot read the settings in ${file}: ${cause}.`);
  });
  const yaml = new YamlFile(file, textOf(bytes));
  return {
    values: yaml.values,
    folder: dirname(resolve(file)),
    locate: (path) => yaml.locate(path),
  };
}

/** One source for each `PWP_*` variable that names a setting, as in `PWP_LIMITS_PAGE_KIB`. */
export function environmentSources(environment: NodeJS.ProcessEnv): SettingsSource[] {
  const paths = keysAt([]).flatMap((key) => {
    const inner = keysAt([key]);
    return inner.length > 0 ? inner.map((leaf) => [key, leaf]) : [[key]];
  });
  return Object.entries(environment).flatMap(([name, value]) => {
    if (!name.startsWith('PWP_') || !value) return [];
    const wanted = name.slice('PWP_'.length).replaceAll('_', '');
    const path = paths.find((each) => each.join('').toUpperCase() === wanted);
    if (!path) return [];
    const isCollection = /^(?:\{.*\}|\[.*\])$/s.test(value) && path[0] !== 'title';
    return [singleSource(name, path, isCollection ? new YamlFile(name, value).values : value)];
  });
}

/** One source for each flag that was given. */
export function flagSources(flags: Readonly<Record<string, string | undefined>>): SettingsSource[] {
  return Object.entries(flags).flatMap(([key, value]) =>
    value === undefined ? [] : [singleSource(`--${key}`, [key], value)],
  );
}

function singleSource(label: string, path: readonly string[], value: unknown): SettingsSource {
  const values = path.reduceRight((inner, key) => ({ [key]: inner }), value);
  return { values, folder: process.cwd(), locate: () => label };
}
