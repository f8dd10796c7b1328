import { hkdfSync, randomUUID, webcrypto } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { errors, type JWSHeaderParameters, jwtVerify, SignJWT } from 'jose';
import { type ApiConfig, InjectConfig } from '../api-config.ts';

/** Each kind goes into its token's `typ` header, so that none can pass for another. */
interface ClaimsByKind {
  access: { sub: string; sid: string };
  refresh: { sid: string; generation: number };
  state: { nonce: string; challenge: string };
}

type TokenKind = keyof ClaimsByKind;

interface SigningKey {
  id: string;
  material: Promise<webcrypto.CryptoKey>;
}

const ALGORITHM = 'HS256';

function deriveKey(secret: string): SigningKey {
  const derive = (purpose: string, bytes: number): Buffer =>
    Buffer.from(hkdfSync('sha256', secret, 'stemhouse', purpose, bytes));
  const algorithm = { name: 'HMAC', hash: 'SHA-256' };
  return {
    id: derive('key id', 6).toString('base64url'),
    material: webcrypto.subtle.importKey('raw', derive('tokens', 32), algorithm, false, ['sign', 'verify']),
  };
}

@Injectable()
export class TokenSigner {
  private readonly signingKey: SigningKey;
  private readonly acceptedKeys: SigningKey[];

  constructor(@InjectConfig() config: ApiConfig) {
    this.signingKey = deriveKey(config.SESSION_SECRET);
    this.acceptedKeys = [this.signingKey, ...config.SESSION_EXTRA_SECRETS.map(deriveKey)];
  }

  async sign<Kind extends TokenKind>(kind: Kind, claims: ClaimsByKind[Kind], expiresAt: Date): Promise<string> {
    return new SignJWT(claims)
      .setProtectedHeader({ alg: ALGORITHM, typ: `${kind}+jwt`, kid: this.signingKey.id })
      .setJti(randomUUID())
      .setIssuedAt()
      .setExpirationTime(expiresAt)
      .sign(await this.signingKey.material);
  }

  /** Undefined unless this service signed the token as that kind and it has not expired. */
  async verify<Kind extends TokenKind>(kind: Kind, token: string): Promise<ClaimsByKind[Kind] | undefined> {
    try {
      const options = { algorithms: [ALGORITHM], typ: `${kind}+jwt` };
      const { payload } = await jwtVerify(token, ({ kid }: JWSHeaderParameters) => this.keyNamed(kid), options);
      return payload as ClaimsByKind[Kind];
    } catch (error) {
      if (error instanceof errors.JOSEError) return undefined;
      throw error;
    }
  }

  private keyNamed(id: string | undefined): Promise<webcrypto.CryptoKey> {
    const key = this.acceptedKeys.find((candidate) => candidate.id === id);
    if (!key) throw new errors.JWKSNoMatchingKey();
    return key.material;
  }
}
