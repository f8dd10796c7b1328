import { randomBytes } from 'node:crypto';
import type Stripe from 'stripe';

// The fields of Stripe's objects that Stemhouse or the checkout page reads.

export type PaymentIntent = Pick<Stripe.PaymentIntent, 'id' | 'object' | 'status'>;

export type Session = Pick<
  Stripe.Checkout.Session,
  'id' | 'object' | 'customer_email' | 'expires_at' | 'metadata' | 'payment_status' | 'status'
> & { amount_total: number; currency: string; success_url: string; cancel_url: string; payment_intent: string | null };

export type Refund = Pick<
  Stripe.Refund,
  'id' | 'object' | 'amount' | 'currency' | 'metadata' | 'payment_intent' | 'status'
>;

export type BalanceTransaction = Pick<Stripe.BalanceTransaction, 'id' | 'object' | 'amount' | 'currency'>;

export type Dispute = Pick<Stripe.Dispute, 'id' | 'object' | 'amount' | 'currency' | 'payment_intent' | 'status'> & {
  balance_transactions: BalanceTransaction[];
};

export type Charge = Pick<
  Stripe.Charge,
  'id' | 'object' | 'amount' | 'amount_refunded' | 'payment_intent' | 'refunded'
>;

export type PaymentEvent = Pick<Stripe.Event, 'id' | 'object' | 'created' | 'livemode' | 'type'> & {
  data: { object: Session | Refund | Dispute | Charge };
};

/** A session and all that followed from it. */
export interface Checkout {
  session: Session;
  productName: string;
  intent?: PaymentIntent;
  /** When a delayed payment succeeds by itself, in Unix seconds. */
  clearsAt?: number;
  refunds: Refund[];
  disputes: Dispute[];
}

export interface AccountState {
  checkouts: Checkout[];
  /** Oldest first. */
  events: PaymentEvent[];
  undeliveredEventIds: string[];
}

export const newId = (prefix: string): string => `${prefix}_${randomBytes(12).toString('hex')}`;

export const chargeIdOf = (session: Session): string => session.id.replace('cs_test', 'ch');

export const nowInSeconds = (): number => Math.floor(Date.now() / 1000);

/** Becomes an error answer in Stripe's format. */
export class Refusal extends Error {
  override readonly name = 'Refusal';
  readonly status: number;
  readonly type: Stripe.RawErrorType;

  constructor(message: string, status = 400, type: Stripe.RawErrorType = 'invalid_request_error') {
    super(message);
    this.status = status;
    this.type = type;
  }
}
