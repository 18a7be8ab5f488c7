import { join } from 'node:path';
import type { Checkout } from './Checkout.js';
import { tempDir } from './folders.js';

/** Sets several of git's settings in a repository. */
export function configure(repo: Checkout, settings: Record<string, string>) {
  for (const pair of Object.entries(settings)) repo.git('config', ...pair);
  return repo;
}

/** A stand-in for git-crypt: what it stores starts with a NUL, and holds no word of the text. */
export const seal = {
  'filter.seal.clean': `printf '\\000'; tr a-zA-Z n-za-mN-ZA-M`,
  'filter.seal.smudge': 'tail -c +2 | tr a-zA-Z n-za-mN-ZA-M',
  'filter.seal.required': 'true',
};

/** What `git lfs install` sets. */
export const lfsFilter = {
  'filter.lfs.clean': 'git-lfs clean -- %f',
  'filter.lfs.smudge': 'git-lfs smudge -- %f',
  'filter.lfs.process': 'git-lfs filter-process',
  'filter.lfs.required': 'true',
};

/** Options with which `git clone` works as it does for a user of LFS. */
export const withLfs = Object.entries(lfsFilter).flatMap((pair) => ['-c', pair.join('=')]);

/** A file that a program which must not run would make, and the text of that program. */
export function tripwire() {
  const file = join(tempDir(), 'ran');
  return { file, script: `#!/bin/sh\ntouch ${file}\ncat\n` };
}
