import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import type { FastifyReply, FastifyRequest } from 'fastify';
import { StemhouseError } from '#domain';
import { BackgroundLoop, Database, type Logger } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { requestEndSignal } from '../http/request-end.ts';
import { InjectLogger } from '../platform.module.ts';
import { clientAddress } from './client-address.ts';
import { FreeShare } from './free-share.ts';
import { RateLimiter } from './rate-limiter.ts';

/** Refusing a load balancer would take the replica out of service, and refusing Stripe would delay paid credits. */
const EXEMPT_ROUTES = new Set(['/health', '/ready', '/v1/billing/webhooks/stripe']);
/** In reads. A write is a transaction, and often a call to storage or a task for a worker. */
const WRITE_POINTS = 4;
const SWEEP_MS = 60_000;

const BUDGETS = {
  user: { setting: 'RATE_LIMIT_USER', counted: 'requests for one user' },
  anonymous: { setting: 'RATE_LIMIT_ANONYMOUS', counted: 'anonymous requests from one address' },
  failure: { setting: 'RATE_LIMIT_AUTH_FAILURES', counted: 'requests with bad credentials from one address' },
} as const;

@Injectable()
export class RateLimitService implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly limiter: RateLimiter;
  private readonly freeShare: FreeShare;
  private sweep: BackgroundLoop | undefined;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    database: Database,
  ) {
    this.limiter = new RateLimiter(database, config.RATE_LIMIT_WINDOW_SECONDS);
    this.freeShare = new FreeShare(config.RATE_LIMIT_FREE_SHARE);
  }

  onApplicationBootstrap(): void {
    const step = (): Promise<void> => {
      this.freeShare.forgetIdleUsers();
      return this.limiter.forgetEndedWindows();
    };
    this.sweep = new BackgroundLoop({ name: 'rate windows', intervalMs: SWEEP_MS, logger: this.logger, step });
  }

  async beforeApplicationShutdown(): Promise<void> {
    this.freeShare.release();
    await this.sweep?.stop();
  }

  /** Counts the request against its caller, or else its address. Sets the headers, and throws over the limit. */
  async count(budget: keyof typeof BUDGETS, reply: FastifyReply): Promise<void> {
    const { request } = reply;
    if (budget === 'anonymous' && EXEMPT_ROUTES.has(request.routeOptions.url ?? '')) return;
    const { setting, counted } = BUDGETS[budget];
    const limit = this.config[setting];
    const key = `${budget}:${request.caller?.userId ?? this.addressOf(request)}`;
    const { allowed, remaining, resetsAt } = await this.limiter.take(key, limit);
    void reply.headers({
      'x-ratelimit-limit': limit,
      'x-ratelimit-remaining': remaining,
      'x-ratelimit-reset': Math.ceil(resetsAt / 1000),
    });
    if (allowed) return;
    const retryAfterSeconds = Math.max(1, Math.ceil((resetsAt - Date.now()) / 1000));
    const rule = `The limit is ${limit} ${counted} in ${this.config.RATE_LIMIT_WINDOW_SECONDS} s.`;
    throw new StemhouseError('rate_limited', `${rule} Try again in ${retryAfterSeconds} s.`, { retryAfterSeconds });
  }

  /** Has a free plan's request wait for its turn, if it must. */
  async pace({ userId, plan }: Caller, reply: FastifyReply): Promise<void> {
    const points = reply.request.method === 'GET' ? 1 : WRITE_POINTS;
    if (plan === 'paid') this.freeShare.notePayingUser();
    else await this.freeShare.admit(userId, points, () => requestEndSignal(reply));
  }

  private addressOf({ socket, headers }: FastifyRequest): string {
    return clientAddress(socket.remoteAddress ?? '', headers['x-forwarded-for']?.toString(), this.config.TRUST_PROXY);
  }
}
