import { Option, type Command } from 'commander';
import { decoyHash, hashPassword } from '../accounts/password.js';
import { checkAccount, readAccounts, writeAccount, type Account } from '../accounts/users-file.js';
import { checkUsersFile } from '../config/exposure.js';
import { roles, type Role } from '../config/settings.js';
import { Refusal } from '../Refusal.js';
import { readPassword } from './read-password.js';
import { settingsOf } from './settings.js';

interface Options {
  readonly email: string;
  readonly role: Role;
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
    .option(...passwordStdin)
    .action(async (typed: string, options: Options, command: Command) => {
      const file = await usersFileOf(command);
      const name = typed.normalize('NFC');
      const account = { name, email: options.email, role: options.role, password: decoyHash };
      checkAccount(account);
      if (readAccounts(file).has(name)) {
        throw new Refusal('exists', `There is a user "${name}" already.`);
      }
      await setPassword(file, account, options);
      process.stdout.write(`Added ${name} as ${options.role}.\n`);
    });

  user
    .command('list')
    .description('list the accounts: name, email and role')
    .action(async (_options: object, command: Command) => {
      for (const { name, email, role } of readAccounts(await usersFileOf(command)).values()) {
        process.stdout.write(`${name}\t${email}\t${role}\n`);
      }
    });

  user
    .command('passwd <name>')
    .description("change a password, which ends that user's logins")
    .option(...passwordStdin)
    .action(async (name: string, options: Options, command: Command) => {
      const file = await usersFileOf(command);
      await setPassword(file, existing(file, name), options);
      process.stdout.write(`Changed the password of ${name}.\n`);
    });

  user
    .command('remove <name>')
    .description('remove an account')
    .action(async (name: string, _options: object, command: Command) => {
      const file = await usersFileOf(command);
      await writeAccount(file, existing(file, name).name, undefined);
      process.stdout.write(`Removed ${name}.\n`);
    });
}

async function usersFileOf(command: Command): Promise<string> {
  const settings = await settingsOf(command);
  checkUsersFile(settings);
  return settings.usersFile;
}

function existing(file: string, name: string): Account {
  const account = readAccounts(file).get(name.normalize('NFC'));
  if (!account) throw new Refusal('not_found', `There is no user "${name}" in ${file}.`);
  return account;
}

async function setPassword(file: string, account: Account, options: Options): Promise<void> {
  const password = await hashPassword(await readPassword(options.passwordStdin ?? false));
  await writeAccount(file, account.name, { ...account, password });
}
