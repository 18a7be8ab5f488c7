import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { everything } from '../../src/catalog/paging.js';
import { rights } from '../../src/config/access.js';
import { loadSettings } from '../../src/config/load.js';
import { fullNameOf } from '../../src/links/claims.js';
import { Rights } from '../../src/rights/Rights.js';
import { Rules } from '../../src/rights/Rules.js';
import { tempDir } from '../support/folders.js';
import { serve } from '../support/serve.js';
import { rules, serveTeam } from '../support/team.js';

const user = (name: string, role = 'editor', ...groups: string[]) => ({
  name,
  email: '',
  role,
  groups,
});
const rightsOf = (access, who) =>
  new Rights(new Rules({ read: 'anyone', write: 'users', ...access }), who);
const letters = (access, who, name: string) =>
  rights.map((right) => (rightsOf(access, who).may(right, name) ? right[0] : '-')).join('');

test.each([
  [undefined, 'Home', 'r--'],
  [undefined, 'HR', '---'],
  [undefined, 'HR/Open/Days', 'r--'],
  [user('eve'), 'HRM', 'rpw'],
  [user('eve'), 'hr/pay', '---'],
  [user('eve'), 'HR%2FPay', '---'],
  [user('eve'), 'files/HR/a.png', '---'],
  [user('eve'), 'files/HR.png', 'rpw'],
  [user('eve'), 'Policy/Travel', 'rp-'],
  [user('eve', 'editor', 'hr'), 'HR/Pay', 'rpw'],
  [user('@hr'), 'HR/Pay', '---'],
  [user('lee', 'editor', 'legal'), 'Policy', 'rpw'],
  [user('rob', 'reader', 'legal', 'hr'), 'Policy', 'rp-'],
  [user('rob', 'reader', 'hr'), 'HR', 'rp-'],
  [user('ada', 'admin'), 'HR/Pay', 'rpw'],
  [{ ...user('ada', 'admin'), scope: 'read' }, 'HR/Pay', 'r--'],
  [{ ...user('eve'), scope: 'propose' }, 'Home', 'rp-'],
])('%j has on %s the rights %s', (who, name, expected) => {
  expect(letters({ rules }, who, name)).toBe(expected);
});

test.each(['Pay roll', '/pay_roll/', './PAY-ROLL.md', 'Pay%20roll'])(
  'the path %s matches as a link would',
  (path) => {
    const access = { rules: [{ path, read: [] }] };
    const names = ['Pay roll', 'pay-roll/2026', 'files/Pay_roll/a.pdf', 'Pay rolls'];
    expect(names.map((name) => letters(access, user('eve'), name))).toEqual([
      '---',
      '---',
      '---',
      'rpw',
    ]);
  },
);

test('nothing opens by a second rule, an unknown name, a namesake, or a right to write', () => {
  const eve = user('eve');
  const closed = (...rules) => expect(letters({ rules }, eve, 'A')).toBe('---');
  closed({ path: 'A', read: ['@hr'] }, { path: 'a', read: ['anyone'] });
  closed({ path: 'A', read: ['@nobody', 'Anyone', 'everyone', '*'] });
  closed({ path: '/', read: [] }, { path: 'A', write: ['eve'], propose: ['eve'] });
  const access = { rules: [{ path: 'A', read: ['Eve'] }] };
  expect([letters(access, eve, 'A'), letters(access, { ...eve, hasTwin: true }, 'A')]).toEqual([
    'rpw',
    '---',
  ]);
  expect(
    letters(
      { write: 'nobody', rules: [{ path: 'A', write: ['anyone'] }] },
      user('ada', 'admin'),
      'A',
    ),
  ).toBe('r--');
});

test.each([
  ['{ path: HR, raed: [a] }', /:3: there is no setting "access.rules.raed". Did you mean "read"/],
  ['{ path: HR, read: , write: [a] }', /:3: access.rules.read must be a list/],
  ['{ path: HR, read: hr }', /must be a list/],
  ['{ path: HR }', /must say who may/],
  ['{ read: [a] }', /path must be text/],
  ["{ path: 'HR/*', read: [a] }", /without wildcards/],
  ['{ path: HR, read: [@hr] }', /not valid YAML/],
])('the rule %s stops a start', async (rule, cause) => {
  const file = join(tempDir(), 'config.yaml');
  writeFileSync(file, `access:\n  rules:\n    - ${rule}\n`);
  await expect(loadSettings({ file })).rejects.toThrow(cause);
});

test('the catalog shows just the files that the rules let a user read', async () => {
  const parts = ['a', 'A b', 'a-b', 'a.b', 'a0', 'É', '\u{1f600}', '\uff41', 'Files'];
  const names = parts.flatMap((one) => [one, ...parts.map((other) => `${one}/${other}`)]);
  const paths = names.flatMap((name) => [`${name}.md`, `files/${name}/x.txt`]);
  const { wiki } = await serve(Object.fromEntries(paths.map((path) => [path, ''])));
  const whole = await wiki.tables();
  const listed = ({ files }) =>
    ['page', 'upload'].flatMap((kind) => files.list(kind, everything).items.map(fullNameOf));
  const path = fc.constantFrom('', 'files', 'files/a', ...names);
  const rule = fc.record({ path, read: fc.constantFrom([], ['anyone']) });
  fc.assert(
    fc.property(fc.array(rule, { maxLength: 30, size: 'max' }), (rules) => {
      const rights = rightsOf({ rules }, undefined);
      expect(listed(whole.within(rights.sight))).toEqual(
        listed(whole).filter((name) => rights.may('read', name)),
      );
    }),
    { seed: 1 },
  );
});

test('rules that are edited by hand hold at once, and a broken edit changes nothing', async () => {
  const { eve, file } = await serveTeam({ 'HR.md': 'a', 'Team.md': 'b' });
  expect(await eve.names()).toEqual(['Team']);
  writeFileSync(file, 'access: { write: users, rules: [{ path: Team, read: [] }] }');
  expect(await eve.names()).toEqual(['HR']);
  writeFileSync(file, 'access: { write: users, rules: [{ path: Team, reed: [] }] }');
  expect(await eve.names()).toEqual(['HR']);
  rmSync(file);
  expect(await eve.names()).toEqual(['HR']);
});
