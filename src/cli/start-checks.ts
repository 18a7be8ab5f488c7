import { checkListening, checkUsersFile } from '../config/exposure.js';
import type { Settings } from '../config/settings.js';
import { Refusal } from '../Refusal.js';

/** Each refuses settings that are valid, but with which a server cannot start. */
export const startChecks: readonly ((settings: Settings) => void)[] = [
  checkListening,
  checkWriteThrough,
  checkAccounts,
];

/** Whether people can do nothing, or less, without an account in the users file. */
export function needsAccounts({ access, proxy }: Settings): boolean {
  return (access.read === 'users' || access.write === 'users') && proxy.userHeader === undefined;
}

function checkWriteThrough({ remote }: Settings): void {
  if (remote.url !== undefined || !remote.writeThrough) return;
  throw new Refusal('bad_settings', 'remote.writeThrough needs a remote. Set remote.url.');
}

function checkAccounts(settings: Settings): void {
  if (needsAccounts(settings) || settings.oidc.issuer !== undefined) checkUsersFile(settings);
}
