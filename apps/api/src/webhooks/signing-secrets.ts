import { createHmac, randomBytes } from 'node:crypto';
import { secondsFromNow, type WebhookEndpoint } from '#platform';

/** An endpoint has these, and so has an account for its jobs' own URLs. */
export type SigningSecrets = Pick<WebhookEndpoint, 'secret' | 'previousSecret' | 'previousSecretExpiresAt'>;

export const newSecret = (): string => `whsec_${randomBytes(24).toString('hex')}`;

export function rotated({ secret }: SigningSecrets, graceSeconds: number): SigningSecrets {
  return graceSeconds > 0
    ? { secret: newSecret(), previousSecret: secret, previousSecretExpiresAt: secondsFromNow(graceSeconds) }
    : { secret: newSecret(), previousSecret: null, previousSecretExpiresAt: null };
}

/** Null unless the previous secret still signs. */
export function graceEnd({ previousSecretExpiresAt: end }: SigningSecrets): Date | null {
  return end && end.getTime() > Date.now() ? end : null;
}

/** The current secret first. */
export function validSecrets(secrets: SigningSecrets): [string, ...string[]] {
  const { secret, previousSecret } = secrets;
  return previousSecret && graceEnd(secrets) ? [secret, previousSecret] : [secret];
}

/** Stripe's scheme, so that its libraries can check it: the whole secret is the key. */
export function signatureHeader(body: string, secrets: string[], unixSeconds: number): string {
  const sign = (secret: string): string => createHmac('sha256', secret).update(`${unixSeconds}.${body}`).digest('hex');
  return [`t=${unixSeconds}`, ...secrets.map((secret) => `v1=${sign(secret)}`)].join(',');
}
