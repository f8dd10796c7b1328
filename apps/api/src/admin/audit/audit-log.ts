import type { Prisma, Queryable } from '#platform';
import type { Caller } from '../../auth/caller.ts';

export const AUDIT_ACTIONS = [
  'job.refund',
  'purchase.refund_requested',
  'purchase.refund',
  'credits.grant',
  'credits.take_back',
  'user.suspend',
  'user.restore',
  'user.plan',
  'user.revoke_keys',
  'file.takedown',
  'queue.redrive',
  'view',
] as const;

export interface AuditRecord {
  action: (typeof AUDIT_ACTIONS)[number];
  targetId?: string | undefined;
  /** Whose account it concerns. Stated even where there is none, so that no action forgets it. */
  customerId: string | undefined;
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
