import type Stripe from 'stripe';
import { idOf } from './payment-facts.ts';

const SESSION_EVENTS = [
  'checkout.session.completed',
  'checkout.session.async_payment_succeeded',
  'checkout.session.async_payment_failed',
  'checkout.session.expired',
] as const satisfies Stripe.Event.Type[];

const PAYMENT_EVENTS = [
  'charge.refunded',
  'refund.created',
  'refund.updated',
  'refund.failed',
  'charge.dispute.funds_withdrawn',
  'charge.dispute.funds_reinstated',
  'charge.dispute.closed',
] as const satisfies Stripe.Event.Type[];

/** Those that tell of a change after the payment. */
export const PAYMENT_EVENT_TYPES: string[] = PAYMENT_EVENTS;

/** Which payment an event is about. Nothing else is read from an event, since it may be days old. */
export type EventSubject = { sessionId: string } | { paymentIntentId: string };

export function subjectOf(event: Stripe.Event): EventSubject | undefined {
  if (isOneOf(event, SESSION_EVENTS)) return { sessionId: event.data.object.id };
  const paymentIntentId = isOneOf(event, PAYMENT_EVENTS) ? idOf(event.data.object.payment_intent) : undefined;
  return paymentIntentId === undefined ? undefined : { paymentIntentId };
}

function isOneOf<Type extends Stripe.Event.Type>(
  event: Stripe.Event,
  types: readonly Type[],
): event is Extract<Stripe.Event, { type: Type }> {
  return types.some((type) => type === event.type);
}
