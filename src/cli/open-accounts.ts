import { Accounts } from '../accounts/Accounts.js';
import { checkUsersFile, isIn } from '../config/exposure.js';
import type { Settings } from '../config/settings.js';
import type { Log } from '../support/log.js';

/** A server's accounts. A users file inside the wiki is never read, since a push could supply it. */
export function openAccounts(settings: Settings, log: Log): Accounts {
  const { access, proxy, usersFile } = settings;
  const needsAccounts =
    (access.read === 'users' || access.write === 'users') && proxy.userHeader === undefined;
  if (needsAccounts) checkUsersFile(settings);
  const accounts = new Accounts(isIn(settings.repo, usersFile) ? undefined : usersFile, log);
  if (needsAccounts && accounts.all().size === 0) {
    log.warn(`The settings ask for a login, but ${usersFile} has no users. Run pwp user add.`);
  }
  return accounts;
}
