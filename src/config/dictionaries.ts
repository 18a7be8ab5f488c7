import { stringify } from 'yaml';
import { Refusal } from '../Refusal.js';
import { messageOf } from '../support/failures.js';
import { settingsSchema } from './settings.js';
import { valueAt, YamlFile } from './YamlFile.js';

const keys = ['variables', 'interwiki'] as const;

/** The variables and InterWiki targets, each as YAML's `name: value` lines. */
export type Dictionaries = Record<(typeof keys)[number], string>;

/** Those that a file holds. */
export function dictionariesIn(file: YamlFile): Dictionaries {
  const textIn = (key: keyof Dictionaries): string => {
    const pairs = dictionaryIn(file.values, key);
    return Object.keys(pairs).length > 0 ? stringify(pairs, { lineWidth: 0 }) : '';
  };
  return { variables: textIn('variables'), interwiki: textIn('interwiki') };
}

/** Replaces them. */
export function setDictionaries(file: YamlFile, typed: Dictionaries): void {
  for (const key of keys) {
    const old = dictionaryIn(file.values, key);
    const wanted = dictionaryIn({ [key]: typedValues(key, typed[key]) }, key);
    for (const name of Object.keys({ ...old, ...wanted })) {
      const value = Object.hasOwn(wanted, name) ? wanted[name] : undefined;
      if (value !== old[name]) file.set([key, name], value);
    }
  }
}

function typedValues(key: string, text: string): unknown {
  try {
    return new YamlFile(key, text).values;
  } catch (error) {
    throw new Refusal('bad_request', messageOf(error));
  }
}

function dictionaryIn(values: unknown, key: keyof Dictionaries): Record<string, string> {
  const result = settingsSchema.shape[key].safeParse(valueAt(values, [key]));
  if (result.success) return result.data;
  const [issue] = result.error.issues;
  throw new Refusal(
    'bad_request',
    `${[key, ...(issue?.path ?? [])].join('.')} ${issue?.message ?? ''}.`,
  );
}
