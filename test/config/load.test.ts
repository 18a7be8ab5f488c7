import { join } from 'node:path';
import { expect, test } from 'vitest';
import { loadSettings } from '../../src/config/load.js';
import { defaults } from '../../src/config/settings.js';
import { tempDir, writeFiles } from '../support/folders.js';

const fileOf = (content: string | Buffer) =>
  join(writeFiles(tempDir(), { 'config.yaml': content }), 'config.yaml');

test('the shipped file holds the defaults', async () => {
  const paths = { repo: join(process.cwd(), 'repo'), usersFile: join(process.cwd(), 'users.yaml') };
  expect(await loadSettings({ file: 'config.yaml' })).toEqual({ ...defaults, ...paths });
});

test('flags beat the environment, which beats the file', async () => {
  const file = fileOf(
    'title: File\nhost: file\nport: 1\nrepo: pages\nlimits: { pageKiB: 1, pushMiB: 2 }',
  );
  const environment = { PWP_HOST: 'environment', PWP_PORT: '2', PWP_LIMITS_PAGE_KIB: '3' };
  expect(await loadSettings({ file, environment, flags: { port: '3' } })).toMatchObject({
    title: 'File',
    host: 'environment',
    port: 3,
    repo: join(file, '../pages'),
    limits: { pageKiB: 3, pushMiB: 2, uploadMiB: 100 },
  });
});

test('values are taken as typed', async () => {
  const file = fileOf('title: 2026\nbasePath: /docs\nvariables: { Version: 1.10, Answer: no }');
  expect(await loadSettings({ file })).toMatchObject({
    title: '2026',
    basePath: '/docs/',
    variables: { Version: '1.10', Answer: 'no' },
  });
});

test.each([
  ['a BOM and CRLF', Buffer.from('\ufefftitle: Grüße\r\nport: 1\r\n')],
  ['UTF-16', Buffer.from('\ufefftitle: Grüße\r\nport: 1\r\n', 'utf16le')],
  ['Windows-1252', Buffer.from('title: Grüße\nport: 1', 'latin1')],
])('a file with %s reads like a clean one', async (_, bytes) => {
  expect(await loadSettings({ file: fileOf(bytes) })).toMatchObject({ title: 'Grüße', port: 1 });
});

test.each([
  ['port: 1\ntitel: x', /config\.yaml:2: there is no setting "titel"\. Did you mean "title"\?/],
  ['limits:\n  pageKB: 1', /:2: .*"limits\.pageKB"\. Did you mean "pageKiB"/],
  ['\n\nport: high', /:3: port must be a whole number from 0 to 65535, not "high"/],
  ['access:\n  write: all', /:2: access\.write must be one of: anyone, users, nobody/],
  ['allowedTags: b', /:1: allowedTags must be a list/],
  ['title: a\ntitle: b', /:2: this is not valid YAML/],
  [
    'title:\xa0Wiki\nport: 1',
    /:1 \(it has a no-break or wide space where YAML needs a plain one\)/,
  ],
  ['access:\n\u3000read: users', /:2 \(it has a no-break or wide space/],
  ['port: \xa03000', /:1 \(it has a no-break or wide space/],
  ['port: 3\xa0000', /:1: port must be/],
  ['webhooks: [{ url: "http://a/", secrt: x }]', /:1: .*Did you mean "secret"/],
  ['- a', /must hold the keys/],
])('%j is refused with the file, the line and what to do', async (content, message) => {
  await expect(loadSettings({ file: fileOf(content) })).rejects.toThrow(message);
});

test('a wrong value from elsewhere names its source', async () => {
  const file = fileOf('');
  await expect(loadSettings({ file, environment: { PWP_TOC: '?' } })).rejects.toThrow(/^PWP_TOC/);
  await expect(loadSettings({ file, flags: { port: '-1' } })).rejects.toThrow(/^--port/);
  await expect(loadSettings({ file: `${file}.missing` })).rejects.toThrow('no such file');
});

test('the environment takes whole sections, keeps text as text, and refuses a slip in a name', async () => {
  const file = fileOf('');
  const environment = {
    PWP_ACCESS_WRITE: 'nobody',
    PWP_ACCESS: '{read: users, write: users}',
    PWP_FOOTER: '[ours]',
    PWP_SERVICE_HOST: 'x',
    PWP_CONFIG: file,
  };
  expect(await loadSettings({ file, environment })).toMatchObject({
    access: { read: 'users', write: 'nobody' },
    footer: '[ours]',
  });
  await expect(loadSettings({ file, environment: { PWP_ACCESS_RAED: 'users' } })).rejects.toThrow(
    'Did you mean PWP_ACCESS_READ?',
  );
});

test('the environment takes a list that has no default', async () => {
  const environment = { PWP_ACCESS_RULES: '[{ path: HR, read: [ada] }]' };
  const { access } = await loadSettings({ file: fileOf(''), environment });
  expect(access.rules).toEqual([{ path: 'HR', read: ['ada'] }]);
});

test('two swapped letters in the name of a variable are a slip', async () => {
  const loading = loadSettings({ file: fileOf(''), environment: { PWP_PROT: '1' } });
  await expect(loading).rejects.toThrow('Did you mean PWP_PORT?');
});
