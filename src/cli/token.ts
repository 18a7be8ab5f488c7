import { InvalidArgumentError, Option, type Command } from 'commander';
import { loginFolderOf } from '../accounts/login-folder.js';
import { addingToken, newToken, revokingToken, type TokenWish } from '../accounts/tokens.js';
import { TokenUses } from '../accounts/TokenUses.js';
import { rights } from '../config/access.js';
import { accountsOf, carryOut } from './accounts.js';

/** `pwp token add`, `list` and `remove`. A running server sees each change at once. */
export function tokenCommand(program: Command): void {
  const token = program.command('token').description('manage tokens for scripts and git');

  token
    .command('add <user>')
    .description('make a token, and print it. It cannot be shown again')
    .addOption(
      new Option('--scope <scope>', 'the most that it may do').choices(rights).default('write'),
    )
    .option('--label <text>', 'what it is for')
    .option('--days <number>', 'how long it lasts (default: until it is removed)', daysFrom)
    .action(async (user: string, wish: TokenWish, command: Command) => {
      const [{ settings }, secret] = [await accountsOf(command), newToken()];
      await carryOut(settings, addingToken(user, secret, wish));
      process.stdout.write(`${secret}\n`);
    });

  token
    .command('list [user]')
    .description('list the tokens: id, user, scope, expiry, last use and label')
    .action(async (user: string | undefined, _options: object, command: Command) => {
      const { settings, directory } = await accountsOf(command);
      const { locateRepository, stateDirOf } = await import('../git/locate.js');
      const location = await locateRepository(settings.repo).catch(() => undefined);
      const uses = new TokenUses(
        loginFolderOf(settings, location ? stateDirOf(location) : settings.repo),
      );
      const when = (date: Date | undefined): string =>
        date?.toISOString().replace(/\.\d+/, '') ?? 'never';
      for (const account of user === undefined ? directory.accounts : [directory.existing(user)]) {
        for (const { id, scope, expires, lastUsed, label = '' } of uses.tokensOf(account)) {
          const cells = [
            id,
            account.name,
            scope,
            `expires ${when(expires)}`,
            `used ${when(lastUsed)}`,
            label,
          ];
          process.stdout.write(`${cells.join('\t').trimEnd()}\n`);
        }
      }
    });

  token
    .command('remove <id>')
    .description('revoke a token, given its id or the token itself')
    .action(async (id: string, _options: object, command: Command) => {
      const { settings } = await accountsOf(command);
      process.stdout.write(await carryOut(settings, revokingToken(id)));
    });
}

function daysFrom(typed: string): number {
  if (/^[1-9]\d{0,3}$/.test(typed)) return Number(typed);
  throw new InvalidArgumentError('It must be a whole number from 1 to 9999.');
}
