import type { CredentialHolder } from '#platform';
import type { ApiConfig } from '../api-config.ts';

type AdminSettings = Pick<ApiConfig, 'ADMIN_EMAILS' | 'ADMIN_SUBJECTS' | 'OIDC_ISSUER' | 'OIDC_ISSUER_ALIAS'>;

/** Entra's shared endpoints issue each token in the name of its user's own tenant. */
const ENTRA_SHARED_ISSUER = /^(https:\/\/login\.microsoftonline\.com\/)(?:common|organizations|consumers)\//;

/** `toLowerCase` would also turn look-alikes, such as the Kelvin sign, into the letters of an admin's address. */
const lowerAscii = (text: string): string => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());

export function isAdmin({ issuer, subject, email, emailVerified }: CredentialHolder, settings: AdminSettings): boolean {
  if (emailVerified && settings.ADMIN_EMAILS.includes(lowerAscii(email ?? ''))) return true;
  return settings.ADMIN_SUBJECTS.includes(subject) && isCurrentIssuer(issuer, settings);
}

/** A subject means nothing without its issuer, and users of an earlier provider may still hold keys. */
function isCurrentIssuer(issuer: string, { OIDC_ISSUER, OIDC_ISSUER_ALIAS }: AdminSettings): boolean {
  const current = OIDC_ISSUER_ALIAS ?? OIDC_ISSUER;
  if (current === undefined) return false;
  const entra = ENTRA_SHARED_ISSUER.exec(current)?.[1];
  return entra ? issuer.startsWith(entra) : issuer.replace(/\/$/, '') === current.replace(/\/$/, '');
}
