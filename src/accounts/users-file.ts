import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { replaceFile } from '../config/replace-file.js';
import { roles, type Role } from '../config/settings.js';
import { YamlFile, type KeyPath } from '../config/YamlFile.js';
import { Refusal } from '../Refusal.js';
import { asRefusal, causeOf, hasCode } from '../support/failures.js';
import { hashPattern } from './password.js';

/** Someone whom the wiki knows. */
export interface User {
  readonly name: string;
  readonly email: string;
  readonly role: Role;
}

/** A user who can log in. */
export interface Account extends User {
  /** The hash. */
  readonly password: string;
}

/** A colon would end the name in HTTP Basic, and angle brackets would end it in a commit. */
const userName = z.string().regex(/^(?!\s|__proto__$)[^:<>\p{Cc}]{1,100}(?<!\s)$/u);
const details = z.strictObject(
  {
    email: z
      .string({ error: 'must be given' })
      .regex(/^[^\s<>@]+@[^\s<>]+$/, { error: 'must be an address such as ada@example.com' }),
    role: z.enum(roles, { error: `must be one of: ${roles.join(', ')}` }),
    password: z
      .string({ error: 'must be given' })
      .regex(hashPattern, { error: 'must be a hash from pwp user passwd' }),
  },
  { error: 'must hold just email, role and password' },
);
const fileSchema = z.record(userName, details, {
  error: ({ code }) =>
    code === 'invalid_key'
      ? 'is no fit name: it takes 1 to 100 characters, without : < > or outer spaces'
      : 'must hold one entry for each user',
});

/** The accounts in a file. A missing file has none. */
export function readAccounts(path: string): Map<string, Account> {
  const file = open(path);
  const accounts = checked(file.values, (keys) => `${file.locate(keys)}: `);
  return new Map(accounts.map((account) => [account.name, account]));
}

/** Refuses an account that the file could not hold. */
export function checkAccount({ name, ...rest }: Account): void {
  if (checked({ [name]: rest }, () => '').length === 0) {
    throw new Refusal('bad_name', `"${name}" is no fit name.`);
  }
}

/** Sets or removes one account. The file keeps its comments and its owner, who alone can read it. */
export async function writeAccount(
  path: string,
  name: string,
  account: Account | undefined,
): Promise<void> {
  const file = open(path);
  // A name that was typed into the file can be in another Unicode form.
  const key =
    Object.keys(file.values as object).find((each) => each.normalize('NFC') === name) ?? name;
  if (account) for (const field of details.keyof().options) file.set([key, field], account[field]);
  else file.set([key], undefined);
  await replaceFile(path, file.toBytes(), 0o600);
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
