import { Query } from '@nestjs/common';
import { z } from 'zod';
import { Database } from '#platform';
import { newestFirst, type Page, pageQuerySchema, pageSchema, toPage } from '../../http/pagination.ts';
import { timestamp, userText } from '../../http/parameters.ts';
import { Route } from '../../http/route.decorator.ts';
import { AdminController } from '../admin-controller.decorator.ts';
import { USER_REF, userRefSchema } from '../admin.dto.ts';
import { AUDIT_ACTIONS } from './audit-log.ts';

const auditEventSchema = z
  .object({
    id: z.uuid(),
    actor: userRefSchema,
    customer: userRefSchema.nullable().describe('Whose account it concerns.'),
    action: z.string(),
    target_id: z.string().nullable().describe('The job, purchase, user, file or queue concerned.'),
    reason: z.string().nullable(),
    details: z.record(z.string(), z.unknown()),
    request_id: z.string(),
    created_at: timestamp(),
  })
  .meta({ id: 'AuditEvent' });

const auditQuerySchema = pageQuerySchema.extend({
  action: z.enum(AUDIT_ACTIONS).optional().describe('By default, everything but `view`.'),
  target_id: userText(100).optional(),
  customer_id: z.guid().optional(),
});

@AdminController()
export class AuditController {
  constructor(private readonly database: Database) {}

  @Route('GET /v1/admin/audit', {
    id: 'adminListAuditEvents',
    access: 'admin',
    summary: 'What admins changed and looked at',
    answers: { 200: { description: 'Events, newest first.', schema: pageSchema(auditEventSchema) } },
  })
  async list(
    @Query({ schema: auditQuerySchema }) query: z.infer<typeof auditQuerySchema>,
  ): Promise<Page<z.infer<typeof auditEventSchema>>> {
    const events = await this.database.client.auditEvent.findMany({
      ...newestFirst(query, {
        action: query.action ?? { not: 'view' },
        targetId: query.target_id,
        customerId: query.customer_id,
      }),
      include: { actor: USER_REF, customer: USER_REF },
    });
    return toPage(events, query, (event) => ({
      id: event.id,
      actor: event.actor,
      customer: event.customer,
      action: event.action,
      target_id: event.targetId,
      reason: event.reason,
      details: event.details as Record<string, unknown>,
      request_id: event.requestId,
      created_at: event.createdAt.toISOString(),
    }));
  }
}
