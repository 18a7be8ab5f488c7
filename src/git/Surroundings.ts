import { hash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { stampOf } from '../support/stamp.js';
import type { ConfigReader } from './gitconfig/ConfigReader.js';
import { settingPath, type GitConfig } from './gitconfig/GitConfig.js';
import type { Attributes } from './content/Attributes.js';
import type { Git } from './Git.js';
import type { LfsStore } from './lfs/LfsStore.js';
import type { Location } from './types.js';

interface Parts {
  readonly location: Location;
  readonly git: Git;
  readonly config: ConfigReader;
  readonly attributes: Attributes;
  readonly lfs: LfsStore;
}

/** What decides, apart from the commits, how a repository reads. It can change while HEAD stays. */
export class Surroundings {
  readonly #parts: Parts;
  #seen: { readonly config: GitConfig; readonly stamps: string } | undefined;
  #generation = 0;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Rises whenever `refresh` finds that something here may have changed. */
  get generation(): number {
    return this.#generation;
  }

  /** Whether old commits are missing. */
  get isShallow(): boolean {
    return stampOf(this.#shallowFile) !== '';
  }

  async refresh(): Promise<void> {
    const config = await this.#parts.config.read();
    const files = [
      this.#shallowFile,
      ...this.#mailmapFiles,
      ...this.#parts.attributes.outsideFiles,
    ];
    const stamps = files.map(stampOf).join() + this.#parts.lfs.stamp;
    if (this.#seen?.config === config && this.#seen.stamps === stamps) return;
    this.#seen = { config, stamps };
    this.#generation++;
  }

  /** Equal for as long as history is cut at the same commits, and files pass the same filters. */
  basis(): string {
    const { attributes, config } = this.#parts;
    const filters = config.latest.all.filter(({ key }) => /^filter\.(?!lfs\.)/.test(key));
    const rules = attributes.outsideFiles.map(textOf).filter((text) => text.includes('filter'));
    return hash('sha1', JSON.stringify([textOf(this.#shallowFile), filters, rules]));
  }

  /** Equal for as long as authors go by the same names. It is empty if they go by their own. */
  async mailmap(): Promise<string> {
    const { git, config } = this.#parts;
    if (!config.latest.isTrue('log.mailmap', true)) return '';
    const name = config.latest.get('mailmap.blob');
    const blob =
      name && (await git.answer(['rev-parse', '-q', '--verify', '--end-of-options', name]));
    const sources = this.#mailmapFiles.map(textOf).join('') + (blob ?? '');
    return sources && hash('sha1', sources);
  }

  get #shallowFile(): string {
    return join(this.#parts.location.commonDir, 'shallow');
  }

  get #mailmapFiles(): string[] {
    const { location, config } = this.#parts;
    const names = ['.mailmap', config.latest.get('mailmap.file')];
    return names.flatMap((name) => (name ? settingPath(location.workTree, name) : []));
  }
}

/** Git takes a file that it cannot read, or that is no plain file, for an empty one too. */
function textOf(file: string): string {
  try {
    return statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file, 'latin1') : '';
  } catch {
    return '';
  }
}
