import { contains } from '../../git/history/ancestry.js';
import { reviewRefs } from '../../git/refs/TalkRefs.js';
import { takesPushesByPath } from '../../git/transport/by-path.js';
import type { GitAnswer, GitRequest, Service } from '../../git/transport/HttpBackend.js';
import type { Receiver, Reception } from '../../git/transport/push-hook.js';
import type { Oid } from '../../git/types.js';
import { Refusal } from '../../Refusal.js';
import { asRefusal } from '../../support/failures.js';
import { proposePush, type Pusher } from '../proposals/pushed.js';
import { checkPush, vetPush } from '../rules/pushes.js';
import type { Wiki } from '../Wiki.js';
import { shortName } from './round.js';

export type { Service };

/** Whether the repository may be cloned and pushed to. That hands out more than a wiki in a sub-folder. */
export function offersGit({ settings, repository }: Wiki): boolean {
  return settings.allowClone ?? repository.folder.isWhole;
}

/** Refuses to hand out or take in parts of the repository, where that is off or would show too much. */
export function demandGit(wiki: Wiki): void {
  if (!offersGit(wiki)) {
    throw new Refusal(
      'forbidden',
      'Clone and push are off. An admin can set allowClone to true, which hands out the whole repository.',
    );
  }
  const { sight, user } = wiki.rights;
  if (!sight) return;
  const reason =
    'Git cannot hide a part of a repository, so clone and push need the right to read everything';
  throw user
    ? new Refusal('forbidden', `${reason}, which ${user.name} lacks.`)
    : new Refusal('unauthorized', `${reason}. Log in.`);
}

/** Answers one request of a clone, fetch or push. */
export function transfer(wiki: Wiki, request: GitRequest, pusher: Pusher): Promise<GitAnswer> {
  const receiver =
    (take: Receiver): Receiver =>
    (...pushed) =>
      take(...pushed).catch((err: unknown) => {
        const refusal = asRefusal(err);
        if (!refusal) wiki.log.error({ err }, 'A push failed.');
        return {
          refused: refusal?.message ?? 'Something went wrong in the wiki. Its log has the details.',
        };
      });
  const vet = vettingIn(wiki);
  return wiki.store.transfers.answer(request, {
    maxBytes: wiki.settings.limits.pushMiB * 1024 * 1024,
    receive: receiver((branch, to) => acceptPush(wiki, branch, to)),
    propose: receiver((ref, to, options) => proposePush(wiki, { ref, to, options }, pusher)),
    vet: vet && receiver(vet),
  });
}

/** Logs what a push by path needs, in a repository that lacks it. The wiki changes no git setting. */
export function adviseOnPushes(wiki: Wiki): void {
  const { repository, log } = wiki;
  if (!repository.folder.isWhole || repository.isReadOnly) return;
  if (takesPushesByPath(repository.config.latest)) return;
  log.info(
    `Pushes over HTTP work as they are. To push to the folder by path or SSH, run this in it: git config receive.denyCurrentBranch updateInstead`,
  );
}

/** What is asked about a push of another branch or a tag, if anything is. */
function vettingIn(wiki: Wiki): Receiver | undefined {
  if (wiki.settings.remote.writeThrough) {
    const refused =
      "Only the wiki's branch and proposals reach all of its servers. Push this to the remote itself.";
    return () => Promise.resolve({ refused });
  }
  return wiki.rights.mayEverywhere('write') ? undefined : (ref, to) => vetPush(wiki, ref, to);
}

/** The part of a push that needs the write queue. By now its objects are in the repository. */
async function acceptPush(wiki: Wiki, branch: string, to: Oid | undefined): Promise<Reception> {
  const { git, reader } = wiki.repository;
  if (!wiki.rights.mayAnywhere('write')) {
    const { message } = wiki.rights.refusalOf('write');
    throw new Refusal(
      'forbidden',
      `${message} To propose the change, push to ${reviewRefs}/${shortName(branch)}.`,
    );
  }
  if (to === undefined) throw new Refusal('forbidden', "The wiki's branch cannot be deleted.");
  if (!(await reader.isCommit(to))) {
    throw new Refusal('bad_request', 'A branch must hold a commit.');
  }
  await wiki.write(async (write) => {
    if (branch !== write.head.branch) {
      throw new Refusal('conflict', `The name ${branch} clashes with the wiki's branch.`);
    }
    if (!(await contains(git, to, write.head.commit))) {
      throw new Refusal(
        'conflict',
        'non-fast-forward: the wiki has commits that this push would drop. Pull, then push again.',
      );
    }
    await checkPush(wiki, write.head.commit, to);
    await write.moveTo(to);
  });
  return 'moved';
}
