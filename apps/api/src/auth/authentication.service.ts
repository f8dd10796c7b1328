import { Injectable } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { StemhouseError } from '#domain';
import { Database, findApiKeyHolder } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from './caller.ts';

@Injectable()
export class AuthenticationService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
  ) {}

  async identify(request: FastifyRequest): Promise<Caller> {
    const token = /^Bearer +(\S+)$/i.exec(request.headers.authorization ?? '')?.[1];
    if (!token) throw new StemhouseError('unauthorized', 'Send an API key as `Authorization: Bearer <key>`.');
    const user = await findApiKeyHolder(this.database.client, token);
    if (!user) throw new StemhouseError('unauthorized', 'This API key is not known, or has been revoked.');
    const isAdmin = user.emailVerified && this.config.ADMIN_EMAILS.includes(user.email?.toLowerCase() ?? '');
    return { userId: user.id, plan: user.plan, isAdmin, requestId: request.id };
  }
}
