import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { stampOf } from '../../support/stamp.js';
import { Git, isFixedSetting } from '../Git.js';
import type { Location } from '../types.js';
import { GitConfig, settingPath, usersGitFile, type Setting } from './GitConfig.js';

/** Follows git's settings. Git is asked again only when one of their files has changed. */
export class ConfigReader {
  readonly #location: Location;
  #latest = new GitConfig();
  #files: readonly string[];
  #stamp: string | undefined;

  constructor(location: Location) {
    this.#location = location;
    this.#files = this.#filesOf(this.#latest);
  }

  /** The settings when they were last read. */
  get latest(): GitConfig {
    return this.#latest;
  }

  /** The files that hold settings, or would if they existed. */
  get files(): readonly string[] {
    return this.#files;
  }

  async read(): Promise<GitConfig> {
    const look = (): string => this.#files.map(stampOf).join();
    for (let stamp = look(); stamp !== this.#stamp; stamp = look()) {
      const listing = await new Git(this.#location).run(['config', '-l', '--show-origin', '-z']);
      const all = settingsIn(listing.toString(), this.#location.workTree);
      this.#latest = new GitConfig(all.filter(({ key, file }) => file ?? !isFixedSetting(key)));
      this.#files = this.#filesOf(this.#latest);
      this.#stamp = stamp;
    }
    return this.#latest;
  }

  #filesOf({ all }: GitConfig): string[] {
    const { gitDir, commonDir } = this.#location;
    const named = all.flatMap(({ key, value, file }) => {
      if (file === undefined) return [];
      return /^include(?:if\..*)?\.path$/.test(key)
        ? [file, settingPath(dirname(file), value)]
        : [file];
    });
    const { GIT_CONFIG_GLOBAL: global, GIT_CONFIG_SYSTEM: system = '/etc/gitconfig' } = process.env;
    const users =
      global === undefined ? [join(homedir(), '.gitconfig'), usersGitFile('config')] : [global];
    const usual = [join(commonDir, 'config'), join(gitDir, 'config.worktree'), system, ...users];
    // Writing to /dev/null changes its dates.
    return [...new Set([...usual, ...named])].filter((file) => file !== '/dev/null');
  }
}

/** Reads what `git config --list --show-origin -z` wrote when it ran in a folder. */
function settingsIn(listing: string, folder: string): Setting[] {
  const rows = listing.matchAll(/([^:]*):([^\0]*)\0([^\n\0]*)(?:\n([^\0]*))?\0/g);
  return Array.from(rows, ([, origin, file = '', key = '', value = 'true']) => ({
    key,
    value,
    file: origin === 'file' ? resolve(folder, file) : undefined,
  }));
}
