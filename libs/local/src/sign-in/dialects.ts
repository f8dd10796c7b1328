import type { AccountClaims } from 'oidc-provider';

/** What a provider says of a user, in the ID token or at its userinfo endpoint. */
type Disclosure = (claims: AccountClaims, place: string) => AccountClaims;

const withoutVerdict = (claims: AccountClaims): AccountClaims => ({ ...claims, email_verified: undefined });

/** The ways in which hosted providers are reported to tell that an email is verified. */
export const DIALECTS = {
  /** With the code flow, OpenID Connect asks for the profile at the userinfo endpoint only. */
  standard: (claims, place) => (place === 'userinfo' ? claims : { sub: claims.sub }),
  /** Never `email_verified`. The optional claim `xms_edov` is in the ID token alone. */
  entra: (claims, place) => ({
    ...withoutVerdict(claims),
    ...(place === 'id_token' && { xms_edov: claims.email_verified }),
  }),
  /** The ID token has the email, and only the userinfo endpoint says whether it is verified. */
  okta: (claims, place) => (place === 'userinfo' ? claims : withoutVerdict(claims)),
} satisfies Record<string, Disclosure>;

export type Dialect = keyof typeof DIALECTS;
