import { lstatSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { decoyHash } from '../../src/accounts/password.js';
import { changeAccounts, readAccounts } from '../../src/accounts/users-file.js';
import { setDictionaries } from '../../src/config/dictionaries.js';
import { loadSettings } from '../../src/config/load.js';
import { SettingsFile } from '../../src/config/SettingsFile.js';
import { createLog } from '../../src/support/log.js';
import { encode } from '../../src/text/encoding.js';
import { tempDir, writeFiles } from '../support/folders.js';
import { lock } from '../support/locked.js';

const fileOf = (content: string | Buffer) => join(writeFiles(tempDir(), { f: content }), 'f');
const windows = (text: string) => encode(text, 'windows-1252');
const mixed = (utf8: string, rest: string) => Buffer.concat([Buffer.from(utf8), windows(rest)]);
const save = (file: string, variables: string, interwiki = '') =>
  new SettingsFile({ file }, createLog('silent')).edit((yaml) =>
    setDictionaries(yaml, { variables, interwiki }),
  );
const writeAccount = (file: string, name: string, account) =>
  changeAccounts(file, () => [{ name, account, what: '' }]);

const account = {
  name: 'Zoë',
  email: 'z@example.com',
  role: 'reader',
  password: decoyHash,
} as const;
const entry = `:\n  email: z@example.com # at work\n  role: reader\n  password: ${decoyHash}\n`;

test.each([
  ['title: Zoë\n', '# café', 'Zoë'],
  ['\ufefftitle: Plain\r\n', '# café', 'Plain'],
  ['title: Grüße ', '– 5 €', 'Grüße – 5 €'],
  ['title: Вики 日本 🙂 ', 'é', 'Вики 日本 🙂 é'],
])('UTF-8 %j keeps its letters beside Windows-1252 %j', async (utf8, stray, title) => {
  expect(await loadSettings({ file: fileOf(mixed(utf8, stray)) })).toMatchObject({ title });
});

test.each(['„Gruß“', '«\xa0café\xa0»', 'CAFÉ’s menü', 'Úžasný'])(
  'Windows-1252 %j is not taken for UTF-8',
  async (title) => {
    expect(await loadSettings({ file: fileOf(windows(`title: ${title}`)) })).toMatchObject({
      title,
    });
  },
);

test('a stray byte in the users file changes no name, and goes with the next write', async () => {
  const file = fileOf(mixed(`Zoë${entry}`, '\n# café\n'));
  expect(readAccounts(file).accounts.map(({ name }) => name)).toEqual(['Zoë']);
  await writeAccount(file, 'Zoë', account);
  expect(readFileSync(file, 'utf8')).toBe(`Zoë${entry}\n# café\n`);
});

test('an account whose name the file holds decomposed can be changed and removed', async () => {
  const file = fileOf(`Zoë${entry}`.normalize('NFD'));
  await writeAccount(file, 'Zoë', { ...account, role: 'admin' });
  expect(readFileSync(file, 'utf8').normalize()).toBe(`Zoë${entry.replace('reader', 'admin')}`);
  await writeAccount(file, 'Zoë', undefined);
  expect(readAccounts(file).accounts.length).toBe(0);
});

test('a file that was emptied gets its next entries on lines of their own', async () => {
  const users = fileOf(`Zoë${entry}`);
  await writeAccount(users, 'Zoë', undefined);
  await writeAccount(users, 'Zoë', account);
  expect(readFileSync(users, 'utf8')).toBe(`Zoë${entry.replace(' # at work', '')}`);

  const settings = fileOf('variables:\n  A: a\n');
  await save(settings, '');
  await save(settings, 'B: b');
  expect(readFileSync(settings, 'utf8')).toBe('variables:\n  B: b\n');
});

test('saving adds lines to the shipped file, and moves no other', async () => {
  const shipped = readFileSync('config.yaml', 'utf8');
  const file = fileOf(shipped);
  await save(file, 'A: a', 'w: b');
  expect(readFileSync(file, 'utf8').replace('  A: a\n', '').replace('  w: b\n', '')).toBe(shipped);
});

test('saved settings keep their encoding, line ends and symlink', async () => {
  const file = fileOf(windows('title: Grüße\r\n'));
  const link = join(tempDir(), 'config.yaml');
  symlinkSync(file, link);
  await save(link, 'A: é');
  expect(readFileSync(file)).toEqual(windows('title: Grüße\r\nvariables:\r\n  A: é\r\n'));
  expect(lstatSync(link).isSymbolicLink()).toBe(true);
});

test('settings that cannot be written are refused with the file and the cause', async ({
  skip,
}) => {
  const file = fileOf('');
  lock(dirname(file), skip);
  await expect(save(file, 'A: a')).rejects.toMatchObject({
    code: 'bad_settings',
    message: expect.stringMatching(
      /^Cannot write .*\/f: (permission denied|read-only file system)\.$/,
    ),
  });
});
