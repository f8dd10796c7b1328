import type Stripe from 'stripe';
import type { Movement, PurchaseStatus } from '#domain';

/** The metadata key by which a refund at Stripe names our request for it. */
export const REFUND_REQUEST_KEY = 'stemhouse_refund_request';

export type RefundStatus = 'pending' | 'succeeded' | 'failed';

export interface RefundFacts {
  id: string;
  amountCents: number;
  status: RefundStatus;
  /** Absent from a refund made in Stripe's dashboard. */
  requestId: string | undefined;
}

interface StripeMovement extends Movement {
  stripeId: string;
}

/** What Stripe said of one Checkout session at one time. A later reading only adds movements. */
export interface PaymentFacts {
  status: PurchaseStatus;
  paymentIntentId: string | undefined;
  receiptUrl: string | undefined;
  movements: StripeMovement[];
  refunds: RefundFacts[];
}

export function idOf(reference: string | { id: string } | null): string | undefined {
  return typeof reference === 'string' ? reference : reference?.id;
}

/** The session must have its `payment_intent.latest_charge` expanded. */
export function paymentFactsOf(
  session: Stripe.Checkout.Session,
  stripeRefunds: Stripe.Refund[],
  disputes: Stripe.Dispute[],
): PaymentFacts {
  const status = statusOf(session);
  const refunds = stripeRefunds.map(refundFactsOf);
  const payment = { kind: 'payment', stripeId: session.id, amountCents: session.amount_total ?? 0 } as const;
  const movements =
    status === 'paid' ? [payment, ...refunds.flatMap(refundMovements), ...disputes.flatMap(disputeMovements)] : [];
  const receiptUrl = status === 'paid' ? receiptUrlOf(session) : undefined;
  return { status, paymentIntentId: idOf(session.payment_intent), receiptUrl, movements, refunds };
}

function receiptUrlOf({ payment_intent: intent }: Stripe.Checkout.Session): string | undefined {
  const charge = typeof intent === 'object' ? intent?.latest_charge : undefined;
  return (typeof charge === 'object' ? charge?.receipt_url : undefined) ?? undefined;
}

function refundFactsOf({ id, amount, status, metadata }: Stripe.Refund): RefundFacts {
  return {
    id,
    amountCents: amount,
    status: status === 'succeeded' ? status : status === 'failed' || status === 'canceled' ? 'failed' : 'pending',
    requestId: metadata?.[REFUND_REQUEST_KEY],
  };
}

function statusOf({ status, payment_status, payment_intent: intent }: Stripe.Checkout.Session): PurchaseStatus {
  if (payment_status === 'paid') return 'paid';
  if (status === 'expired') return 'expired';
  if (status !== 'complete') return 'open';
  // No discount is offered, so a session that needed no payment has bought nothing.
  if (payment_status === 'no_payment_required') return 'failed';
  // A delayed payment that fails leaves its session unchanged. Only the intent tells.
  const intentStatus = typeof intent === 'object' ? intent?.status : undefined;
  return intentStatus === 'requires_payment_method' || intentStatus === 'canceled' ? 'failed' : 'processing';
}

/** A pending refund counts as gone, or its credits could be spent while the money is on its way. */
function refundMovements({ id, amountCents, status }: RefundFacts): StripeMovement[] {
  const refund = { kind: 'refund', stripeId: id, amountCents: -amountCents } as const;
  return status === 'failed' ? [refund, { kind: 'refund_failure', stripeId: id, amountCents }] : [refund];
}

/** Goes by the funds that moved, not by the status: a warning moves none, and a win may return only a part. */
function disputeMovements(dispute: Stripe.Dispute): StripeMovement[] {
  return dispute.balance_transactions
    .filter(({ amount }) => amount !== 0)
    .map(({ id, amount, currency }) => ({
      kind: amount < 0 ? 'dispute' : 'dispute_reversal',
      stripeId: id,
      // A balance transaction is in the currency that the account is paid out in.
      amountCents: currency === dispute.currency ? amount : Math.sign(amount) * dispute.amount,
    }));
}
