import { Injectable } from '@nestjs/common';
import Stripe from 'stripe';
import { type CreditPack, StemhouseError } from '#domain';
import { callSignal, type CheckoutMode } from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { checkoutModeOf } from './billing-config.ts';
import { idOf, type PaymentFacts, paymentFactsOf, REFUND_REQUEST_KEY } from './payment-facts.ts';
import { type EventSubject, PAYMENT_EVENT_TYPES, subjectOf } from './stripe-events.ts';

const REQUEST_TIMEOUT_MS = 8_000;
const OUTAGE_RETRY_SECONDS = 10;
export const CHECKOUT_LIFETIME_SECONDS = 2 * 3600;
const PAGE_SIZE = 100;

interface CheckoutOrder {
  purchaseId: string;
  pack: CreditPack;
  currency: string;
  email: string | undefined;
  successUrl: string;
  cancelUrl: string;
}

const unixSeconds = (milliseconds: number): number => Math.floor(milliseconds / 1000);

/** Every call to Stripe. */
@Injectable()
export class StripeGateway {
  /** Undefined if the service has no Stripe key. */
  readonly mode: CheckoutMode | undefined;
  private readonly stripe: Stripe | undefined;

  constructor(@InjectConfig() private readonly config: ApiConfig) {
    this.mode = checkoutModeOf(config);
    this.stripe = config.STRIPE_SECRET_KEY ? createClient(config.STRIPE_SECRET_KEY, config.STRIPE_API_URL) : undefined;
  }

  requireMode(): CheckoutMode {
    if (!this.mode) throw notConfigured();
    return this.mode;
  }

  createCheckout(order: CheckoutOrder): Promise<{ sessionId: string; url: string }> {
    const { purchaseId, pack, currency } = order;
    const name = `${pack.name}: ${pack.credits} Stemhouse credit${pack.credits === 1 ? '' : 's'}`;
    const metadata = { stemhouse_purchase: purchaseId };
    return this.call(async (stripe) => {
      const { id, url } = await stripe.checkout.sessions.create({
        mode: 'payment',
        line_items: [{ quantity: 1, price_data: { currency, unit_amount: pack.amountCents, product_data: { name } } }],
        // Refunds and disputes are then in the purchase's own currency.
        adaptive_pricing: { enabled: false },
        // Where it is on by default, Stripe would be the seller, add tax, and refuse a product with no tax code.
        managed_payments: { enabled: false },
        client_reference_id: purchaseId,
        customer_email: order.email,
        metadata,
        payment_intent_data: { description: name, metadata },
        success_url: order.successUrl,
        cancel_url: order.cancelUrl,
        expires_at: unixSeconds(Date.now()) + CHECKOUT_LIFETIME_SECONDS,
      });
      if (!url) throw new Error(`Stripe gave no URL for session ${id}.`);
      return { sessionId: id, url };
    });
  }

  readPayment(sessionId: string): Promise<PaymentFacts> {
    return this.call(async (stripe) => {
      const session = await stripe.checkout.sessions.retrieve(sessionId, { expand: ['payment_intent.latest_charge'] });
      const filter = { payment_intent: idOf(session.payment_intent), limit: PAGE_SIZE };
      if (session.payment_status !== 'paid' || !filter.payment_intent) return paymentFactsOf(session, [], []);
      const [refunds, disputes] = await Promise.all([
        everyPage(stripe.refunds.list(filter)),
        everyPage(stripe.disputes.list(filter)),
      ]);
      return paymentFactsOf(session, refunds, disputes);
    });
  }

  findSessionId(paymentIntentId: string): Promise<string | undefined> {
    return this.call(
      async (stripe) => (await stripe.checkout.sessions.list({ payment_intent: paymentIntentId })).data[0]?.id,
    );
  }

