import { hasGitLfs } from '../../git/lfs/LfsRemote.js';
import { Remote } from '../../git/transport/Remote.js';
import { messageOf } from '../../support/failures.js';
import { setAsideRefs } from '../sync/rewritten.js';
import type { SyncStatus } from '../sync/status.js';
import { foresee } from '../sync/sync-round.js';
import type { Wiki } from '../Wiki.js';
import type { Finding } from './finding.js';

const patience = 30_000;

/** What stops sync, or would. */
export async function remote(wiki: Wiki): Promise<Finding[]> {
  const { url } = wiki.settings.remote;
  if (url === undefined) return [];
  const status = await (wiki.store.chores.sync?.status() ?? trial(wiki, url));
  const findings: Finding[] = [];
  if (status?.state === 'conflict') findings.push({ kind: 'problem', text: status.message });
  if (status?.state === 'failing') {
    const remedy =
      "If the remote is at fault, try git ls-remote and git push --dry-run on remote.url as the server's user.";
    findings.push({ kind: 'problem', text: `Sync is failing: ${status.message}`, remedy });
  }
  return [...findings, ...(await lfsSync(wiki))];
}

/** Saves that did not fit a rewritten history. */
export async function setAside({ repository: { git } }: Wiki): Promise<Finding[]> {
  const refs = await git.text(['for-each-ref', '--format=%(refname)', setAsideRefs]);
  return refs
    .split('\n')
    .filter(Boolean)
    .map((ref) => ({
      kind: 'problem',
      text: `Some saves did not fit the remote's rewritten history. They are in ${ref}, with all that the remote dropped.`,
      remedy: `Find them with git log -p ${ref}, and then run git update-ref -d ${ref}`,
    }));
}

async function trial(wiki: Wiki, url: string): Promise<SyncStatus | undefined> {
  const [remote, signal] = [new Remote(wiki.repository, url), AbortSignal.timeout(patience)];
  return foresee({ wiki, remote, signal, follow: undefined }).catch(
    (error: unknown): SyncStatus => ({ state: 'failing', message: messageOf(error) }),
  );
}

async function lfsSync(wiki: Wiki): Promise<Finding[]> {
  const { lfs, config, trees } = wiki.repository;
  const { commit } = await wiki.repository.head();
  const findings: Finding[] = [];
  if (lfs.isInUse && !(await hasGitLfs())) {
    const text = 'Sync cannot carry files in Git LFS without the git-lfs program.';
    findings.push({ kind: 'problem', text, remedy: 'Install it.' });
  }
  const hasOwnFile = commit !== undefined && (await trees.entryAt(commit, '.lfsconfig'));
  if (hasOwnFile && config.latest.get('lfs.url') === undefined) {
    const text = 'Sync ignores .lfsconfig, since whoever can push could redirect it.';
    const remedy = "If it names an LFS server, run git config lfs.url URL in the wiki's folder.";
    findings.push({ kind: 'note', text, remedy });
  }
  return findings;
}
