import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import type { Git } from '../Git.js';
import { foldersOf } from '../paths.js';
import type { Location } from '../types.js';

/** Where git looks for attributes: see gitattributes(5). */
export class Attributes {
  readonly #git: Git;
  readonly #location: Location;
  #usersFile: string | undefined;

  constructor(git: Git, location: Location) {
    this.#git = git;
    this.#location = location;
  }

  /** Whether any file exists that could give a path attributes. */
  async mayApplyTo(path: string): Promise<boolean> {
    const { workTree, commonDir } = this.#location;
    const files = [
      ...['', ...foldersOf(path)].map((folder) => join(workTree, folder, '.gitattributes')),
      join(commonDir, 'info', 'attributes'),
      (this.#usersFile ??= await this.#findUsersFile()),
      '/etc/gitattributes',
    ];
    return files.some((file) => existsSync(file));
  }

  async #findUsersFile(): Promise<string> {
    const { XDG_CONFIG_HOME: folder = '' } = process.env;
    const usual = join(folder === '' ? join(homedir(), '.config') : folder, 'git', 'attributes');
    const args = ['config', '--type=path', `--default=${usual}`, 'core.attributesFile'];
    return resolve(this.#location.workTree, await this.#git.text(args));
  }
}
