import { once } from 'node:events';
import { createServer } from 'node:http';
import Provider from 'oidc-provider';
import { onTestFinished } from 'vitest';

/** A real OpenID Connect provider on loopback. Any password opens any of its people. */
export async function startProvider(people: Record<string, object>) {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(stop);
  const lifetimes = { code: 60 };

  const admit = (wiki: string) => {
    const provider = new Provider(issuer, {
      clients: [
        { client_id: 'wiki', client_secret: 'hush', redirect_uris: [`${wiki}login/oidc/callback`] },
      ],
      claims: { email: ['email'], profile: ['name', 'preferred_username'], groups: ['groups'] },
      pkce: { required: () => true },
      clockTolerance: 0,
      features: { devInteractions: { enabled: false } },
      ttl: {
        AuthorizationCode: () => lifetimes.code,
        AccessToken: 60,
        IdToken: 60,
        Grant: 600,
        Session: 600,
        Interaction: 600,
      },
      findAccount: (_ctx, sub) => ({ accountId: sub, claims: () => ({ sub, ...people[sub] }) }),
    });
    const answer = provider.callback();
    server.on('request', async (request, response) => {
      const { pathname, searchParams } = new URL(request.url!, issuer);
      if (!pathname.startsWith('/interaction/')) return answer(request, response);
      const accountId = searchParams.get('who');
      if (accountId === null) {
        const buttons = [...Object.keys(people), ''].map(
          (who) => `<button name="who" value="${who}">${who || 'Refuse'}</button>`,
        );
        return response
          .setHeader('content-type', 'text/html')
          .end(`<link rel="icon" href="data:,"><form>${buttons.join('')}</form>`);
      }
      const grant = new provider.Grant({ accountId, clientId: 'wiki' });
      grant.addOIDCScope('openid email profile groups');
      const result = accountId
        ? { login: { accountId }, consent: { grantId: await grant.save() } }
        : { error: 'access_denied', error_description: 'Not <b>today</b>' };
      return provider.interactionFinished(request, response, result);
    });
  };
  return { oidc: { issuer, clientId: 'wiki', clientSecret: 'hush' }, admit, stop, lifetimes };
}
