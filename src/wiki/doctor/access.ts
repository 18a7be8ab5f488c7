import { Directory } from '../../accounts/Directory.js';
import { readAccounts } from '../../accounts/users-file.js';
import { accessWarnings } from '../../accounts/warnings.js';
import { isIn } from '../../config/exposure.js';
import type { Wiki } from '../Wiki.js';
import type { Finding } from './finding.js';

/** Accounts and rules that do not do what an admin would think. */
export function access({ settings }: Wiki): Finding[] {
  const directory = isIn(settings.repo, settings.usersFile)
    ? new Directory()
    : readAccounts(settings.usersFile);
  return accessWarnings(settings, directory).map((text) => ({ kind: 'note', text }));
}
