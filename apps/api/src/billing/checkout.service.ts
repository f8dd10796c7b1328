import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import { z } from 'zod';
import { StemhouseError } from '#domain';
import { Database, secondsFromNow, type Transaction, withAccountLock } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { CheckoutDto, CreateCheckoutDto, PacksDto } from './billing.dto.ts';
import { StripeAllowance } from './stripe-allowance.ts';
import { CHECKOUT_LIFETIME_SECONDS, StripeGateway } from './stripe.gateway.ts';

@Injectable()
export class CheckoutService {
  private readonly allowance: StripeAllowance;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly stripe: StripeGateway,
  ) {
    this.allowance = new StripeAllowance(config, database);
  }

  packs(): PacksDto {
    return {
      checkout_mode: this.stripe.mode ?? 'not_configured',
      currency: this.config.BILLING_CURRENCY,
      packs: this.config.CREDIT_PACKS.map(({ amountCents, ...pack }) => ({ ...pack, amount_cents: amountCents })),
    };
  }

  async start(userId: string, { pack_id, return_path }: CreateCheckoutDto): Promise<CheckoutDto> {
    const mode = this.stripe.requireMode();
    const { CREDIT_PACKS: packs, BILLING_CURRENCY: currency } = this.config;
    const pack = packs.find(({ id }) => id === pack_id);
    if (!pack) {
      throw new StemhouseError('invalid_request', `pack_id: Must be one of ${packs.map(({ id }) => id).join(', ')}.`);
    }
    await this.allowance.takeCheckout(userId);
    const { purchase, user: users } = this.database.client;
    const user = await users.findUniqueOrThrow({ where: { id: userId } });

    const id = uuidV7();
    const { credits, amountCents } = pack;
    await withAccountLock(this.database, userId, async (transaction) => {
      await this.assertRoom(transaction, userId);
      const offer = { packId: pack.id, packName: pack.name, credits, amountCents, currency, mode };
      await transaction.purchase.create({ data: { id, userId, ...offer } });
    });
    try {
      const { sessionId, url } = await this.stripe.createCheckout({
        purchaseId: id,
        pack,
        currency,
        // Stripe refuses a whole session over an address that it finds malformed, and asks for one if given none.
        email: user.emailVerified ? z.email().safeParse(user.email).data : undefined,
        successUrl: this.returnUrl(return_path, 'success', id),
        cancelUrl: this.returnUrl(return_path, 'cancelled', id),
      });
      // Nobody has the URL until this commits, so a session that no row names cannot be paid.
      const nextCheckAt = secondsFromNow(this.config.BILLING_SWEEP_SECONDS);
      await purchase.update({ where: { id }, data: { stripeSessionId: sessionId, nextCheckAt } });
      return { url, purchase_id: id };
    } catch (error) {
      await purchase.deleteMany({ where: { id, stripeSessionId: null } });
      throw error;
    }
  }

  /** Goes by age and not by Stripe's news of expiry, so a lost webhook or a crash holds no place for longer. */
  private async assertRoom(transaction: Transaction, userId: string): Promise<void> {
    const most = this.config.CHECKOUT_MAX_OPEN;
    const nextToExpire = await transaction.purchase.findFirst({
      where: { userId, status: 'open', createdAt: { gt: secondsFromNow(-CHECKOUT_LIFETIME_SECONDS) } },
      orderBy: { createdAt: 'desc' },
      skip: most - 1,
    });
    if (!nextToExpire) return;
    const ageSeconds = (Date.now() - nextToExpire.createdAt.getTime()) / 1000;
    const retryAfterSeconds = Math.max(1, Math.ceil(CHECKOUT_LIFETIME_SECONDS - ageSeconds));
    const wait = `${Math.ceil(retryAfterSeconds / 60)} min`;
    const message = `You have ${most} unfinished checkouts. Finish one, or try again in ${wait}.`;
    throw new StemhouseError('too_many_checkouts', message, { retryAfterSeconds });
  }

  private returnUrl(path: string, outcome: 'success' | 'cancelled', purchaseId: string): string {
    const url = new URL(this.config.PUBLIC_URL + path);
    url.searchParams.set('checkout', outcome);
    url.searchParams.set('purchase_id', purchaseId);
    return url.href;
  }
}
