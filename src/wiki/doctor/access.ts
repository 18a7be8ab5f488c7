import { Directory } from '../../accounts/Directory.js';
import { readAccounts } from '../../accounts/users-file.js';
import { accessWarnings } from '../../accounts/warnings.js';
import { isIn } from '../../config/exposure.js';
import { idleRules } from '../rules/explain.js';
import type { Wiki } from '../Wiki.js';
import type { Finding } from './finding.js';

/** Accounts and rules that do not do what an admin would think. */
export async function access(wiki: Wiki): Promise<Finding[]> {
  const { settings } = wiki;
  const directory = isIn(settings.repo, settings.usersFile)
    ? new Directory()
    : readAccounts(settings.usersFile);
  return [...accessWarnings(settings, directory), ...(await idleRules(wiki))].map((text) => ({
    kind: 'note',
    text,
  }));
}
