import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { closest, distance } from 'fastest-levenshtein';
import { Refusal } from '../Refusal.js';
import { causeOf } from '../support/failures.js';
import { defaults, isCompound, keysAt } from './settings.js';
import { valueAt, YamlFile, type KeyPath } from './YamlFile.js';

/** One place that settings come from. */
export interface SettingsSource {
  readonly values: unknown;
  /** What this source's relative paths start from. */
  readonly folder: string;
  /** Where a setting stands, as an error should say it. */
  locate(path: KeyPath): string;
}

/** Reads a settings file, or says why it cannot. */
export async function readSettingsFile(file: string): Promise<YamlFile> {
  const bytes = await readFile(file).catch((error: unknown) => {
    throw new Refusal('bad_settings', `Cannot read the settings in ${file}: ${causeOf(error)}.`);
  });
  return new YamlFile(file, bytes);
}

/** The settings in a YAML file. */
export function fileSource(yaml: YamlFile): SettingsSource {
  return {
    values: yaml.values,
    folder: dirname(resolve(yaml.name)),
    locate: (path) => yaml.locate(path),
  };
}

/** One source for each `PWP_*` variable that names a setting, as in `PWP_LIMITS_PAGE_KIB`. */
export function environmentSources(environment: NodeJS.ProcessEnv): SettingsSource[] {
  const paths = keysAt([]).flatMap((key) => [[key], ...keysAt([key]).map((leaf) => [key, leaf])]);
  const known = new Map(paths.map((path) => [path.join('').toUpperCase(), path]));
  // In this order a whole section comes before its keys, which so beat it.
  return Object.keys(environment)
    .sort()
    .flatMap((name) => {
      const value = environment[name];
      if (!name.startsWith('PWP_') || !value) return [];
      const path = settingNamed(name, known);
      if (!path) return [];
      const isYaml = isCompound(path) || typeof valueAt(defaults, path) === 'object';
      return [singleSource(name, path, isYaml ? new YamlFile(name, value).values : value)];
    });
}

/** A slip in the name of a setting is refused. Other `PWP_*` variables may be someone else's. */
function settingNamed(name: string, known: ReadonlyMap<string, string[]>): string[] | undefined {
  const typed = name.slice('PWP_'.length).replaceAll('_', '');
  if (known.has(typed)) return known.get(typed);
  const swaps = Array.from(
    typed,
    (letter, at) => typed.slice(0, at) + typed.charAt(at + 1) + letter + typed.slice(at + 2),
  );
  const swapped = swaps.find((each) => known.has(each));
  const nearest = swapped ?? closest(typed, [...known.keys()]);
  if (!swapped && distance(typed, nearest) > Math.min(2, typed.length / 4)) return undefined;
  const meant =
    known
      .get(nearest)
      ?.join('_')
      .replace(/(?<=[a-z])(?=[A-Z][a-z])/g, '_')
      .toUpperCase() ?? '';
  throw new Refusal(
    'bad_settings',
    `${name}: there is no such setting. Did you mean PWP_${meant}?`,
  );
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
