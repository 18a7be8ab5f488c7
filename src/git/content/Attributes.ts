// Git says which attributes a path has: see gitattributes(5). We only know in which files it looks,
// so as not to ask where there are none, and to ask afresh when one has changed.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LRUCache } from 'lru-cache';
import { stampOf } from '../../support/stamp.js';
import type { ConfigReader } from '../gitconfig/ConfigReader.js';
import { settingPath, usersGitFile, type GitConfig } from '../gitconfig/GitConfig.js';
import type { Git } from '../Git.js';
import type { Trees } from '../objects/Trees.js';
import { foldersOf, pathBytes } from '../paths.js';
import type { HeadReader } from '../refs/HeadReader.js';
import { isFile, type Location, type Oid } from '../types.js';
import { AttributeReader, type Values } from './AttributeReader.js';
import { conversionOf, type Conversion } from './conversion.js';

interface Parts {
  readonly location: Location;
  readonly git: Git;
  readonly config: ConfigReader;
  readonly heads: HeadReader;
  readonly trees: Trees;
}

interface Seen {
  /** Empty if there is no such file. */
  readonly stamp: string;
  readonly namesFilter: boolean;
}

/** The attributes of paths in the working tree. */
export class Attributes {
  readonly #parts: Parts;
  readonly #seen = new Map<string, Seen>();
  readonly #answers = new LRUCache<string, Promise<Values>>({ max: 2000 });
  #reader: AttributeReader | undefined;
  #outside: { readonly config: GitConfig; readonly files: readonly string[] } | undefined;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** The file of `core.attributesFile`, by its absolute path. */
  get usersFile(): string {
    const { location, config } = this.#parts;
    const setting = config.latest.get('core.attributesfile') ?? usersGitFile('attributes');
    return settingPath(location.workTree, setting);
  }

  /** The files outside the working tree that give attributes. */
  get outsideFiles(): readonly string[] {
    const { location, config } = this.#parts;
    if (this.#outside?.config !== config.latest) {
      const own = join(location.commonDir, 'info', 'attributes');
      const files = [own, this.usersFile, '/etc/gitattributes'];
      this.#outside = {
        config: config.latest,
        files: files.filter((file) => file !== '/dev/null'),
      };
      this.#forget();
    }
    return this.#outside.files;
  }

  /** All that git would do to a file at this path. */
  async conversionAt(path: string): Promise<Conversion> {
    const config = await this.#parts.config.read();
    const isOnDisk = this.#look(path).length > 0;
    const isElsewhere = (await this.committedOnly(path)).size > 0 || config.get('attr.tree');
    if (isElsewhere) this.#forget();
    return conversionOf(isOnDisk || isElsewhere ? await this.#ask(path) : {}, config);
  }

  /** Its filter, which is all that reading needs to know. Most repositories can say so at once. */
  async filterAt(path: string): Promise<Conversion['filter']> {
    const { config } = this.#parts;
    if (config.latest.isTrue('core.sparsecheckout')) return (await this.conversionAt(path)).filter;
    if (!this.#look(path).some(({ namesFilter }) => namesFilter)) return undefined;
    return conversionOf(await this.#ask(path), config.latest).filter;
  }

  /** The attributes files above a path that HEAD has and the disk lacks. Git heeds those too. */
  async committedOnly(path: string): Promise<Map<string, Oid>> {
    const { heads, trees, location } = this.#parts;
    const { commit } = await heads.read();
    const found = new Map<string, Oid>();
    for (const file of attributeFilesAbove(path)) {
      const entry = commit === undefined ? undefined : await trees.entryAt(commit, file);
      const isLacking = isFile(entry) && stampOf(pathBytes(`${location.workTree}/${file}`)) === '';
      if (isLacking) found.set(file, entry.oid);
    }
    return found;
  }

  async close(): Promise<void> {
    await this.#reader?.close();
  }

  /** The files on the disk that could give a path attributes. */
  #look(path: string): Seen[] {
    const { workTree } = this.#parts.location;
    const inside = attributeFilesAbove(path).map((file) => `${workTree}/${file}`);
    return [...this.outsideFiles, ...inside].flatMap((file) => {
      const [stamp, old] = [stampOf(pathBytes(file)), this.#seen.get(file)];
      const isKnown = old?.stamp === stamp;
      const seen = isKnown ? old : { stamp, namesFilter: stamp !== '' && mayNameFilter(file) };
      if (old && !isKnown) this.#forget();
      this.#seen.set(file, seen);
      return stamp === '' ? [] : [seen];
    });
  }

  #ask(path: string): Promise<Values> {
    if (this.#reader?.hasEnded) this.#forget();
    this.#reader ??= new AttributeReader(this.#parts.git);
    const answer = this.#answers.get(path) ?? this.#reader.ask(path);
    this.#answers.set(path, answer);
    return answer;
  }

  #forget(): void {
    void this.#reader?.close();
    this.#reader = undefined;
    this.#answers.clear();
  }
}

/** The paths of the files in the working tree that can give a path attributes. */
export function attributeFilesAbove(path: string): string[] {
  return ['.gitattributes', ...foldersOf(path).map((folder) => `${folder}/.gitattributes`)];
}

/** Whether the file at a path gives attributes to others. */
export function isAttributesFile(path: string): boolean {
  return `/${path}`.endsWith('/.gitattributes');
}

function mayNameFilter(file: string): boolean {
  try {
    return readFileSync(pathBytes(file)).includes('filter');
  } catch {
    return true;
  }
}
