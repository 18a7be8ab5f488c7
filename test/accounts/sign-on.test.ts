import { expect, test } from 'vitest';
import { Directory } from '../../src/accounts/Directory.js';
import { signingOn } from '../../src/accounts/sign-on.js';
import { defaults } from '../../src/config/settings.js';

const directory = new Directory([
  { name: 'ada', fullName: 'Grace', email: 'ada@example.com', role: 'admin' },
]);

test.each([
  [{ userName: 'ada' }, { name: 'ada-2' }],
  [{ userName: 'ADA' }, { name: 'ADA-2' }],
  [{ userName: 'grace' }, { name: 'grace-2' }],
  [
    { userName: 'bo', fullName: 'GRACE' },
    { name: 'bo', fullName: undefined },
  ],
  [
    { userName: 'bo', fullName: 'Bo Berg' },
    { name: 'bo', fullName: 'Bo Berg' },
  ],
])('history can tell whoever signs on as %j from every other account', (claims, account) => {
  const vouched = { issuer: 'https://example.com', subject: '1', groups: [], ...claims };
  expect(signingOn(vouched, defaults)(directory)).toMatchObject([{ account }]);
});
