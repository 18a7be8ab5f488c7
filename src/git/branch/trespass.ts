// A commit may come from anyone who can push, here or to the remote. Checking it out must not change
// what the server runs.
import { dirname, join, sep } from 'node:path';
import { Refusal } from '../../Refusal.js';
import { realPath, wayDown } from '../../support/real-path.js';
import type { ConfigReader } from '../gitconfig/ConfigReader.js';
import type { GitConfig } from '../gitconfig/GitConfig.js';
import { programFiles } from '../gitconfig/programs.js';
import { readablePath } from '../paths.js';
import type { Change, Location } from '../types.js';

interface Parts {
  readonly location: Location;
  readonly config: ConfigReader;
  readonly guarded: readonly string[];
}

/** `.`, `..`, nothing, and every name that some file system takes for `.git`. */
const unsafeSegment = /(?:^|[/\\])(?:\.git|git~1)[. ]*(?:$|[/\\:])|(?:^|\/)\.{0,2}(?:$|\/)/;
const ignoredByMacs = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;

const known = new WeakMap<GitConfig, readonly string[]>();

/** Refuses changes that would reach outside the working tree, or replace a program or its settings. */
export function refuseTrespass(parts: Parts, changes: readonly Change[]): void {
  const guarded = known.get(parts.config.latest) ?? guardedPaths(parts);
  known.set(parts.config.latest, guarded);
  for (const { path } of changes) {
    const key = keyOf(path);
    if (unsafeSegment.test(key)) {
      throw new Refusal('bad_name', `"${readablePath(path)}" is not a safe path for a file.`);
    }
    // A symlink in the place of a folder above it would replace it too.
    const reaches = (each: string): boolean =>
      `${key}/`.startsWith(`${each}/`) || each.startsWith(`${key}/`);
    if (guarded.some(reaches)) {
      throw new Refusal(
        'forbidden',
        `"${readablePath(path)}" decides what this server runs, so the wiki takes no change to it. Commit or pull that change with git on the server itself.`,
      );
    }
  }
}

function guardedPaths({ location, config, guarded }: Parts): string[] {
  const files = [...guarded, ...config.files, ...programFiles(config.latest, location.workTree)];
  return files
    .flatMap(stationsOf)
    .map((file) => wayDown(location.workTree, file))
    .flatMap((path) => (path ? keyOf(path) : []));
}

/** A path as it reads after each of the symlinks on the way has been followed. */
function stationsOf(file: string): string[] {
  const stations = [];
  for (let start = file; start !== dirname(start); start = dirname(start)) {
    stations.push(join(realPath(start), sep, file.slice(start.length)).replace(/[/\\]$/, ''));
  }
  return stations;
}

function keyOf(path: string): string {
  return path.replace(ignoredByMacs, '').normalize('NFC').toLowerCase();
}
