import { once } from 'node:events';
import { createServer } from 'node:http';
import { pino } from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { Directory } from '../../src/accounts/Directory.js';
import { Provider } from '../../src/accounts/Provider.js';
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

test('a provider that does not decode HTTP Basic gets a usual id as it is, and its complaint is logged', async () => {
  const server = createServer(({ method, headers }, response) => {
    const complaint = {
      error: 'invalid_client',
      error_description: atob(headers.authorization?.slice(6) ?? ''),
    };
    const answer = method === 'GET' ? { issuer, token_endpoint: `${issuer}/token` } : complaint;
    response.writeHead(method === 'GET' ? 200 : 400, { 'content-type': 'application/json' });
    response.end(JSON.stringify(answer));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${server.address().port}`;

  const lines: string[] = [];
  const oidc = { ...defaults.oidc, issuer, clientId: '1b-4c', clientSecret: 'gto_a:b' };
  const provider = new Provider(oidc, pino({}, { write: (line) => lines.push(line) }));
  const checks = { state: 's', nonce: 'n', verifier: 'v' };
  await expect(provider.claimsFrom(new URL(`${issuer}/?code=c&state=s`), checks)).rejects.toThrow(
    'oidc.clientId',
  );
  expect(lines).toEqual([expect.stringContaining('invalid_client: 1b-4c:gto_a%3Ab')]);
});
