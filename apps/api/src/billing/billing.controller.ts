import { Body, Controller, Query, Req } from '@nestjs/common';
import { ApiHeader, ApiTags } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { type Caller, CurrentCaller } from '../auth/caller.ts';
import { type Page, type PageQuery, pageQuerySchema } from '../http/pagination.ts';
import { Id } from '../http/parameters.ts';
import { Route } from '../http/route.decorator.ts';
import {
  type CheckoutDto,
  checkoutSchema,
  type CreateCheckoutDto,
  createCheckoutSchema,
  type PacksDto,
  packsSchema,
  type PurchaseDto,
  purchasePageSchema,
  purchaseSchema,
  type WebhookReceiptDto,
  webhookReceiptSchema,
} from './billing.dto.ts';
import { CheckoutService } from './checkout.service.ts';
import { PurchasesService } from './purchases.service.ts';

@ApiTags('Billing')
@Controller()
export class BillingController {
  constructor(
    private readonly checkout: CheckoutService,
    private readonly purchases: PurchasesService,
  ) {}

  @Route('GET /v1/billing/packs', {
    id: 'listCreditPacks',
    access: 'public',
    summary: 'The credit packs on sale',
    answers: { 200: { description: 'The packs, and whether checkout takes real money.', schema: packsSchema } },
  })
  packs(): PacksDto {
    return this.checkout.packs();
  }

  @Route('POST /v1/billing/checkout-session', {
    id: 'createCheckoutSession',
    access: 'user',
    summary: 'Start buying a pack',
    description: 'The credits arrive, and the plan becomes `paid`, once the payment has succeeded.',
    answers: { 201: { description: 'The checkout page, which works for two hours.', schema: checkoutSchema } },
    errors: ['payments_not_configured', 'too_many_checkouts'],
  })
  startCheckout(
    @CurrentCaller() caller: Caller,
    @Body({ schema: createCheckoutSchema }) body: CreateCheckoutDto,
  ): Promise<CheckoutDto> {
    return this.checkout.start(caller.userId, body);
  }

  @Route('GET /v1/billing/purchases', {
    id: 'listPurchases',
    access: 'user',
    summary: 'Your purchases',
    description: 'Checkouts that are `open` or `expired` are left out.',
    answers: { 200: { description: 'Purchases, newest first.', schema: purchasePageSchema } },
  })
  list(
    @CurrentCaller() caller: Caller,
    @Query({ schema: pageQuerySchema }) query: PageQuery,
  ): Promise<Page<PurchaseDto>> {
    return this.purchases.list(caller.userId, query);
  }

  @Route('GET /v1/billing/purchases/:id', {
    id: 'getPurchase',
    access: 'user',
    summary: 'One purchase',
    description: 'Poll this after checkout. While the payment is outstanding it asks Stripe, so it needs no webhook.',
    answers: { 200: { description: 'The purchase.', schema: purchaseSchema } },
  })
  get(@CurrentCaller() caller: Caller, @Id() id: string): Promise<PurchaseDto> {
    return this.purchases.get(caller.userId, id);
  }

  @Route('POST /v1/billing/webhooks/stripe', {
    id: 'receiveStripeEvent',
    access: 'public',
    summary: 'Where Stripe sends its events',
    answers: { 200: { description: 'The event is booked, or is of no concern.', schema: webhookReceiptSchema } },
    errors: ['payments_not_configured'],
  })
  @ApiHeader({ name: 'Stripe-Signature', required: true, description: "Stripe's signature of the exact body." })
  async receiveEvent(@Req() request: FastifyRequest): Promise<WebhookReceiptDto> {
    await this.purchases.receiveWebhook(request.rawBody, request.headers['stripe-signature']?.toString());
    return { received: true };
  }
}
