// The git-lfs program moves the content, since it knows every kind of address and login. It runs in an
// empty repository that shares our settings and our store: in ours it would obey `.lfsconfig`, and so
// send content and passwords wherever a pusher says.
import { symlink } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chunksOf } from '../../support/batches.js';
import { makeFolder } from '../../support/durable.js';
import { withScratch } from '../../support/scratch.js';
import { Git, type RunOptions } from '../Git.js';
import { sharingOf } from '../gitconfig/sharing.js';
import { ifGitFailed } from '../GitError.js';
import { theWiki } from '../objects/ObjectWriter.js';
import type { Repository } from '../Repository.js';
import { pointerText, type Pointer } from './pointer.js';

const name = 'pwp-sync';
const oidsPerRun = 500;

/** Whether the git-lfs program is installed. */
export async function hasGitLfs(): Promise<boolean> {
  return (await new Git().text(['lfs', 'version']).catch(ifGitFailed)) !== undefined;
}

/** The LFS store that belongs to another repository. */
export class LfsRemote {
  readonly #repository: Repository;
  readonly #address: string;

  constructor(repository: Repository, address: string) {
    this.#repository = repository;
    this.#address = /^[^/]{2,}:/.test(address)
      ? address
      : pathToFileURL(resolve(repository.location.workTree, address)).href;
  }

  /** It can be asked only for what a commit holds, so one is made of just these pointers. */
  fetch(pointers: readonly Pointer[], signal: AbortSignal): Promise<void> {
    const files = pointers.map((pointer, at) => {
      const text = pointerText(pointer);
      return `M 100644 inline ${at}\ndata ${text.length}\n${text}\n`;
    });
    const input = `commit refs/heads/wanted\ncommitter ${theWiki.name} <> 0 +0000\ndata 0\n${files.join('')}`;
    return this.#apart(signal, async (git, options) => {
      await git.run(['fast-import', '--quiet'], { ...options, input });
      await git.run(['lfs', 'fetch', '--include=', '--exclude=', name, 'wanted'], options);
    });
  }

  push(pointers: readonly Pointer[], signal: AbortSignal): Promise<void> {
    return this.#apart(signal, async (git, options) => {
      for (const some of chunksOf(pointers, oidsPerRun)) {
        const oids = some.map(({ oid }) => oid);
        await git.run(['lfs', 'push', '--object-id', name, ...oids], options);
      }
    });
  }

  async #apart(
    signal: AbortSignal,
    task: (git: Git, options: RunOptions) => Promise<void>,
  ): Promise<void> {
    const { stateDir, location, lfs } = this.#repository;
    if (!(await hasGitLfs())) throw new Error('Files in Git LFS need git-lfs on this server.');
    const config = {
      'include.path': join(location.commonDir, 'config'),
      'lfs.storage': 'lfs',
      [`remote.${name}.url`]: this.#address,
      'lfs.fetchrecentalways': 'false',
      'lfs.locksverify': 'false',
    };
    await withScratch(stateDir, async (workTree) => {
      const gitDir = join(workTree, '.git');
      await new Git().run(['init', '-q', '--template=', workTree]);
      // Naming our store in `lfs.storage` would also make it that of a remote which is a folder.
      await makeFolder(lfs.folder, sharingOf(this.#repository.config.latest));
      await symlink(lfs.folder, join(gitDir, 'lfs'), 'junction');
      await task(new Git({ workTree, gitDir, commonDir: gitDir, folder: '' }), { config, signal });
    });
  }
}
