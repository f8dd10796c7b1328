import { hash, randomBytes } from 'node:crypto';
import { batchedLookup } from '../database/batched-lookup.ts';
import type { Database, Queryable } from '../database/database.ts';
import type { ApiKey } from '../database/generated/client.ts';
import type { CredentialHolder } from './users.ts';

export type ApiKeyPrefix = 'sk_live_' | 'sk_test_';

export type ApiKeyHolder = CredentialHolder & {
  keyId: string;
  keyLastUsedAt: Date | null;
  keyIsCapped: boolean;
};

// A key has 192 random bits, so a fast unsalted hash gives nothing away.
const hashOf = (secret: string): string => hash('sha256', secret);

export function looksLikeApiKey(token: string): boolean {
  return token.startsWith('sk_');
}

/** The secret is returned here and stored nowhere. */
export async function issueApiKey(
  database: Queryable,
  { prefix, ...terms }: { userId: string; name: string; prefix: ApiKeyPrefix; spendingCap?: number | null },
): Promise<{ key: ApiKey; secret: string }> {
  const secret = prefix + randomBytes(24).toString('hex');
  const key = await database.apiKey.create({
    data: { ...terms, hash: hashOf(secret), hint: `${prefix}…${secret.slice(-4)}` },
  });
  return { key, secret };
}

export async function isRevokedApiKey(database: Queryable, secret: string): Promise<boolean> {
  return (await database.apiKey.count({ where: { hash: hashOf(secret), revokedAt: { not: null } } })) > 0;
}

/** The lookup gives undefined for a key that is unknown or revoked, or whose user is deleted. */
export function apiKeyLookup(database: Database): (secret: string) => Promise<ApiKeyHolder | undefined> {
  const byHash = batchedLookup(
    (hashes) => database.read<ApiKeyHolder & { hash: string }>`
      SELECT hash, users.id, issuer, subject, plan, email, email_verified AS "emailVerified", suspended_at AS "suspendedAt",
             api_keys.id AS "keyId", last_used_at AS "keyLastUsedAt", spending_cap IS NOT NULL AS "keyIsCapped"
      FROM api_keys JOIN users ON users.id = api_keys.user_id
      WHERE hash = ANY(${hashes}::text[]) AND revoked_at IS NULL AND deleted_at IS NULL`,
    (holder) => holder.hash,
  );
  return (secret) => byHash(hashOf(secret));
}
