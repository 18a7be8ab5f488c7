import { stringify } from 'yaml';
import { Refusal } from '../Refusal.js';
import { messageOf } from '../support/failures.js';
import type { Log } from '../support/log.js';
import { Queue } from '../support/Queue.js';
import { WatchedFile } from '../support/WatchedFile.js';
import { loadSettings, type SettingsRequest } from './load.js';
import { replaceFile } from './replace-file.js';
import { settingsSchema, type Settings } from './settings.js';
import { readSettingsFile } from './sources.js';
import { valueAt, YamlFile } from './YamlFile.js';

/** The settings that can change while the server runs, each as YAML's `name: value` lines. */
export type Dictionaries = Record<(typeof dictionaries)[number], string>;

const dictionaries = ['variables', 'interwiki'] as const;

/** The settings file of a running server. */
export class SettingsFile {
  readonly path: string;
  readonly #request: SettingsRequest;
  readonly #watched: WatchedFile;
  readonly #queue = new Queue();
  readonly #log: Log;

  constructor(request: SettingsRequest & { readonly file: string }, log: Log) {
    this.path = request.file;
    this.#request = request;
    this.#watched = new WatchedFile(request.file);
    this.#log = log;
  }

  /** If the file has changed, hands on the new settings. A broken file is logged, and changes nothing. */
  refresh(apply: (settings: Settings) => void): Promise<void> | undefined {
    if (!this.#watched.hasChanged()) {
      return this.#queue.length > 0 ? this.#queue.drained() : undefined;
    }
    return this.#queue.run(() =>
      loadSettings(this.#request).then(apply, (error: unknown) => {
        this.#log.error(`${messageOf(error)} The last good settings stay in force.`);
      }),
    );
  }

  /** The variables and InterWiki targets that the file holds. */
  async read(): Promise<Dictionaries> {
    const file = await readSettingsFile(this.path);
    const textIn = (key: keyof Dictionaries): string => {
      const pairs = dictionaryIn(file.values, key);
      return Object.keys(pairs).length > 0 ? stringify(pairs, { lineWidth: 0 }) : '';
    };
    return { variables: textIn('variables'), interwiki: textIn('interwiki') };
  }

  /** Replaces them. All else in the file, comments included, stays. */
  write(typed: Dictionaries): Promise<void> {
    return this.#queue.run(async () => {
      const file = await readSettingsFile(this.path);
      for (const key of dictionaries) {
        const old = dictionaryIn(file.values, key);
        const wanted = dictionaryIn({ [key]: typedValues(key, typed[key]) }, key);
        for (const name of Object.keys({ ...old, ...wanted })) {
          const value = Object.hasOwn(wanted, name) ? wanted[name] : undefined;
          if (value !== old[name]) file.set([key, name], value);
        }
      }
      await replaceFile(this.path, file.toBytes());
    });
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
