import { hash, randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { notFound, StemhouseError } from '#domain';
import {
  cancelJob,
  Database,
  type LedgerPosting,
  lockAccount,
  postLedgerEntry,
  refundJob,
  type Transaction,
  withAccountLock,
} from '#platform';
import { presentLedgerEntry } from '../../account/account.dto.ts';
import type { Caller } from '../../auth/caller.ts';
import { PurchaseRefundsService } from '../../billing/purchase-refunds.service.ts';
import { type AuditRecord, recordAudit } from '../audit/audit-log.ts';
import type { ClawbackDto, GrantDto, GrantResultDto, RefundDto, RefundResultDto } from './admin-money.dto.ts';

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
    const userId = await this.findUser({ id: request.user_id, deletedAt: null });
    const { credits, reason } = request;
    const cause = `grant:${admin.userId}:${idempotencyKey}`;
    const posting = { userId, kind: 'grant', amount: credits, cause, description: 'Credits from support' } as const;
    return withAccountLock(this.database, userId, (transaction) =>
      adjust(transaction, admin, posting, { action: 'credits.grant', reason }),
    );
  }

  async takeBack(admin: Caller, request: ClawbackDto, idempotencyKey: string | undefined): Promise<GrantResultDto> {
    // A deleted account keeps its balance for the day its owner returns.
    const userId = await this.findUser({ id: request.user_id });
    const { credits, reason } = request;
    // Without a key, the same amount for the same reason counts as a repeat: a double click must not take twice.
    const cause = `take-back:${admin.userId}:${idempotencyKey ?? hash('sha256', `${userId}:${credits}:${reason}`)}`;
    const posting = {
      userId,
      kind: 'clawback',
      amount: -credits,
      cause,
      description: 'Taken back by support',
    } as const;
    return withAccountLock(this.database, userId, async (transaction, balance) => {
      if (credits > balance && !request.allow_debt && !(await transaction.ledgerEntry.count({ where: { cause } }))) {
        throw new StemhouseError('invalid_state', `The balance is ${balance}. Take less, or allow a debt.`);
      }
      return adjust(transaction, admin, posting, { action: 'credits.take_back', reason });
    });
  }

  private async findUser(where: { id: string; deletedAt?: null }): Promise<string> {
    const user = await this.database.client.user.findUnique({ where });
    if (!user) throw notFound('user');
    return user.id;
  }

  private async refundJob(admin: Caller, jobId: string, reason: string): Promise<RefundResultDto> {
    const job = await this.database.client.separationJob.findUnique({ where: { id: jobId } });
    if (!job) throw notFound('job');
    const { id, userId, credits } = job;

    return withAccountLock(this.database, userId, async (transaction) => {
      const cancelled = await cancelJob(transaction, id);
      const refunded = cancelled || (await refundJob(transaction, job, 'Refund from support'));
      const details = { user_id: userId, credits, cancelled };
      if (refunded)
        await recordAudit(transaction, admin, {
          action: 'job.refund',
          targetId: id,
          customerId: userId,
          reason,
          details,
        });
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
    const buyer = await client.purchase.findUnique({ where: { id: purchaseId }, select: { userId: true } });
    if (!buyer) throw notFound('purchase');
    // Stripe cannot join our transaction, so who asked and why is on record before any money moves.
    await recordAudit(client, admin, {
      action: 'purchase.refund_requested',
      targetId: purchaseId,
      customerId: buyer.userId,
      reason,
      details: { amount_cents: amountCents ?? null },
      cause: `refund-request:${purchaseId}:${idempotencyKey}`,
    });
    const order = { purchaseId, amountCents, idempotencyKey };
    const { userId, purchase, refund } = await this.purchaseRefunds.refundPurchase(order);
    await recordAudit(client, admin, {
      action: 'purchase.refund',
      targetId: purchaseId,
      customerId: buyer.userId,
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

/** Books and records a posting once. A repeat gets the first one's entry. */
async function adjust(
  transaction: Transaction,
  admin: Caller,
  posting: LedgerPosting,
  record: Pick<AuditRecord, 'action' | 'reason'>,
): Promise<GrantResultDto> {
  const { userId, amount, cause } = posting;
  if (await postLedgerEntry(transaction, posting)) {
    const details = { credits: Math.abs(amount) };
    await recordAudit(transaction, admin, { ...record, targetId: userId, customerId: userId, details });
  }
  const entry = await transaction.ledgerEntry.findUniqueOrThrow({ where: { cause } });
  if (entry.userId !== userId || entry.amount !== amount) {
    throw new StemhouseError('idempotency_conflict', 'This Idempotency-Key was used for another user or amount.');
  }
  return { user_id: userId, balance: await lockAccount(transaction, userId), entry: presentLedgerEntry(entry) };
}
