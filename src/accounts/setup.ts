import type { Settings } from '../config/settings.js';
import { Refusal } from '../Refusal.js';
import type { Account } from './account.js';
import type { Directory } from './Directory.js';
import { adding } from './plans.js';
import type { AccountPlan } from './users-file.js';

/** Whether the first admin is still to be made. Those who have only signed on could not make one. */
export function needsSetup(settings: Settings, { accounts }: Directory): boolean {
  if (settings.proxy.userHeader !== undefined || settings.access.write === 'nobody') return false;
  return accounts.every(({ signOn, password, role }) => signOn && !password && role !== 'admin');
}

/** Adds that admin, unless someone else has been quicker. */
export function addingFirstAdmin(settings: Settings, account: Omit<Account, 'role'>): AccountPlan {
  return (directory) => {
    if (!needsSetup(settings, directory)) throw setUpAlready();
    return adding({ ...account, role: 'admin' })(directory);
  };
}

/** Says that there is no first admin to make. */
export function setUpAlready(): Refusal {
  return new Refusal(
    'not_found',
    'This wiki is set up already. To add an admin, ask one, or run pwp user add.',
  );
}
