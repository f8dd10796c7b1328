import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { StemhouseError } from '#domain';
import { type ApiKeyHolder, apiKeyLookup, type CredentialHolder, Database, looksLikeApiKey } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { isAdmin } from './admins.ts';
import type { Caller } from './caller.ts';
import { SessionsService } from './sessions.service.ts';

const LAST_USE_PRECISION_MS = 60_000;

export function bearerTokenOf(request: FastifyRequest): string | undefined {
  return /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
}

/** Says why a request that `identify` did not recognise is refused. */
export function unauthenticated(request: FastifyRequest): StemhouseError {
  const token = bearerTokenOf(request);
  if (!token) return new StemhouseError('unauthorized', 'Send `Authorization: Bearer <API key or session token>`.');
  return looksLikeApiKey(token)
    ? new StemhouseError('unauthorized', 'This API key is not known, or has been revoked.')
    : new StemhouseError('unauthorized', 'This is neither an API key nor a live session token. Refresh or sign in.');
}

@Injectable()
export class AuthenticationService {
  private readonly findKeyHolder: (secret: string) => Promise<ApiKeyHolder | undefined>;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly sessions: SessionsService,
  ) {
    this.findKeyHolder = apiKeyLookup(database);
  }

  /** One query and no cache, so that a revocation holds at once on every replica. */
  async identify(request: FastifyRequest): Promise<Caller | undefined> {
    const token = bearerTokenOf(request);
    if (!token) return undefined;
    const user: (CredentialHolder & Partial<ApiKeyHolder>) | undefined = await (looksLikeApiKey(token)
      ? this.useApiKey(token)
      : this.sessions.findHolder(token));
    if (!user) return undefined;
    return {
      userId: user.id,
      plan: user.plan,
      keyId: user.keyId,
      isCapped: user.keyIsCapped,
      // An admin can refund jobs, which would lift a key's cap.
      isAdmin: !user.keyIsCapped && isAdmin(user, this.config),
      isSuspended: user.suspendedAt !== null,
      requestId: request.id,
    };
  }

  private async useApiKey(secret: string): Promise<ApiKeyHolder | undefined> {
    const holder = await this.findKeyHolder(secret);
    if (holder && Date.now() - (holder.keyLastUsedAt?.getTime() ?? 0) > LAST_USE_PRECISION_MS) {
      // Of the requests that notice together, one writes and none waits.
      await this.database.client.$executeRaw`
        UPDATE api_keys SET last_used_at = now()
        WHERE id = (
          SELECT id FROM api_keys
          WHERE id = ${holder.keyId}::uuid AND last_used_at IS NOT DISTINCT FROM ${holder.keyLastUsedAt}::timestamptz
          FOR NO KEY UPDATE SKIP LOCKED
        )`;
    }
    return holder;
  }
}
