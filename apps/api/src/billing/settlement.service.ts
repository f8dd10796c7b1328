import { Injectable } from '@nestjs/common';
import { creditsClawedBack, laterStatus, type Movement, type MovementKind, StemhouseError } from '#domain';
import {
  Database,
  postLedgerEntry,
  type Purchase,
  reviewPlan,
  startPaidPlan,
  type Transaction,
  withAccountLock,
} from '#platform';
import { isUuid } from '../http/parameters.ts';
import type { PurchaseWithMovements } from './billing.dto.ts';
import type { PaymentFacts, RefundFacts } from './payment-facts.ts';
import type { EventSubject } from './stripe-events.ts';
import { StripeGateway } from './stripe.gateway.ts';

export interface Settlement {
  purchase: PurchaseWithMovements;
  refunds: RefundFacts[];
}

/**
 * The one way from Stripe to the ledger, for webhooks, polling, the sweep and refunds alike. It only adds to what is
 * known, so readings may be booked in any order, any number of times, and no lock is held while Stripe is asked.
 */
@Injectable()
export class SettlementService {
  constructor(
    private readonly database: Database,
    private readonly stripe: StripeGateway,
  ) {}

  async settle({ id, userId, stripeSessionId }: Purchase): Promise<Settlement> {
    if (stripeSessionId === null) throw new StemhouseError('invalid_state', 'This checkout was never opened.');
    const facts = await this.stripe.readPayment(stripeSessionId);
    const purchase = await withAccountLock(this.database, userId, (transaction) => book(transaction, id, facts));
    return { purchase, refunds: facts.refunds };
  }

  /** Null if the payment is not ours: a Stripe account can serve several products. */
  async findPurchase(subject: EventSubject): Promise<Purchase | null> {
    const { purchase } = this.database.client;
    if ('sessionId' in subject) return purchase.findUnique({ where: { stripeSessionId: subject.sessionId } });
    const known = await purchase.findUnique({ where: { stripePaymentIntentId: subject.paymentIntentId } });
    if (known) return known;
    // News of a refund can overtake news of its payment.
    const sessionId = await this.stripe.findSessionId(subject.paymentIntentId);
    return sessionId === undefined ? null : this.findPurchase({ sessionId });
  }
}

async function book(transaction: Transaction, id: string, facts: PaymentFacts): Promise<PurchaseWithMovements> {
  const before = await transaction.purchase.findUniqueOrThrow({ where: { id }, include: { movements: true } });
  const status = laterStatus(before.status, facts.status);
  const added = facts.movements.filter(
    ({ kind, stripeId }) => !before.movements.some((known) => known.kind === kind && known.stripeId === stripeId),
  );
  const { receiptUrl } = facts;
  if (status === before.status && added.length === 0 && receiptUrl === undefined) return before;

  const after = await transaction.purchase.update({
    where: { id },
    data: {
      status,
      ...(receiptUrl && { receiptUrl, receiptReadAt: new Date() }),
      stripePaymentIntentId: facts.paymentIntentId,
      movements: { createMany: { data: added } },
    },
    include: { movements: true },
  });
  if (status === 'paid' && before.status !== 'paid') await grantCredits(transaction, after);
  await adjustCredits(transaction, before, added);
  if (added.some(({ kind }) => kind !== 'payment')) await reviewPlan(transaction, before.userId);

  for (const { id: stripeRefundId, requestId } of facts.refunds) {
    // Anyone with the dashboard can write metadata.
    if (!requestId || !isUuid(requestId)) continue;
    await transaction.refundRequest.updateMany({
      where: { id: requestId, purchaseId: id, stripeRefundId: null },
      data: { stripeRefundId, reservedUntil: null },
    });
  }
  return after;
}

async function grantCredits(transaction: Transaction, { id, userId, credits, packName }: Purchase): Promise<void> {
  const cause = `purchase:${id}:grant`;
  await postLedgerEntry(transaction, {
    userId,
    kind: 'purchase',
    amount: credits,
    cause,
    description: `${packName} pack`,
  });
  await startPaidPlan(transaction, userId);
}

async function adjustCredits(
  transaction: Transaction,
  before: PurchaseWithMovements,
  added: Movement[],
): Promise<void> {
  const movements = [...before.movements, ...added];
  const amount = creditsClawedBack(before.credits, before.movements) - creditsClawedBack(before.credits, movements);
  if (amount === 0) return;
  await postLedgerEntry(transaction, {
    userId: before.userId,
    kind: amount < 0 ? 'clawback' : 'clawback_reversal',
    amount,
    // The count only grows, so it names this step.
    cause: `purchase:${before.id}:movements:${movements.length}`,
    description: `${before.packName} pack: ${reasonFor(amount, added)}`,
  });
}

function reasonFor(credits: number, added: Movement[]): string {
  const has = (kind: MovementKind): boolean => added.some((movement) => movement.kind === kind);
  if (credits < 0) return has('dispute') ? 'payment disputed' : 'payment refunded';
  return has('dispute_reversal') ? 'dispute closed' : 'refund failed';
}
