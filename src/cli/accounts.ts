// What `pwp user` and `pwp token` share.

import type { Command } from 'commander';
import { audit } from '../accounts/audit.js';
import type { Directory } from '../accounts/Directory.js';
import { changeAccounts, readAccounts, type AccountPlan } from '../accounts/users-file.js';
import { checkUsersFile } from '../config/exposure.js';
import type { Settings } from '../config/settings.js';
import { settingsOf } from './settings.js';

/** A command's settings, and the accounts that they name. */
export async function accountsOf(
  command: Command,
): Promise<{ settings: Settings; directory: Directory }> {
  const settings = await settingsOf(command);
  checkUsersFile(settings);
  return { settings, directory: readAccounts(settings.usersFile) };
}

/** Carries out a plan, logs it, and gives what it did. */
export async function carryOut(settings: Settings, plan: AccountPlan): Promise<string> {
  const changes = await changeAccounts(settings.usersFile, plan);
  const by = `${process.env.SUDO_USER ?? process.env.USER ?? 'someone'}, by command`;
  for (const { what } of changes) await audit(settings, by, what);
  return changes.map(({ what }) => `${what}\n`).join('');
}

/** Says something that is no reason to stop. */
export function warn(message: string | undefined): void {
  if (message !== undefined) process.stderr.write(`pwp: warning: ${message}\n`);
}
