import { Injectable } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import type { ErrorCode, StemhouseError } from '#domain';
import { Database, isRevokedApiKey } from '#platform';
import { type ApiConfig, InjectConfig } from '../../api-config.ts';
import { bearerTokenOf } from '../../auth/authentication.service.ts';
import { inSeconds } from './seconds.ts';

export const STEMSPLIT_PATH = '/compat/stemsplit/v1';

type Verdict = readonly [status: number, code: string];

/** Any other error keeps its status, and its code in capitals. */
const THEIR_CODES: Partial<Record<ErrorCode, Verdict>> = {
  file_too_large: [400, 'FILE_TOO_LARGE'],
  too_long: [400, 'AUDIO_TOO_LONG'],
  empty_file: [400, 'AUDIO_TOO_SHORT'],
  unsupported_media: [400, 'UNSUPPORTED_FORMAT'],
  no_audio_stream: [400, 'UNSUPPORTED_FORMAT'],
  rate_limited: [429, 'RATE_LIMIT_EXCEEDED'],
  refund_allowance_used: [429, 'RATE_LIMIT_EXCEEDED'],
  too_many_jobs: [429, 'RATE_LIMIT_EXCEEDED'],
  too_many_uploads: [429, 'RATE_LIMIT_EXCEEDED'],
};

@Injectable()
export class StemSplitErrors {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
  ) {}

  /** Sets the status and returns the body. */
  async translate(error: StemhouseError, reply: FastifyReply): Promise<object> {
    const [status, code] = await this.judge(error, reply.request);
    void reply.status(status);
    return { error: { code, message: error.message, requestId: reply.request.id, ...this.shortfall(error) } };
  }

  private async judge({ code, httpStatus }: StemhouseError, request: FastifyRequest): Promise<Verdict> {
    if (code === 'not_found' && request.routeOptions.url?.endsWith('/jobs/:id')) return [404, 'JOB_NOT_FOUND'];
    if (code !== 'unauthorized') return THEIR_CODES[code] ?? [httpStatus, code.toUpperCase()];
    const token = bearerTokenOf(request);
    if (!token) return [401, 'MISSING_API_KEY'];
    // The request is refused either way, and there is no filter behind this one.
    const revoked = await isRevokedApiKey(this.database.client, token).catch(() => false);
    return revoked ? [403, 'API_KEY_REVOKED'] : [401, 'INVALID_API_KEY'];
  }

  private shortfall({ code, requiredCredits }: StemhouseError): object {
    if (code !== 'insufficient_credits') return {};
    const { PRICE_TIERS, PUBLIC_URL } = this.config;
    // An empty account is refused before its file is measured, so all that is known is the lowest price.
    const requiredSeconds = inSeconds(requiredCredits ?? PRICE_TIERS[0].credits, PRICE_TIERS);
    return { requiredSeconds, purchaseUrl: `${PUBLIC_URL}/credits` };
  }
}
