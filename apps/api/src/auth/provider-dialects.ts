// Where identity providers differ from one another.
import type { ServerMetadata } from 'openid-client';
import { StemhouseError } from '#domain';
import { type Identity, storableText } from '#platform';

/** Either keeps the last user from being signed straight back in. */
export const PROMPTS = ['login', 'select_account'] as const;

export type Prompt = (typeof PROMPTS)[number];

type Claims = Record<string, unknown>;

const GOOGLE = 'https://accounts.google.com';
const APPLE = 'https://appleid.apple.com';
const MAX_CLAIM_LENGTH = 320;

/** The prompt that was asked for, or the other one if the provider takes only that. */
export function promptFor({ issuer, prompt_values_supported: listed }: ServerMetadata, asked: Prompt): Prompt {
  // Google's discovery document has no list, and its guide has no `login`.
  const offered = issuer === GOOGLE ? ['select_account'] : Array.isArray(listed) ? listed : [];
  return [asked, ...PROMPTS].find((prompt) => offered.includes(prompt)) ?? asked;
}

/** Apple refuses `profile`, and gives `email` only by posting a form to the callback, which is a static page here. */
export function assertScopeUsable({ issuer }: ServerMetadata, scope: string): void {
  if (issuer !== APPLE || scope.trim() === 'openid') return;
  const message = 'Sign in with Apple gives no email this way. The operator must connect it through a broker.';
  throw new StemhouseError('service_unavailable', message);
}

/** True unless the claims give both an email and a verdict on it. Okta keeps the verdict for its userinfo endpoint. */
export function needsUserInfo(claims: Claims): boolean {
  return claims.email === undefined || verdictOf(claims) === undefined;
}

/** A verdict counts only for the address that came with it. */
export function profileOf(idToken: Claims, userInfo: Claims = {}): Pick<Identity, 'email' | 'emailVerified' | 'name'> {
  const email = textOf(idToken.email ?? userInfo.email);
  const verdicts = [idToken, userInfo].filter((claims) => textOf(claims.email) === email).map(verdictOf);
  return {
    email,
    emailVerified: email !== null && (verdicts.find((verdict) => verdict !== undefined) ?? false),
    name: textOf(idToken.name) ?? textOf(userInfo.name),
  };
}

/** Entra has no `email_verified`, but says in `xms_edov` that the domain's owner vouches. Either may come as text. */
function verdictOf({ email_verified, xms_edov }: Claims): boolean | undefined {
  const claim = email_verified ?? xms_edov;
  if (claim === undefined || claim === null) return undefined;
  return claim === true || claim === 1 || (typeof claim === 'string' && /^(true|1)$/i.test(claim));
}

/** A claim that is too long is dropped, not cut: a cut email could be someone else's. */
const textOf = (claim: unknown): string | null =>
  typeof claim === 'string' && claim !== '' && claim.length <= MAX_CLAIM_LENGTH ? storableText(claim) : null;
