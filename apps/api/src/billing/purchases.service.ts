import { Injectable } from '@nestjs/common';
import { isAwaitingPayment, notFound } from '#domain';
import {
  callSignal,
  Database,
  daysFromNow,
  type Logger,
  type Prisma,
  type Purchase,
  runToEnd,
  secondsFromNow,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { newestFirst, type Page, type PageQuery, toPage } from '../http/pagination.ts';
import { InjectLogger } from '../platform.module.ts';
import { presentPurchase, type PurchaseDto } from './billing.dto.ts';
import { SettlementService } from './settlement.service.ts';
import { StripeAllowance } from './stripe-allowance.ts';
import { StripeGateway } from './stripe.gateway.ts';

/** However fast a page polls, Stripe is asked about one purchase at most this often. */
const POLL_GAP_SECONDS = 1;
/** Well within the 30 days for which Stripe's links to receipts work. */
const RECEIPT_LINK_DAYS = 7;

export interface Revenue {
  currency: string;
  /** Oldest first. A day on which no money moved is left out. */
  days: { day: string; netCents: number }[];
}

@Injectable()
export class PurchasesService {
  private readonly allowance: StripeAllowance;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
    private readonly stripe: StripeGateway,
    private readonly settlement: SettlementService,
  ) {
    this.allowance = new StripeAllowance(config, database);
  }

  /** A checkout that was never finished is no part of the history. */
  async list(userId: string, query: PageQuery): Promise<Page<PurchaseDto>> {
    const where = { userId, status: { notIn: ['open', 'expired'] } } satisfies Prisma.PurchaseWhereInput;
    const rows = await this.database.snapshot((snapshot) =>
      snapshot.purchase.findMany({ ...newestFirst(query, where), include: { movements: true } }),
    );
    return toPage(rows, query, presentPurchase);
  }

  async get(userId: string, id: string): Promise<PurchaseDto> {
    const purchase = await this.database.snapshot((snapshot) =>
      snapshot.purchase.findUnique({ where: { id, userId }, include: { movements: true } }),
    );
    if (!purchase) throw notFound('purchase');
    if (!(await this.claimPoll(purchase))) return presentPurchase(purchase);
    try {
      return presentPurchase((await this.settlement.settle(purchase)).purchase);
    } catch (error) {
      callSignal()?.throwIfAborted();
      this.logger.warn(
        { err: error, purchase_id: id },
        'Could not refresh a purchase, so its last known state is shown',
      );
      return presentPurchase(purchase);
    }
  }

  async receiveWebhook(body: Buffer | undefined, signature: string | undefined): Promise<void> {
    const subject = this.stripe.readWebhook(body, signature);
    // The money has moved, so it is booked even if Stripe has stopped waiting for the answer.
    await runToEnd(async () => {
      const purchase = subject && (await this.settlement.findPurchase(subject));
      if (purchase) await this.settlement.settle(purchase);
    });
  }

  /**
   * Payments less refunds and disputes, before Stripe's fees, each on the UTC day it was booked, from `from` up to but
   * not including `to`. Test payments stop counting once the keys are live, and other currencies never count.
   */
  async netRevenueByDay(from: Date, to: Date): Promise<Revenue> {
    const currency = this.config.BILLING_CURRENCY;
    const rows = await this.database.client.$queryRaw<{ day: string; cents: bigint }[]>`
      SELECT to_char(movement.created_at AT TIME ZONE 'UTC', 'YYYY-MM-DD') AS day, sum(movement.amount_cents) AS cents
      FROM payment_movements movement JOIN purchases purchase ON purchase.id = movement.purchase_id
      WHERE movement.created_at >= ${from} AND movement.created_at < ${to}
        AND purchase.currency = ${currency} AND purchase.mode = ${this.stripe.mode ?? 'live'}::checkout_mode
      GROUP BY 1 ORDER BY 1`;
    return { currency, days: rows.map(({ day, cents }) => ({ day, netCents: Number(cents) })) };
  }

  /** Stripe is asked about a payment that is outstanding, and about one whose receipt link is missing or old. */
  private async claimPoll(purchase: Purchase): Promise<boolean> {
    const { id, userId, status, mode } = purchase;
    if (mode !== this.stripe.mode || !(isAwaitingPayment(status) || needsReceiptLink(purchase))) return false;
    const { count } = await this.database.client.purchase.updateMany({
      where: { id, OR: [{ polledAt: null }, { polledAt: { lte: secondsFromNow(-POLL_GAP_SECONDS) } }] },
      data: { polledAt: new Date() },
    });
    return count === 1 && this.allowance.mayPoll(userId);
  }
}

/** A link of the local test checkout names a port, and so lasts only as long as the process. */
function needsReceiptLink({ status, mode, receiptReadAt }: Purchase): boolean {
  if (status !== 'paid') return false;
  const oldestUsable = mode === 'local' ? new Date(performance.timeOrigin) : daysFromNow(-RECEIPT_LINK_DAYS);
  return receiptReadAt === null || receiptReadAt < oldestUsable;
}
