import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { notFound, StemhouseError } from '#domain';
import { cancelJob, Database, lockAccount, postLedgerEntry, refundJob, withAccountLock } from '#platform';
import { presentLedgerEntry } from '../../account/account.dto.ts';
import type { Caller } from '../../auth/caller.ts';
import { PurchaseRefundsService } from '../../billing/purchase-refunds.service.ts';
import { recordAudit } from '../audit/audit-log.ts';
import type { GrantDto, GrantResultDto, RefundDto, RefundResultDto } from './admin-money.dto.ts';

@Injectable()
export class AdminMoneyService {
  constructor(
    private readonly database: Database,
    private readonly purchaseRefunds: PurchaseRefundsService,
  ) {}

  refund(admin: Caller, request: RefundDto, idempotencyKey: string | undefined): Promise<RefundResultDto> {
    return request.purchase_id
      ? this.refundPurchase(admin, request.purchase_id.toLowerCase(), request, idempotencyKey)
      : this.refundJob(admin, request.job_id ?? '', request.reason);
  }

  async grant(admin: Caller, request: GrantDto, idempotencyKey: string = randomUUID()): Promise<GrantResultDto> {
    const user = await this.database.client.user.findUnique({ where: { id: request.user_id, deletedAt: null } });
    if (!user) throw notFound('user');
    const { id: userId } = user;
    const { credits, reason } = request;
    const cause = `grant:${admin.userId}:${idempotencyKey}`;

    return withAccountLock(this.database, userId, async (transaction) => {
      const posting = { userId, kind: 'grant', amount: credits, cause, description: 'Credits from support' } as const;
      if (await postLedgerEntry(transaction, posting)) {
        await recordAudit(transaction, admin, {
          action: 'credits.grant',
          targetId: userId,
          reason,
          details: { credits },
        });
      }
      const entry = await transaction.ledgerEntry.findUniqueOrThrow({ where: { cause } });
      if (entry.userId !== userId || entry.amount !== credits) {
        throw new StemhouseError('idempotency_conflict', 'This Idempotency-Key was used for another user or amount.');
      }
      return { user_id: userId, balance: await lockAccount(transaction, userId), entry: presentLedgerEntry(entry) };
    });
  }

  private async refundJob(admin: Caller, jobId: string, reason: string): Promise<RefundResultDto> {
    const job = await this.database.client.separationJob.findUnique({ where: { id: jobId } });
    if (!job) throw notFound('job');
    const { id, userId, credits } = job;

    return withAccountLock(this.database, userId, async (transaction) => {
      const cancelled = await cancelJob(transaction, id);
      const refunded = cancelled || (await refundJob(transaction, job, 'Refund from support'));
      const details = { user_id: userId, credits, cancelled };
      if (refunded) await recordAudit(transaction, admin, { action: 'job.refund', targetId: id, reason, details });
      return {
        user_id: userId,
        balance: await lockAccount(transaction, userId),
        job: { job_id: id, credits, already_refunded: !refunded },
        purchase: null,
        refund: null,
      };
    });
  }

  private async refundPurchase(
    admin: Caller,
    purchaseId: string,
    { amount_cents: amountCents, reason }: RefundDto,
    // Without a key, the same amount of the same purchase counts as a repeat: a double click must not refund twice.
    idempotencyKey = `${purchaseId}:${amountCents ?? 'all'}`,
  ): Promise<RefundResultDto> {
    const { client } = this.database;
    if (!(await client.purchase.count({ where: { id: purchaseId } }))) throw notFound('purchase');
    // Stripe cannot join our transaction, so who asked and why is on record before any money moves.
    await recordAudit(client, admin, {
      action: 'purchase.refund_requested',
      targetId: purchaseId,
      reason,
      details: { amount_cents: amountCents ?? null },
      cause: `refund-request:${purchaseId}:${idempotencyKey}`,
    });
    const order = { purchaseId, amountCents, idempotencyKey };
    const { userId, purchase, refund } = await this.purchaseRefunds.refundPurchase(order);
    await recordAudit(client, admin, {
      action: 'purchase.refund',
      targetId: purchaseId,
      reason,
      details: {
        user_id: userId,
        refund_id: refund.id,
        amount_cents: refund.amount_cents,
        currency: purchase.currency,
      },
      cause: `refund:${refund.id}`,
    });
    const { balance } = await client.creditAccount.findUniqueOrThrow({ where: { userId } });
    return { user_id: userId, balance, job: null, purchase, refund };
  }
}
