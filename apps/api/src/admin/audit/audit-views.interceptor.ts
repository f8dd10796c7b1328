import { type CallHandler, type ExecutionContext, Injectable, type NestInterceptor } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import type { Observable } from 'rxjs';
import { Database } from '#platform';
import { isUuid } from '../../http/parameters.ts';
import { recordAudit } from './audit-log.ts';

/** The dashboard polls, so looking at one thing is recorded once in each such span. */
const VIEW_SPAN_MS = 15 * 60_000;

/** Records who looked at what. Changes are recorded by their services, in the transaction that makes them. */
@Injectable()
export class AuditViewsInterceptor implements NestInterceptor {
  constructor(private readonly database: Database) {}

  async intercept(context: ExecutionContext, next: CallHandler): Promise<Observable<unknown>> {
    const { method, caller, params, routeOptions } = context
      .switchToHttp()
      .getRequest<FastifyRequest<{ Params: { id?: string } }>>();
    if (method === 'GET' && caller) {
      const route = routeOptions.url ?? '';
      const targetId = params.id !== undefined && isUuid(params.id) ? params.id.toLowerCase() : undefined;
      const cause = ['view', caller.userId, route, targetId, Math.floor(Date.now() / VIEW_SPAN_MS)].join(':');
      const customerId = targetId && (await this.customerOf(targetId));
      await recordAudit(this.database.client, caller, {
        action: 'view',
        targetId,
        customerId,
        details: { route },
        cause,
      });
    }
    return next.handle();
  }

  private async customerOf(id: string): Promise<string | undefined> {
    const [customer] = await this.database.read<{ id: string }>`
      SELECT id FROM users WHERE id = ${id}::uuid UNION ALL SELECT user_id FROM separation_jobs WHERE id = ${id}::uuid`;
    return customer?.id;
  }
}
