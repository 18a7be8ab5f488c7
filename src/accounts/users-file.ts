import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { withFileLock } from '../config/file-lock.js';
import { replaceFile } from '../config/replace-file.js';
import { YamlFile, type KeyPath } from '../config/YamlFile.js';
import { Refusal } from '../Refusal.js';
import { asRefusal, causeOf, hasCode, messageOf } from '../support/failures.js';
import { detailsSchema, nameSchema, type Account } from './account.js';
import { Directory } from './Directory.js';

const fileSchema = z.record(nameSchema, detailsSchema, {
  error: ({ code }) =>
    code === 'invalid_key'
      ? 'is no fit name: it takes 1 to 100 characters, without : < > or outer spaces'
      : 'must hold one entry for each user',
});

/** What becomes of the account of one name, and a sentence for the log. */
export interface AccountChange {
  readonly name: string;
  readonly account: Account | undefined;
  readonly what: string;
}

/** Decides on changes, given the accounts as they are. It may refuse. */
export type AccountPlan = (directory: Directory) => readonly AccountChange[];

/** The accounts in a file. A missing file has none. */
export function readAccounts(path: string): Directory {
  return directoryIn(open(path));
}

/** Refuses an account that the file could not hold. */
export function checkAccount({ name, ...rest }: Account): void {
  try {
    if (checked({ [name]: rest }, () => '').length > 0) return;
  } catch (error) {
    throw new Refusal('bad_request', messageOf(error).replace(/^t/, 'T'));
  }
  throw new Refusal('bad_name', `"${name}" is no fit name.`);
}

/** Carries out a plan. The file keeps its comments and its owner, who alone can read it. */
export function changeAccounts(path: string, plan: AccountPlan): Promise<readonly AccountChange[]> {
  return withFileLock(path, async () => {
    const file = open(path);
    const changes = plan(directoryIn(file));
    // A name that was typed into the file can be in another Unicode form.
    const keys = new Map(
      Object.keys(file.values as object).map((key) => [key.normalize('NFC'), key]),
    );
    for (const { name, account } of changes) {
      if (account) checkAccount(account);
      file.set([keys.get(name) ?? name], account && { ...account, name: undefined });
    }
    if (changes.length > 0) await replaceFile(path, file.toBytes(), 0o600);
    return changes;
  });
}

function directoryIn(file: YamlFile): Directory {
  return new Directory(checked(file.values, (keys) => `${file.locate(keys)}: `));
}

function open(path: string): YamlFile {
  try {
    return new YamlFile(path, readFileSync(path));
  } catch (error) {
    if (hasCode(error, 'ENOENT')) return new YamlFile(path, '');
    throw (
      asRefusal(error) ??
      new Refusal('bad_settings', `Cannot read the users in ${path}: ${causeOf(error)}.`)
    );
  }
}

function checked(values: unknown, locate: (keys: KeyPath) => string): Account[] {
  const result = fileSchema.safeParse(values);
  if (result.success) {
    return Object.entries(result.data).map(([name, rest]) => ({
      name: name.normalize('NFC'),
      ...rest,
    }));
  }
  const { path = [], message = '' } = result.error.issues[0] ?? {};
  const [user, field] = path.map(String);
  const subject =
    user === undefined
      ? 'the file'
      : field === undefined
        ? `"${user}"`
        : `the ${field} of "${user}"`;
  throw new Refusal('bad_settings', `${locate(path)}${subject} ${message}.`);
}
