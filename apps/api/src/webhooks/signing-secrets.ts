import { createHmac, randomBytes } from 'node:crypto';
import { secondsFromNow, type WebhookEndpoint } from '#platform';
import type { SecretCipher } from './secret-cipher.ts';

/** As stored, so encrypted. An endpoint has these, and so has an account for its jobs' own URLs. */
export type SigningSecrets = Pick<WebhookEndpoint, 'userId' | 'secret' | 'previousSecret' | 'previousSecretExpiresAt'>;

export const newSecret = (cipher: SecretCipher, userId: string): string =>
  cipher.seal(`whsec_${randomBytes(24).toString('hex')}`, userId);

/** Decrypts nothing, so it also replaces a secret whose key is lost. */
export function rotated(
  cipher: SecretCipher,
  old: SigningSecrets,
  graceSeconds: number,
): Omit<SigningSecrets, 'userId'> {
  const secret = newSecret(cipher, old.userId);
  return graceSeconds > 0
    ? { secret, previousSecret: old.secret, previousSecretExpiresAt: secondsFromNow(graceSeconds) }
    : { secret, previousSecret: null, previousSecretExpiresAt: null };
}

/** Null unless the previous secret still signs. */
export function graceEnd({ previousSecretExpiresAt: end }: SigningSecrets): Date | null {
  return end && end.getTime() > Date.now() ? end : null;
}

/** Decrypted, the current one first. */
export function validSecrets(cipher: SecretCipher, secrets: SigningSecrets): [string, ...string[]] {
  const { userId, previousSecret } = secrets;
  const previous = previousSecret && graceEnd(secrets) && cipher.tryOpen(previousSecret, userId);
  return previous ? [cipher.open(secrets), previous] : [cipher.open(secrets)];
}

/** Stripe's scheme, so that its libraries can check it: the whole secret is the key. */
export function signatureHeader(body: string, secrets: string[], unixSeconds: number): string {
  const sign = (secret: string): string => createHmac('sha256', secret).update(`${unixSeconds}.${body}`).digest('hex');
  return [`t=${unixSeconds}`, ...secrets.map((secret) => `v1=${sign(secret)}`)].join(',');
}
