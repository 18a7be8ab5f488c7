import { Accounts } from '../accounts/Accounts.js';
import { accessWarnings } from '../accounts/warnings.js';
import type { Settings } from '../config/settings.js';
import type { Log } from '../support/log.js';
import { needsAccounts } from './start-checks.js';

/** A server's accounts. It logs what an admin should know of them. */
export function openAccounts(settings: Settings, log: Log): Accounts {
  const { oidc, usersFile } = settings;
  const accounts = new Accounts(settings, log);
  if (needsAccounts(settings) && oidc.issuer === undefined && accounts.directory.isEmpty) {
    log.warn(`The settings ask for a login, but ${usersFile} has no users. Run pwp user add.`);
  }
  for (const warning of accessWarnings(settings, accounts.directory)) log.warn(warning);
  return accounts;
}
