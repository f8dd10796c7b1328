import { type BeforeApplicationShutdown, Injectable, type OnApplicationBootstrap } from '@nestjs/common';
import { isAwaitingPayment, StemhouseError } from '#domain';
import { BackgroundLoop, type CheckoutMode, Database, daysFromNow, type Logger, secondsFromNow } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { InjectLogger } from '../platform.module.ts';
import { SettlementService } from './settlement.service.ts';
import { StripeAllowance } from './stripe-allowance.ts';
import { StripeGateway } from './stripe.gateway.ts';

/** Covers events that are listed late, and a clock that differs from Stripe's. */
const SCAN_OVERLAP_MS = 5 * 60_000;
/** Stripe lists events for 30 days. */
const EVENT_MEMORY_DAYS = 29;

/** Finds what webhooks missed. Every replica runs it: each step claims its row in Postgres. */
@Injectable()
export class PaymentSweepService implements OnApplicationBootstrap, BeforeApplicationShutdown {
  private readonly allowance: StripeAllowance;
  private loops: BackgroundLoop[] = [];

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
    private readonly stripe: StripeGateway,
    private readonly settlement: SettlementService,
  ) {
    this.allowance = new StripeAllowance(config, database);
  }

  onApplicationBootstrap(): void {
    const { mode } = this.stripe;
    if (!mode) return;
    if (mode === 'test' && this.config.STEMHOUSE_ENV === 'production') {
      this.logger.warn('Stripe is in test mode, so anyone can get credits with a test card');
    }
    const shared = { intervalMs: this.config.BILLING_SWEEP_SECONDS * 1000, logger: this.logger };
    this.loops = [
      new BackgroundLoop({ ...shared, name: 'due purchases', step: () => this.checkDuePurchase(mode) }),
      new BackgroundLoop({ ...shared, name: 'Stripe events', step: () => this.scanEvents(mode) }),
    ];
  }

  async beforeApplicationShutdown(): Promise<void> {
    await Promise.all(this.loops.map((loop) => loop.stop()));
  }

  /** Settles the purchase that has been due longest. Resolves to false if none is due, or Stripe is to be spared. */
  async checkDuePurchase(mode: CheckoutMode): Promise<boolean> {
    const { client } = this.database;
    if (!(await this.allowance.maySweep())) return false;
    // The wait grows with age, up to an hour: a card pays within minutes, a bank debit can take two weeks.
    const [claim] = await client.$queryRaw<{ id: string; nextCheckAt: Date }[]>`
      UPDATE purchases SET next_check_at = now() + greatest(
        make_interval(secs => ${this.config.BILLING_SWEEP_SECONDS}), least((now() - created_at) / 4, interval '1 hour'))
      WHERE id = (
        SELECT id FROM purchases WHERE next_check_at <= now() AND mode = ${mode}::checkout_mode
        ORDER BY next_check_at LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED)
      RETURNING id, next_check_at AS "nextCheckAt"`;
    if (!claim) return false;
    try {
      const { purchase } = await this.settlement.settle(
        await client.purchase.findUniqueOrThrow({ where: { id: claim.id } }),
      );
      // The time is part of the condition: a scan may have made the purchase due again since the claim.
      if (!isAwaitingPayment(purchase.status)) {
        await client.purchase.updateMany({ where: claim, data: { nextCheckAt: null } });
      }
    } catch (error) {
      // An outage ends the round. Trouble with one purchase must not hold up the others.
      if (error instanceof StemhouseError && error.code === 'service_unavailable') throw error;
      this.logger.warn({ err: error, purchase_id: claim.id }, 'Could not check a purchase with Stripe');
    }
    return true;
  }

  /** Makes every purchase due that a refund or dispute has touched since the last scan. */
  async scanEvents(mode: CheckoutMode): Promise<void> {
    const { client } = this.database;
    const startedAt = new Date();
    const nextScanAt = secondsFromNow(this.config.BILLING_SWEEP_SECONDS);
    const [scan] = await client.$queryRaw<{ readUntil: Date }[]>`
      INSERT INTO stripe_event_scans (mode, read_until, next_scan_at)
      VALUES (${mode}::checkout_mode, ${startedAt}, ${nextScanAt})
      ON CONFLICT (mode) DO UPDATE SET next_scan_at = excluded.next_scan_at
        WHERE stripe_event_scans.next_scan_at <= ${startedAt}
      RETURNING read_until AS "readUntil"`;
    if (!scan) return;

    if (scan.readUntil < daysFromNow(-EVENT_MEMORY_DAYS)) {
      await client.purchase.updateMany({ where: { mode, status: 'paid' }, data: { nextCheckAt: startedAt } });
    } else {
      const since = new Date(scan.readUntil.getTime() - SCAN_OVERLAP_MS);
      for (const subject of await this.stripe.listChangedPayments(since)) {
        const purchase = await this.settlement.findPurchase(subject);
        if (purchase) await client.purchase.update({ where: { id: purchase.id }, data: { nextCheckAt: startedAt } });
      }
    }
    await client.stripeEventScan.updateMany({
      where: { mode, readUntil: { lt: startedAt } },
      data: { readUntil: startedAt },
    });
  }
}
