import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type ApiConfig, InjectConfig } from '../api-config.ts';

interface Key {
  /** Starts every value that it has encrypted. */
  label: string;
  material: Buffer;
}

const ALGORITHM = 'aes-256-gcm';
export const PLAIN_LABEL = 'whsec_';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

function deriveKey(secret: string): Key {
  const derive = (purpose: string, bytes: number): Buffer =>
    Buffer.from(hkdfSync('sha256', secret, 'stemhouse', `webhook ${purpose}`, bytes));
  return { label: `aes1.${derive('key id', 6).toString('hex')}.`, material: derive('secrets', 32) };
}

/** Encrypts webhook secrets for the database. A value opens only for the user it was stored for. */
@Injectable()
export class SecretCipher {
  /** While true, new secrets are stored in the clear, for a release that cannot decrypt them. */
  isDeferred = false;
  private readonly current: Key | undefined;
  private readonly accepted: Key[];

  constructor(@InjectConfig() config: ApiConfig) {
    // The session secret stands in for a deployment that has no key of its own, and is always tried, so that it can get one.
    const secret = config.WEBHOOK_ENCRYPTION_SECRET ?? config.SESSION_SECRET;
    const others = [...config.WEBHOOK_ENCRYPTION_EXTRA_SECRETS, config.SESSION_SECRET, ...config.SESSION_EXTRA_SECRETS];
    this.accepted = [secret, ...others].map(deriveKey);
    this.current = config.WEBHOOK_ENCRYPTION === 'on' ? this.accepted[0] : undefined;
  }

  /** How each value that `seal` gives begins. */
  get label(): string {
    return this.current?.label ?? PLAIN_LABEL;
  }

  seal(secret: string, userId: string): string {
    if (!this.current || this.isDeferred) return secret;
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(ALGORITHM, this.current.material, nonce).setAAD(Buffer.from(userId));
    const sealed = Buffer.concat([nonce, cipher.update(secret), cipher.final(), cipher.getAuthTag()]);
    return this.current.label + sealed.toString('base64url');
  }

  /** Undefined if its key is not among ours, or it has been altered. */
  tryOpen(stored: string, userId: string): string | undefined {
    if (stored.startsWith(PLAIN_LABEL)) return stored;
    const key = this.accepted.find(({ label }) => stored.startsWith(label));
    if (!key) return undefined;
    const sealed = Buffer.from(stored.slice(key.label.length), 'base64url');
    try {
      const nonce = sealed.subarray(0, NONCE_BYTES);
      const decipher = createDecipheriv(ALGORITHM, key.material, nonce, { authTagLength: TAG_BYTES });
      decipher.setAAD(Buffer.from(userId)).setAuthTag(sealed.subarray(-TAG_BYTES));
      return Buffer.concat([decipher.update(sealed.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString();
    } catch {
      return undefined;
    }
  }

  open({ secret, userId }: { secret: string; userId: string }): string {
    const opened = this.tryOpen(secret, userId);
    if (opened !== undefined) return opened;
    throw new Error('A webhook secret cannot be decrypted. Put its key in WEBHOOK_ENCRYPTION_EXTRA_SECRETS.');
  }
}