  /** Resolves to the refund's id. `invalid_state` is Stripe's refusal, the one failure after which no money moved. */
  createRefund(paymentIntentId: string, request: { id: string; amountCents: number }): Promise<string> {
    return this.call(async (stripe) => {
      try {
        const metadata = { [REFUND_REQUEST_KEY]: request.id };
        const parameters = { payment_intent: paymentIntentId, amount: request.amountCents, metadata };
        return (await stripe.refunds.create(parameters, { idempotencyKey: `refund-${request.id}` })).id;
      } catch (cause) {
        const { StripeInvalidRequestError, StripeCardError } = Stripe.errors;
        if (!(cause instanceof StripeInvalidRequestError || cause instanceof StripeCardError)) throw cause;
        throw new StemhouseError('invalid_state', `Stripe refused the refund: ${cause.message}`, { cause });
      }
    });
  }

  /** The payments that a refund or dispute has touched since then, each once. */
  listChangedPayments(since: Date): Promise<EventSubject[]> {
    return this.call(async (stripe) => {
      const filter = { types: PAYMENT_EVENT_TYPES, created: { gte: unixSeconds(since.getTime()) }, limit: PAGE_SIZE };
      const subjects = new Map<string, EventSubject>();
      for await (const event of stripe.events.list(filter)) {
        const subject = subjectOf(event);
        if (subject) subjects.set(JSON.stringify(subject), subject);
      }
      return [...subjects.values()];
    });
  }

  /** Checks the signature and its age. Returns undefined for an event of no concern. */
  readWebhook(body: Buffer | undefined, signature: string | undefined): EventSubject | undefined {
    const secret = this.config.STRIPE_WEBHOOK_SECRET;
    if (!this.stripe || !secret) throw notConfigured();
    let event: Stripe.Event;
    try {
      event = this.stripe.webhooks.constructEvent(body ?? '', signature ?? '', secret);
    } catch (cause) {
      const message = 'This is not a snapshot event with a valid Stripe-Signature from the last five minutes.';
      throw new StemhouseError('invalid_request', message, { cause });
    }
    return subjectOf(event);
  }

  private async call<Result>(work: (stripe: Stripe) => Promise<Result>): Promise<Result> {
    if (!this.stripe) throw notConfigured();
    try {
      return await work(this.stripe);
    } catch (cause) {
      if (!isStripeOutage(cause)) throw cause;
      callSignal()?.throwIfAborted();
      throw new StemhouseError('service_unavailable', 'The payment provider is not answering. Try again.', {
        cause,
        retryAfterSeconds: OUTAGE_RETRY_SECONDS,
      });
    }
  }
}

/** The SDK takes no signal. Here a read ends with its request, and so do its retries and a list's further pages. */
const fetchFromStripe: typeof fetch = (url, options) =>
  fetch(url, options?.method === 'GET' ? { ...options, signal: callSignal(options.signal ?? undefined) } : options);

function createClient(key: string, standInUrl: string | undefined): Stripe {
  const httpClient = Stripe.createFetchHttpClient(fetchFromStripe);
  const options = { httpClient, telemetry: false, timeout: REQUEST_TIMEOUT_MS, maxNetworkRetries: 2 };
  if (!standInUrl) return new Stripe(key, options);
  const url = new URL(standInUrl);
  const protocol = url.protocol === 'http:' ? 'http' : 'https';
  return new Stripe(key, {
    ...options,
    protocol,
    host: url.hostname,
    port: url.port || (protocol === 'http' ? 80 : 443),
  });
}

/** The SDK's API error is any 5xx, or a 409 for a key whose first request is still running. */
function isStripeOutage(error: unknown): boolean {
  const { StripeConnectionError, StripeAPIError, StripeRateLimitError } = Stripe.errors;
  return [StripeConnectionError, StripeAPIError, StripeRateLimitError].some((type) => error instanceof type);
}

function notConfigured(): StemhouseError {
  return new StemhouseError('payments_not_configured', 'This service takes no payments. Ask its operator for credits.');
}

async function everyPage<Item>(list: AsyncIterable<Item>): Promise<Item[]> {
  const items: Item[] = [];
  for await (const item of list) items.push(item);
  return items;
}
