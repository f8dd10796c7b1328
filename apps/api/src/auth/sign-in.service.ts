import { hash, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { StemhouseError } from '#domain';
import { assertMaySignIn, Database, ensureUser, secondsFromNow } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { AuthorizationDto, LoginDto, StartSignInDto } from './auth.dto.ts';
import { IdentityProvider } from './identity-provider.ts';
import { SessionsService, type SessionTokens } from './sessions.service.ts';
import { TokenSigner } from './token-signer.ts';

/** Long enough to register with the provider and confirm an email on the way. */
const SIGN_IN_SECONDS = 1800;

/** The state is a signed token that holds the nonce and the PKCE challenge, so starting a sign-in stores nothing. */
@Injectable()
export class SignInService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly provider: IdentityProvider,
    private readonly sessions: SessionsService,
    private readonly tokens: TokenSigner,
  ) {}

  async start({ code_challenge: challenge, prompt }: StartSignInDto): Promise<AuthorizationDto> {
    const nonce = randomBytes(16).toString('base64url');
    const state = await this.tokens.sign('state', { nonce, challenge }, secondsFromNow(SIGN_IN_SECONDS));
    const url = await this.provider.authorizationUrl({ state, nonce, codeChallenge: challenge, prompt });
    return { authorization_url: url, state };
  }

  async finish({ code, state, code_verifier: codeVerifier }: LoginDto): Promise<SessionTokens> {
    const started = await this.tokens.verify('state', state);
    if (!started) {
      throw new StemhouseError('sign_in_failed', 'This sign-in has expired or was not started here. Sign in again.');
    }
    // Checked here as well, because a provider without PKCE ignores the verifier in silence.
    if (hash('sha256', codeVerifier, 'base64url') !== started.challenge) {
      throw new StemhouseError('sign_in_failed', 'The code_verifier does not match the challenge of this sign-in.');
    }
    const identity = await this.provider.identify({ code, state, nonce: started.nonce, codeVerifier });
    return this.database.transaction(async (transaction) => {
      await assertMaySignIn(transaction, identity);
      const user = await ensureUser(transaction, identity, this.config.SIGNUP_CREDITS);
      return this.sessions.open(transaction, user.id);
    });
  }
}
