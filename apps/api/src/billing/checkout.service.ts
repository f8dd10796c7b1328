import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import { z } from 'zod';
import { StemhouseError } from '#domain';
import { Database, secondsFromNow } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { CheckoutDto, CreateCheckoutDto, PacksDto } from './billing.dto.ts';
import { StripeGateway } from './stripe.gateway.ts';

@Injectable()
export class CheckoutService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly stripe: StripeGateway,
  ) {}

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
    const user = await this.database.client.user.findUniqueOrThrow({ where: { id: userId } });

    const purchaseId = uuidV7();
    const { sessionId, url } = await this.stripe.createCheckout({
      purchaseId,
      pack,
      currency,
      // Stripe refuses a whole session over an address that it finds malformed, and asks for one if given none.
      email: user.emailVerified ? z.email().safeParse(user.email).data : undefined,
      successUrl: this.returnUrl(return_path, 'success', purchaseId),
      cancelUrl: this.returnUrl(return_path, 'cancelled', purchaseId),
    });
    // Nobody has the URL until this commits, so a session without its row cannot be paid.
    await this.database.client.purchase.create({
      data: {
        id: purchaseId,
        userId,
        packId: pack.id,
        packName: pack.name,
        credits: pack.credits,
        amountCents: pack.amountCents,
        currency,
        mode,
        stripeSessionId: sessionId,
        nextCheckAt: secondsFromNow(this.config.BILLING_SWEEP_SECONDS),
      },
    });
    return { url, purchase_id: purchaseId };
  }

  private returnUrl(path: string, outcome: 'success' | 'cancelled', purchaseId: string): string {
    const url = new URL(this.config.PUBLIC_URL + path);
    url.searchParams.set('checkout', outcome);
    url.searchParams.set('purchase_id', purchaseId);
    return url.href;
  }
}
