import type * as Client from 'openid-client';
import type { Settings } from '../config/settings.js';
import { valueAt } from '../config/YamlFile.js';
import { Refusal } from '../Refusal.js';
import { hasCode, messageOf } from '../support/failures.js';
import type { Log } from '../support/log.js';

/** Whom the provider has vouched for. */
export interface Vouched {
  readonly issuer: string;
  readonly subject: string;
  readonly userName: string | undefined;
  readonly fullName: string | undefined;
  readonly email: string | undefined;
  readonly groups: readonly string[];
}

/** What ties the provider's answer to the browser that was sent there. */
export interface Checks {
  readonly state: string;
  readonly nonce: string;
  readonly verifier: string;
}

const patienceSeconds = 10;

/** An OpenID Connect provider, used by the code flow with PKCE. */
export class Provider {
  readonly #settings: Settings['oidc'];
  readonly #log: Log;

  constructor(settings: Settings['oidc'], log: Log) {
    this.#settings = settings;
    this.#log = log;
  }

  /** Where to send a browser, which then comes back to `callback`. */
  addressFor(callback: string, { state, nonce, verifier }: Checks): Promise<string> {
    return this.#talk(async (client, config) => {
      const offered = config.serverMetadata().scopes_supported ?? [];
      const extra = [...new Set(['groups', this.#settings.groupsClaim])].filter((scope) =>
        offered.includes(scope),
      );
      return client.buildAuthorizationUrl(config, {
        redirect_uri: callback,
        scope: ['openid', 'email', 'profile', ...extra].join(' '),
        code_challenge: await client.calculatePKCECodeChallenge(verifier),
        code_challenge_method: 'S256',
        ...{ state, nonce },
      }).href;
    });
  }

  /** Redeems the code in the address that the browser came back to. */
  claimsFrom(address: URL, { state, nonce, verifier }: Checks): Promise<Vouched> {
    return this.#talk(async (client, config) => {
      const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: verifier };
      const tokens = await client.authorizationCodeGrant(config, address, checks);
      const signed = tokens.claims();
      if (!signed) throw new Error('it sent no ID token');

      // Some providers put little more than the subject into the token.
      const more =
        config.serverMetadata().userinfo_endpoint === undefined
          ? {}
          : await client.fetchUserInfo(config, tokens.access_token, signed.sub);
      const all: Record<string, unknown> = { ...more, ...signed };
      const { groupsClaim } = this.#settings;
      const [userName, fullName, email] = ['preferred_username', 'name', 'email'].map(
        (key) => textsIn(all[key])[0],
      );
      const groups = textsIn(all[groupsClaim] ?? valueAt(all, groupsClaim.split('.')));
      return { issuer: signed.iss, subject: signed.sub, userName, fullName, email, groups };
    });
  }

  /** The provider is looked up each time, so that one that is down is never mistaken for one that is up. */
  async #talk<T>(
    task: (client: typeof Client, config: Client.Configuration) => Promise<T>,
  ): Promise<T> {
    const client = await import('openid-client');
    const { issuer = '', clientId = '' } = this.#settings;
    const authenticate = authentication(client, this.#settings);
    try {
      const config = await client.discovery(new URL(issuer), clientId, undefined, authenticate, {
        timeout: patienceSeconds,
        // eslint-disable-next-line @typescript-eslint/no-deprecated -- the settings allow it on loopback alone
        execute: new URL(issuer).protocol === 'http:' ? [client.allowInsecureRequests] : [],
      });
      return await task(client, config);
    } catch (error) {
      const refusal = refusalFor(client, error);
      this.#log.warn({ cause: loggableCause(client, error) }, refusal.message);
      throw refusal;
    }
  }
}

/** Not every provider decodes HTTP Basic as the standard has it, so the body is preferred. */
function authentication(
  client: typeof Client,
  { clientId = '', clientSecret }: Settings['oidc'],
): Client.ClientAuth {
  if (clientSecret === undefined) return client.None();
  return (server, metadata, body, headers) => {
    if (server.token_endpoint_auth_methods_supported?.includes('client_secret_post')) {
      client.ClientSecretPost(clientSecret)(server, metadata, body, headers);
    } else {
      // The library would also encode `-` and `_`, which Gitea then takes for part of the id.
      const pair = [clientId, clientSecret].map(encodeURIComponent).join(':');
      headers.set('Authorization', `Basic ${btoa(pair)}`);
    }
  };
}

/** The error itself can hold the provider's tokens. */
function loggableCause(client: typeof Client, error: unknown): string {
  if (error instanceof client.ResponseBodyError) {
    return [error.error, error.error_description].filter(Boolean).join(': ');
  }
  const { cause } = Object(error) as Error;
  return cause instanceof Error ? cause.message : messageOf(error);
}

function refusalFor(client: typeof Client, error: unknown): Refusal {
  const failed = (message: string): Refusal => new Refusal('unauthorized', message);
  if (error instanceof client.AuthorizationResponseError) {
    return failed(
      `The sign-on provider refused the login: ${error.error_description ?? error.error}`,
    );
  }
  if (error instanceof client.ResponseBodyError && error.error === 'invalid_grant') {
    return failed('The sign-on took too long, or was used already. Start it again.');
  }
  if (
    error instanceof client.ResponseBodyError ||
    error instanceof client.WWWAuthenticateChallengeError
  ) {
    return failed(
      'The sign-on provider does not accept this wiki. An admin should check oidc.clientId and oidc.clientSecret.',
    );
  }
  if (
    error instanceof TypeError ||
    hasCode(error, 'OAUTH_TIMEOUT', 'OAUTH_RESPONSE_IS_NOT_CONFORM', 'OAUTH_RESPONSE_IS_NOT_JSON')
  ) {
    return new Refusal(
      'busy',
      'The sign-on provider cannot be reached at oidc.issuer. Try again later.',
    );
  }
  return failed(`The sign-on provider's answer is not valid: ${messageOf(error)}.`);
}

function textsIn(claim: unknown): string[] {
  return [claim].flat().filter((each): each is string => typeof each === 'string' && each !== '');
}
