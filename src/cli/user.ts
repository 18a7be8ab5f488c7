import { Option, type Command } from 'commander';
import { isEnabled } from '../accounts/account.js';
import { hashPassword, weaknessOf } from '../accounts/password.js';
import { adding, groupList, removing, settingPassword } from '../accounts/plans.js';
import { checkAccount, readAccounts } from '../accounts/users-file.js';
import { accessWarnings } from '../accounts/warnings.js';
import { roles, type Role } from '../config/access.js';
import { accountsOf, carryOut, warn } from './accounts.js';
import { readPassword } from './read-password.js';

interface Options {
  readonly email: string;
  readonly role: Role;
  readonly group?: string[];
  readonly passwordStdin?: boolean;
}

const passwordStdin = ['--password-stdin', 'read the password from standard input'] as const;

/** `pwp user add`, `list`, `passwd` and `remove`. A running server sees each change at once. */
export function userCommand(program: Command): void {
  const user = program.command('user').description('manage accounts');

  user
    .command('add <name>')
    .description('add an account')
    .requiredOption('--email <address>', "the address in the user's commits")
    .addOption(new Option('--role <role>', 'what the user may do').choices(roles).default('editor'))
    .option(
      '--group <group>',
      'a group to put the user in; can be repeated',
      (group, all?: string[]) => [...(all ?? []), group],
    )
    .option(...passwordStdin)
    .action(async (typed: string, options: Options, command: Command) => {
      const { settings, directory } = await accountsOf(command);
      const { email, role, group = [] } = options;
      const account = {
        name: typed.normalize('NFC'),
        email,
        role,
        groups: groupList(group.flatMap((each) => each.split(','))),
      };
      // Whatever is wrong is best known before the password is typed.
      checkAccount(account);
      adding(account)(directory);
      const secret = await readPassword(options.passwordStdin ?? false);
      const password = await hashPassword(secret);
      process.stdout.write(await carryOut(settings, adding({ ...account, password })));
      warn(weaknessOf(secret, account));
      accessWarnings(settings, readAccounts(settings.usersFile)).forEach(warn);
    });

  user
    .command('list')
    .description('list the accounts: name, email, role, and any groups')
    .action(async (_options: object, command: Command) => {
      const { directory } = await accountsOf(command);
      for (const account of directory.accounts) {
        const { name, email, role, groups } = directory.userOf(account);
        const notes = [
          ...groups.map((group) => `@${group}`),
          ...(isEnabled(account) ? [] : ['disabled']),
        ];
        process.stdout.write(`${[name, email, role, notes.join(' ')].join('\t').trimEnd()}\n`);
      }
    });

  user
    .command('passwd <name>')
    .description("change a password, which ends that user's logins")
    .option(...passwordStdin)
    .action(async (name: string, options: Options, command: Command) => {
      const { settings, directory } = await accountsOf(command);
      const account = directory.existing(name);
      const secret = await readPassword(options.passwordStdin ?? false);
      process.stdout.write(
        await carryOut(settings, settingPassword(name, await hashPassword(secret))),
      );
      warn(weaknessOf(secret, account));
    });

  user
    .command('remove <name>')
    .description('remove an account, with its tokens')
    .action(async (name: string, _options: object, command: Command) => {
      const { settings, directory } = await accountsOf(command);
      process.stdout.write(await carryOut(settings, removing(name)));
      if (directory.hasAdmin && !readAccounts(settings.usersFile).hasAdmin) {
        warn('That was the last admin. Add one with pwp user add --role admin.');
      }
    });
}
