import type { Prisma, Queryable } from '#platform';
import type { Caller } from '../../auth/caller.ts';

export const AUDIT_ACTIONS = [
  'job.refund',
  'purchase.refund_requested',
  'purchase.refund',
  'credits.grant',
  'queue.redrive',
  'view',
] as const;

export interface AuditRecord {
  action: (typeof AUDIT_ACTIONS)[number];
  targetId?: string | undefined;
  reason?: string | undefined;
  details: Prisma.InputJsonObject;
  /** A cause is recorded once. */
  cause?: string;
}

export async function recordAudit(database: Queryable, admin: Caller, record: AuditRecord): Promise<void> {
  await database.auditEvent.createMany({
    data: { ...record, actorId: admin.userId, requestId: admin.requestId },
    skipDuplicates: true,
  });
}
