import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { Refusal } from '../Refusal.js';
import { messageOf } from '../support/failures.js';
import type { Log } from '../support/log.js';
import { Queue } from '../support/Queue.js';
import { WatchedFile } from '../support/WatchedFile.js';
import { checkListening } from './exposure.js';
import { withFileLock } from './file-lock.js';
import { settingsFrom, type SettingsRequest } from './load.js';
import { replaceFile } from './replace-file.js';
import type { Settings } from './settings.js';
import { readSettingsFile } from './sources.js';
import type { Plain } from './yaml-nodes.js';
import { valueAt, YamlFile } from './YamlFile.js';

/** New values for some settings, by names such as `access.read`. */
export type Changes = Readonly<Record<string, Plain>>;

/** An editor may empty a file before it writes it, and an empty file has no rules. */
const settlingMilliseconds = 100;

/** The settings file of a running server. One that it was started without is made by the first change. */
export class SettingsFile {
  readonly path: string;
  readonly #request: SettingsRequest;
  readonly #watched: WatchedFile;
  readonly #queue = new Queue();
  readonly #log: Log;
  #isExpected: boolean;
  #apply: (settings: Settings) => void = () => undefined;

  constructor(request: SettingsRequest & { readonly file: string }, log: Log) {
    this.path = request.file;
    this.#request = request;
    this.#watched = new WatchedFile(request.file);
    this.#log = log;
    this.#isExpected = existsSync(request.file);
  }

  /** Says who gets the new settings after each change. */
  onChange(apply: (settings: Settings) => void): void {
    this.#apply = apply;
  }

  /** Follows a change from outside, if there was one. A broken file is logged, and changes nothing. */
  refresh(): Promise<void> | undefined {
    if (!this.#watched.hasChanged()) {
      return this.#queue.length > 0 ? this.#queue.drained() : undefined;
    }
    return this.#queue.run(async () => {
      try {
        do await sleep(settlingMilliseconds);
        while (this.#watched.hasChanged());
        this.#apply(this.#settingsIn(await this.read()));
      } catch (error) {
        this.#log.error(`${messageOf(error)} The last good settings stay in force.`);
      }
    });
  }

  async read(): Promise<YamlFile> {
    this.#isExpected ||= existsSync(this.path);
    return this.#isExpected ? readSettingsFile(this.path) : new YamlFile(this.path, '');
  }

  /** Edits the file, unless that would make it unfit. All else in it, comments included, stays. */
  edit(change: (file: YamlFile) => void): Promise<void> {
    const task = async (): Promise<void> => {
      const file = await this.read();
      change(file);
      const settings = this.#settingsIn(file);
      await replaceFile(this.path, file.toBytes());
      this.#apply(settings);
    };
    return this.#queue.run(() => withFileLock(this.path, task));
  }

  /** Gives settings the values that follow from the present ones, or says why they would not get them. */
  set(changesTo: (settings: Settings) => Changes): Promise<void> {
    return this.edit((file) => {
      const before = settingsFrom(this.#request, file);
      const changes = Object.entries(changesTo(before));
      const lacking = (settings: Settings): [string, Plain][] =>
        changes.filter(
          ([name, value]) => !isDeepStrictEqual(valueAt(settings, name.split('.')), value),
        );

      for (const [name, value] of lacking(before)) file.set(name.split('.'), value);
      const [[name] = []] = lacking(settingsFrom(this.#request, file));
      if (name === undefined) return;
      throw new Refusal(
        'conflict',
        `${name} cannot be changed here, since a PWP_ variable or a YAML alias decides it.`,
      );
    });
  }

  #settingsIn(file: YamlFile): Settings {
    const settings = settingsFrom(this.#request, file);
    checkListening(settings);
    return settings;
  }
}
