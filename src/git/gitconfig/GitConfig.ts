import { homedir } from 'node:os';
import { resolve } from 'node:path';

/** One of git's settings. The section and the name in its key are in lower case. */
export interface Setting {
  readonly key: string;
  readonly value: string;
  /** The file that holds it, unless it comes from the environment. */
  readonly file: string | undefined;
}

/** Git's settings for a repository, from all its files, at one moment. */
export class GitConfig {
  readonly all: readonly Setting[];
  readonly #values: ReadonlyMap<string, string>;

  constructor(all: readonly Setting[] = []) {
    this.all = all;
    this.#values = new Map(all.map(({ key, value }) => [key, value]));
  }

  get(key: string): string | undefined {
    return this.#values.get(key);
  }

  isTrue(key: string, unset = false): boolean {
    const value = this.get(key);
    return value === undefined ? unset : /^(?:true|yes|on|-?0*[1-9]\d*)$/i.test(value);
  }

  /** Whether this is a partial clone, which fetches old content only when that is asked for. */
  get isPartial(): boolean {
    const promises = (name: string): boolean => this.isTrue(`remote.${name}.promisor`);
    return (
      this.get('extensions.partialclone') !== undefined || this.namesIn('remote').some(promises)
    );
  }

  /** The middle parts of a section's keys, such as `lfs` in `filter.lfs.clean`. */
  namesIn(section: string): string[] {
    const keys = [...this.#values.keys()].filter((key) => key.startsWith(`${section}.`));
    const names = keys.map((key) => key.slice(section.length + 1, key.lastIndexOf('.')));
    return [...new Set(names)].filter(Boolean);
  }
}

/** Where a path in a setting leads from a folder. It may start with `~/`. */
export function settingPath(folder: string, value: string): string {
  return resolve(folder, value.replace(/^~(?=\/)/, homedir));
}

/** A file of git's in the user's own folder of settings. */
export function usersGitFile(name: string): string {
  const { XDG_CONFIG_HOME: folder = '' } = process.env;
  return resolve(folder === '' ? resolve(homedir(), '.config') : folder, 'git', name);
}
