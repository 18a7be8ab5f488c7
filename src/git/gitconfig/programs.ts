// Whoever can push chooses the files in the working tree, and through `.gitattributes` which of the
// programs in git's settings run on them. They must not get to choose the programs themselves.
import { existsSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { settingPath, type GitConfig } from './GitConfig.js';

/** In the working tree, `./seal.sh` or `python -m seal` would find a file that was pushed. */
const elsewhere = 'cd "$PWP_GIT_DIR" || exit 1; export GIT_WORK_TREE="$PWD"; ';

const inGitDir = /(?<=^|[\s"'=<>])(?:\.\/)?\.git\//g;

const filterKey = /^filter\..+\.(?:clean|smudge|process)$/;
const otherProgramKey =
  /^(?:core\.(?:sshcommand|askpass|gitproxy|alternaterefscommand)|credential\.(?:.+\.)?helper|gpg\.(?:.+\.)?(?:program|defaultkeycommand)|uploadpack\.packobjectshook|lfs\.customtransfer\..+\.(?:path|args))$/;

/** What overrides a repository's settings whenever the wiki runs git. */
export function restraintsOn(config: GitConfig): Record<string, string> {
  const restraints: Record<string, string> = {};
  // A merge that git cannot make by itself is the wiki's to make.
  for (const name of config.namesIn('merge')) restraints[`merge.${name}.driver`] = 'false';
  for (const name of config.namesIn('filter')) {
    const keyOf = (step: string): string => `filter.${name}.${step}`;
    const steps = ['clean', 'smudge', 'process'].filter((step) => config.get(keyOf(step)));
    // The wiki does the work of git-lfs, which would fetch from wherever a pushed file says.
    const isOurs = name === 'lfs';
    for (const key of steps.map(keyOf)) {
      restraints[key] = isOurs ? '' : elsewhere + (config.get(key) ?? '').replace(inGitDir, './');
    }
    // Unless a filter is required, git goes on without it when it fails.
    restraints[keyOf('required')] = String(!isOurs && steps.length > 0);
    if (isOurs || steps.length !== 1 || steps[0] === 'process') continue;
    const isRequired = config.isTrue(keyOf('required'));
    if (!isRequired) restraints[keyOf(steps[0] === 'clean' ? 'smudge' : 'clean')] = 'cat';
  }
  return restraints;
}

/** The files that the commands in git's settings name, and that the wiki's use of git may so run. */
export function programFiles(config: GitConfig, workTree: string): string[] {
  return config.all.flatMap(({ key, value }) => {
    const isFilter = filterKey.test(key);
    if (!isFilter && !otherProgramKey.test(key)) return [];
    const words = [value, ...value.split(/["']/), ...value.split(/[\s"'=;|&!()<>]+/)];
    return words
      .filter((word) => (isFilter ? isAbsolute(word) || word.startsWith('~/') : word !== ''))
      .map((word) => settingPath(workTree, word))
      .filter((file) => existsSync(file));
  });
}
