import { Injectable } from '@nestjs/common';
import { notFound, StemhouseError, totalsOf } from '#domain';
import { Database, type RefundRequest, runToEnd, secondsFromNow, type Transaction, withAccountLock } from '#platform';
import { type PaymentRefundDto, presentPurchase, type PurchaseDto } from './billing.dto.ts';
import { type Settlement, SettlementService } from './settlement.service.ts';
import { StripeGateway } from './stripe.gateway.ts';

/** Longer than a call to Stripe with all its retries. After that, a request that got no answer blocks no other. */
const RESERVATION_SECONDS = 120;

export interface RefundOrder {
  purchaseId: string;
  /** Left out, all that remains of the payment. */
  amountCents?: number | undefined;
  idempotencyKey: string;
}

export interface RefundResult {
  /** The buyer. */
  userId: string;
  purchase: PurchaseDto;
  refund: PaymentRefundDto;
}

@Injectable()
export class PurchaseRefundsService {
  constructor(
    private readonly database: Database,
    private readonly stripe: StripeGateway,
    private readonly settlement: SettlementService,
  ) {}

  /** After `service_unavailable` the refund may or may not have been made. Repeating the order is always safe. */
  async refundPurchase(order: RefundOrder): Promise<RefundResult> {
    const { purchaseId, amountCents } = order;
    if (amountCents !== undefined && !(Number.isSafeInteger(amountCents) && amountCents > 0)) {
      throw new StemhouseError('invalid_request', 'The amount to refund must be a whole number of cents above zero.');
    }
    const stored = await this.database.client.purchase.findUnique({ where: { id: purchaseId } });
    if (!stored) throw notFound('purchase');
    const mode = this.stripe.requireMode();
    if (stored.mode !== mode) {
      throw new StemhouseError('invalid_state', `This purchase was made in ${stored.mode} mode, not in ${mode} mode.`);
    }

    // Stripe forgets an idempotency key after a day, but not the refund, which names the request that made it.
    const current = await this.settlement.settle(stored);
    const { status, stripePaymentIntentId } = current.purchase;
    if (status !== 'paid' || !stripePaymentIntentId) {
      throw new StemhouseError('invalid_state', `Only a paid purchase can be refunded, and this one is ${status}.`);
    }
    const request = await withAccountLock(this.database, stored.userId, (transaction) => reserve(transaction, order));
    return runToEnd(async () => {
      const refundId = request.stripeRefundId ?? (await this.send(stripePaymentIntentId, request));
      const isBooked = current.refunds.some(({ id }) => id === refundId);
      return resultOf(isBooked ? current : await this.settlement.settle(stored), refundId);
    });
  }

  private async send(paymentIntentId: string, request: RefundRequest): Promise<string> {
    try {
      return await this.stripe.createRefund(paymentIntentId, request);
    } catch (error) {
      if (error instanceof StemhouseError && error.code === 'invalid_state') {
        await this.database.client.refundRequest.update({ where: { id: request.id }, data: { reservedUntil: null } });
      }
      throw error;
    }
  }
}

/** Finds or makes the request for this key and, unless Stripe has answered it, sets its amount aside. */
async function reserve(transaction: Transaction, order: RefundOrder): Promise<RefundRequest> {
  const { purchaseId, idempotencyKey, amountCents: askedCents = null } = order;
  const earlier = await transaction.refundRequest.findUnique({ where: { idempotencyKey } });
  if (earlier && (earlier.purchaseId !== purchaseId || earlier.askedCents !== askedCents)) throw keyConflict();
  const now = new Date();
  if (earlier && (earlier.stripeRefundId || (earlier.reservedUntil && earlier.reservedUntil > now))) return earlier;

  const { movements, refundRequests } = await transaction.purchase.findUniqueOrThrow({
    where: { id: purchaseId },
    select: { movements: true, refundRequests: { where: { reservedUntil: { gt: now } } } },
  });
  const reservedCents = refundRequests.reduce((sum, { amountCents }) => sum + amountCents, 0);
  const leftCents = Math.max(0, totalsOf(movements).keptCents - reservedCents);
  const amountCents = earlier?.amountCents ?? askedCents ?? leftCents;
  if (leftCents === 0 || amountCents > leftCents) {
    const left = leftCents === 0 ? 'Nothing of this purchase is' : `Only ${leftCents} cents of this purchase are`;
    const underWay = reservedCents > 0 ? ` A refund of ${reservedCents} cents is under way.` : '';
    throw new StemhouseError('invalid_state', `${left} left to refund.${underWay}`);
  }

  const reservedUntil = secondsFromNow(RESERVATION_SECONDS);
  if (earlier) return transaction.refundRequest.update({ where: { id: earlier.id }, data: { reservedUntil } });
  const [created] = await transaction.refundRequest.createManyAndReturn({
    data: { idempotencyKey, purchaseId, askedCents, amountCents, reservedUntil },
    // The account lock does not cover the same key on another user's purchase.
    skipDuplicates: true,
  });
  if (!created) throw keyConflict();
  return created;
}

function keyConflict(): StemhouseError {
  return new StemhouseError('idempotency_conflict', 'This Idempotency-Key was used for another purchase or amount.');
}

function resultOf({ purchase, refunds }: Settlement, refundId: string): RefundResult {
  const refund = refunds.find(({ id }) => id === refundId);
  if (!refund) throw new Error(`Stripe does not list refund ${refundId} for purchase ${purchase.id}.`);
  return {
    userId: purchase.userId,
    purchase: presentPurchase(purchase),
    refund: { id: refund.id, amount_cents: refund.amountCents, status: refund.status },
  };
}
