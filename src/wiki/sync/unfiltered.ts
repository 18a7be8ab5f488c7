// The remote may have put a path under a filter, such as git-crypt's, after the wiki last saved there.
// Git would merge the two, and the next push would carry that save in the clear.
import { isAttributesFile } from '../../git/content/Attributes.js';
import { filtersIn } from '../../git/content/committed-filters.js';
import { pathsChanged } from '../../git/history/ancestry.js';
import { readablePath } from '../../git/paths.js';
import type { Oid } from '../../git/types.js';
import type { Outcome, Round } from './round.js';

/** Why sync must stop, if the commits that the remote never had pass by one of its filters. */
export async function refuseUnfiltered(
  { wiki, memory }: Round,
  ours: Oid,
  theirs: Oid,
): Promise<Outcome | undefined> {
  const { repository } = wiki;
  if (!(await repository.trees.changes(ours, theirs)).some(({ path }) => isAttributesFile(path))) {
    return undefined;
  }
  const known = [theirs, ...(await memory.formerTips())];
  const paths = await pathsChanged(repository.git, ours, known, ['--diff-filter=AMT']);
  if (paths.length === 0) return undefined;

  const [here, there] = [
    await filtersIn(repository, ours, paths),
    await filtersIn(repository, theirs, paths),
  ];
  const at = there.findIndex(
    (filter, index) => filter !== here[index] && !/^(?:unspecified|unset|set|lfs)$/.test(filter),
  );
  if (at < 0) return undefined;
  const path = readablePath(paths[at] ?? '');
  const message = `The remote has put "${path}" under filter=${there[at] ?? ''}, and the wiki has saved it unfiltered, so nothing is pushed. In the wiki's folder, undo the unpushed commits with git reset --soft, take the remote's .gitattributes, and run git add --renormalize . and git commit.`;
  return { state: 'conflict', message };
}
