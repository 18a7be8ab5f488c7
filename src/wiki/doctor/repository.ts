import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { settingPath } from '../../git/gitconfig/GitConfig.js';
import { contains } from '../../git/history/ancestry.js';
import { theWiki } from '../../git/objects/ObjectWriter.js';
import { lastLogged } from '../../git/refs/reflog.js';
import { messageOf } from '../../support/failures.js';
import { offersGit } from '../sync/transfer.js';
import type { Wiki } from '../Wiki.js';
import type { Finding } from './finding.js';

/** Those that people set up to check or pass on changes, and would miss. */
const tellingHooks = ['pre-commit', 'commit-msg', 'pre-receive', 'post-receive'];

/** Signs a commit that nothing keeps, and so fails as a save would. */
export async function signing({ repository, settings }: Wiki): Promise<Finding[]> {
  const { writer } = repository;
  if (writer.signs && !repository.isReadOnly && settings.access.write !== 'nobody') {
    const tree = await writer.write('tree', Buffer.alloc(0));
    await writer.commit(tree, [], { author: theWiki, message: 'Try the signing key\n' });
  }
  return [];
}

/** Other branches that are broken, and commits that the wiki's own has lost. */
export async function refs({ repository }: Wiki): Promise<Finding[]> {
  const { git, location, reader } = repository;
  const findings: Finding[] = [];
  await git.answer(['show-ref']).catch((error: unknown) => {
    const text = `A ref is broken, so cloning fails: ${messageOf(error)}.`;
    findings.push({
      kind: 'problem',
      text,
      remedy: 'Remove its file, and set it again from its reflog.',
    });
  });
  const { branch, commit } = await repository.head();
  const logged = branch && lastLogged(location, branch);
  if (
    logged &&
    logged !== commit &&
    (await reader.isCommit(logged)) &&
    (await contains(git, logged, commit))
  ) {
    const text = `By its reflog, ${branch} stood at the later commit ${logged}. Its file may have been lost.`;
    findings.push({
      kind: 'problem',
      text,
      remedy: `Before anyone saves, run git update-ref ${branch} ${logged}`,
    });
  }
  return findings;
}

/** History that is not all here. */
export function history({ repository: { surroundings, config } }: Wiki): Finding[] {
  const findings: Finding[] = [];
  if (surroundings.isShallow) {
    const text = 'This is a shallow clone, so history and the trash stop where it was cut.';
    findings.push({ kind: 'note', text, remedy: 'Run git fetch --unshallow.' });
  }
  if (config.latest.isPartial) {
    const text =
      'This is a partial clone. Old revisions are fetched when they are opened, history follows a rename only if the text stayed or the wiki made it, and cloning the wiki may fail.';
    findings.push({ kind: 'note', text, remedy: 'For all of these, serve a full clone.' });
  }
  return findings;
}

/** Pages that are in other repositories. */
export async function submodules({ repository: { git, location } }: Wiki): Promise<Finding[]> {
  if (!existsSync(join(location.workTree, '.gitmodules'))) return [];
  const listing = await git.text(['ls-files', '--stage', '--', location.folder || '.']);
  if (!/^160000 /m.test(listing)) return [];
  const text = 'The files of submodules are not served.';
  return [
    { kind: 'note', text, remedy: 'Bring their pages into this repository, with git subtree add.' },
  ];
}

/** Hooks that the wiki passes by. */
export function hooks({ repository: { config, location } }: Wiki): Finding[] {
  const setting = config.latest.get('core.hookspath') ?? join(location.commonDir, 'hooks');
  const folder = settingPath(location.workTree, setting);
  const isFolder = statSync(folder, { throwIfNoEntry: false })?.isDirectory();
  const names = isFolder ? tellingHooks.filter((name) => existsSync(join(folder, name))) : [];
  if (names.length === 0) return [];
  const text = `Saves, and pushes over HTTP, do not run the repository's hooks: ${names.join(', ')}.`;
  return [
    { kind: 'note', text, remedy: 'Run such checks on the remote that the wiki syncs with.' },
  ];
}

/** What follows from serving only a folder. */
export function cloning(wiki: Wiki): Finding[] {
  const { folder } = wiki.repository;
  if (folder.isWhole) return [];
  const [state, remedy] = offersGit(wiki)
    ? ['but whoever may read it can clone all of that', 'To stop that, set allowClone to false.']
    : ['so clone and push are off', 'To hand out the whole repository, set allowClone to true.'];
  return [
    {
      kind: 'note',
      text: `The wiki is the folder ${folder.path} of its repository, ${state}.`,
      remedy,
    },
  ];
}
