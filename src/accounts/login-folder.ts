import { isIn } from '../config/exposure.js';
import type { Settings } from '../config/settings.js';

/** Where logins, the uses of tokens and the secret are kept. Several servers share a folder beside the users file. */
export function loginFolderOf({ remote, repo, usersFile }: Settings, stateDir: string): string {
  return remote.writeThrough && !isIn(repo, usersFile) ? `${usersFile}.shared` : stateDir;
}
