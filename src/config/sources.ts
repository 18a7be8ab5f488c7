import { readFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, type Document } from 'yaml';
import { hasCode, messageOf } from '../failures.js';
import { Refusal } from '../Refusal.js';
import { textOf } from '../text/text-file.js';
import { keysAt } from './settings.js';

/** The keys that lead to a setting, such as `['limits', 'pageKiB']`. */
export type KeyPath = readonly PropertyKey[];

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
  const lineCounter = new LineCounter();
  const at = (offset: number): string => `${file}:${lineCounter.linePos(offset).line}`;
  const document = parseYaml(textOf(bytes), lineCounter);
  return {
    values: valuesOf(document, at),
    folder: dirname(resolve(file)),
    locate: (path) => at(offsetOf(document.contents, path)),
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
    return [
      singleSource(name, path, isCollection ? valuesOf(parseYaml(value), () => name) : value),
    ];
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

function parseYaml(text: string, lineCounter?: LineCounter): Document {
  const options = { schema: 'failsafe', prettyErrors: false, logLevel: 'silent' } as const;
  return parseDocument(text, { ...options, customTags: ['null'], lineCounter });
}

function valuesOf(document: Document, at: (offset: number) => string): unknown {
  const refuse = (offset: number, cause: string): Refusal =>
    new Refusal(
      'bad_settings',
      `${at(offset)}: this is not valid YAML: ${cause}. Check the indentation, and put quotes round values that hold punctuation.`,
    );
  // An unknown !tag is only a warning to the parser, which would drop it from the value.
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) throw refuse(problem.pos[0], problem.message);
  try {
    // A key without a value counts as not set.
    return document.toJS({ reviver: (_key, value) => value ?? undefined }) ?? {};
  } catch (error) {
    throw refuse(0, messageOf(error));
  }
}

/** Where the last key of the path stands, or the nearest key above it. */
function offsetOf(node: unknown, [key, ...rest]: KeyPath, nearest = 0): number {
  if (isMap(node)) {
    const pair = node.items.find((item) => isScalar(item.key) && item.key.value === key);
    if (isNode(pair?.key)) return offsetOf(pair.value, rest, pair.key.range?.[0]);
  }
  const item = isSeq(node) && typeof key === 'number' ? node.items[key] : undefined;
  return isNode(item) ? (item.range?.[0] ?? nearest) : nearest;
}
