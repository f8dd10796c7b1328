import { Injectable } from '@nestjs/common';
import * as openId from 'openid-client';
import { StemhouseError } from '#domain';
import { callSignal, type Identity, type Logger, runToEnd } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { InjectLogger } from '../platform.module.ts';
import { assertScopeUsable, needsUserInfo, profileOf, type Prompt, promptFor } from './provider-dialects.ts';

const TIMEOUT_SECONDS = 10;
const RETRY_SECONDS = 5;
const DISCOVERY_LIFETIME_MS = 3_600_000;

interface AuthorizationRequest {
  state: string;
  nonce: string;
  codeChallenge: string;
  prompt?: Prompt | undefined;
}

interface AuthorizationResult {
  code: string;
  state: string;
  nonce: string;
  codeVerifier: string;
}

/** The OpenID Connect provider. It is first contacted when someone signs in, so the API runs while it is down. */
@Injectable()
export class IdentityProvider {
  private readonly redirectUri: string;
  private discovered: { client: Promise<openId.Configuration>; at: number } | undefined;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
  ) {
    this.redirectUri = `${config.PUBLIC_URL}/auth/callback`;
  }

  async authorizationUrl({ state, nonce, codeChallenge, prompt }: AuthorizationRequest): Promise<string> {
    const client = await this.client();
    const server = client.serverMetadata();
    assertScopeUsable(server, this.config.OIDC_SCOPE);
    return openId.buildAuthorizationUrl(client, {
      redirect_uri: this.redirectUri,
      scope: this.config.OIDC_SCOPE,
      state,
      nonce,
      code_challenge: codeChallenge,
      code_challenge_method: 'S256',
      ...(prompt && { prompt: promptFor(server, prompt) }),
    }).href;
  }

  /** Redeems the code, and checks the ID token's signature, issuer, audience, times and nonce. */
  async identify({ code, state, nonce, codeVerifier }: AuthorizationResult): Promise<Identity> {
    const client = await this.client();
    const { issuer, userinfo_endpoint } = client.serverMetadata();
    // The callback's `iss` tells providers apart. With only one there is nothing to mix up, so clients need not relay it.
    const callback = new URL(`${this.redirectUri}?${new URLSearchParams({ code, state, iss: issuer }).toString()}`);
    try {
      const checks = { expectedState: state, expectedNonce: nonce, pkceCodeVerifier: codeVerifier };
      const tokens = await openId.authorizationCodeGrant(client, callback, checks);
      const claims = tokens.claims();
      if (!claims) throw new openId.ClientError('The provider sent no ID token.');
      const asksUserInfo = userinfo_endpoint !== undefined && needsUserInfo(claims);
      const userInfo = asksUserInfo ? await this.readUserInfo(client, tokens.access_token, claims) : undefined;
      return {
        issuer: this.config.OIDC_ISSUER_ALIAS ?? claims.iss,
        subject: claims.sub,
        ...profileOf(claims, userInfo),
      };
    } catch (error) {
      callSignal()?.throwIfAborted();
      throw this.explain(error);
    }
  }

  /**
   * A token that has the email is enough to sign in, so a refusal here leaves the address unverified. An outage fails
   * the sign-in all the same, or it would take an admin's rights away until their next one.
   */
  private async readUserInfo(
    client: openId.Configuration,
    accessToken: string,
    { sub, email }: openId.IDToken,
  ): Promise<openId.UserInfoResponse | undefined> {
    try {
      return await openId.fetchUserInfo(client, accessToken, sub);
    } catch (error) {
      if (email === undefined || outageBehind(error)) throw error;
      this.logger.warn({ err: error }, "The provider's userinfo endpoint refused, so an email counts as unverified");
      return undefined;
    }
  }

  private client(): Promise<openId.Configuration> {
    if (!this.discovered || Date.now() - this.discovered.at > DISCOVERY_LIFETIME_MS) {
      // Other sign-ins wait for it too.
      const client = runToEnd(() => this.discover());
      this.discovered = { client, at: Date.now() };
      client.catch(() => (this.discovered = undefined));
    }
    return this.discovered.client;
  }

  private async discover(): Promise<openId.Configuration> {
    const { OIDC_ISSUER: issuer, OIDC_CLIENT_ID: clientId, OIDC_CLIENT_SECRET: secret } = this.config;
    if (!issuer || !clientId) {
      const message = 'Sign-in is not set up here: OIDC_ISSUER and OIDC_CLIENT_ID are needed. Use an API key.';
      throw new StemhouseError('service_unavailable', message);
    }
    const execute = [openId.enableNonRepudiationChecks];
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- The mark is a warning sign; production needs HTTPS.
    if (new URL(issuer).protocol === 'http:') execute.push(openId.allowInsecureRequests);
    const options = { execute, timeout: TIMEOUT_SECONDS, [openId.customFetch]: fetchFromProvider };
    return openId
      .discovery(new URL(issuer), clientId, undefined, authenticateWith(secret), options)
      .catch((error: unknown) => {
        throw unavailable(error);
      });
  }

  private explain(error: unknown): StemhouseError {
    const refused = error instanceof openId.ResponseBodyError;
    if (refused && error.error === 'invalid_grant') {
      return new StemhouseError('sign_in_failed', 'This code is wrong, used or expired. Sign in again.');
    }
    const outage = outageBehind(error);
    if (outage) return outage;
    this.logger.warn(
      { err: error, refusal: refused ? error.error : undefined },
      'A sign-in failed at the identity provider. If all do, check the OIDC settings',
    );
    return new StemhouseError('sign_in_failed', 'The identity provider did not confirm this sign-in.');
  }
}

/** Providers disagree on how a secret is escaped in a Basic header, so the form body is used wherever it is offered. */
function authenticateWith(secret: string | undefined): openId.ClientAuth {
  if (secret === undefined) return openId.None();
  return (server, ...request) => {
    const takesBody = server.token_endpoint_auth_methods_supported?.includes('client_secret_post');
    (takesBody ? openId.ClientSecretPost(secret) : openId.ClientSecretBasic(secret))(server, ...request);
  };
}

/** Tells an outage, which is worth a retry, from a refusal. The library passes what this throws on as a `cause`. */
const fetchFromProvider: openId.CustomFetch = async (url, options) => {
  try {
    const response = await fetch(url, { ...options, signal: callSignal(options.signal) });
    // Left to the library, an answer that breaks off would look like a refusal.
    await response.clone().arrayBuffer();
    if (response.status >= 500 || response.status === 429) throw new Error(`${url} answered ${response.status}.`);
    return response;
  } catch (error) {
    throw unavailable(error);
  }
};

function outageBehind(error: unknown): StemhouseError | undefined {
  return error instanceof openId.ClientError && error.cause instanceof StemhouseError ? error.cause : undefined;
}

function unavailable(cause: unknown): StemhouseError {
  const message = 'The identity provider is not answering properly. Try again shortly; API keys still work.';
  return new StemhouseError('service_unavailable', message, { cause, retryAfterSeconds: RETRY_SECONDS });
}
