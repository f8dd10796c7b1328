import {
  type AccountState,
  chargeIdOf,
  type Checkout,
  type Dispute,
  newId,
  nowInSeconds,
  type PaymentEvent,
  type Refund,
  Refusal,
  type Session,
} from './records.ts';

const EVENT_MEMORY_SECONDS = 30 * 86_400;

type SessionFields = Omit<Session, 'id' | 'object' | 'status' | 'payment_status' | 'payment_intent'>;

interface RefundOptions {
  /** Left out, all that remains. */
  amount?: number;
  status?: 'succeeded' | 'pending';
  metadata?: Refund['metadata'];
}

/** A Stripe account without money: what buyers, banks and the dashboard can do, and the events that follow. */
export class TestAccount {
  readonly state: AccountState;
  readonly #onChange: () => void;

  constructor(state: AccountState, onChange: () => void) {
    this.state = state;
    this.#onChange = onChange;
  }

  /** By the id of the session or of its payment intent. */
  find(id: string): Checkout | undefined {
    return this.state.checkouts.find(({ session }) => session.id === id || session.payment_intent === id);
  }

  open(productName: string, fields: SessionFields): Checkout {
    const session: Session = {
      id: newId('cs_test'),
      object: 'checkout.session',
      status: 'open',
      payment_status: 'unpaid',
      payment_intent: null,
      ...fields,
    };
    const checkout = { session, productName, refunds: [], disputes: [] };
    this.state.checkouts.push(checkout);
    this.#onChange();
    return checkout;
  }

  pay(checkout: Checkout): void {
    this.#complete(checkout, 'succeeded');
  }

  /** Like a bank debit. Without `clearsInSeconds` it waits for `finishDelayed`. */
  payDelayed(checkout: Checkout, clearsInSeconds?: number): void {
    this.#complete(checkout, 'processing');
    if (clearsInSeconds !== undefined) checkout.clearsAt = nowInSeconds() + clearsInSeconds;
  }

  finishDelayed({ session, intent }: Checkout, outcome: 'succeeded' | 'failed'): void {
    if (intent?.status !== 'processing') throw new Refusal('No payment is on its way.');
    intent.status = outcome === 'succeeded' ? outcome : 'requires_payment_method';
    if (outcome === 'succeeded') session.payment_status = 'paid';
    this.#emit(`checkout.session.async_payment_${outcome}`, session);
  }

  expire({ session }: Checkout): void {
    requireOpen(session);
    session.status = 'expired';
    this.#emit('checkout.session.expired', session);
  }

  refund(checkout: Checkout, options: RefundOptions = {}): Refund {
    const { amount_total: total, currency, payment_intent } = requirePaid(checkout);
    if (checkout.disputes.some(({ status }) => ['needs_response', 'lost'].includes(status))) {
      throw new Refusal('The charge is disputed and cannot be refunded.');
    }
    const live = checkout.refunds.filter(({ status }) => status !== 'failed');
    const left = live.reduce((rest, refund) => rest - refund.amount, total);
    const { amount = left, status = 'succeeded', metadata = {} } = options;
    if (amount < 1 || amount > left) throw new Refusal(`The amount must be from 1 to the ${left} not yet refunded.`);

    const refund: Refund = { id: newId('re'), object: 'refund', amount, currency, metadata, payment_intent, status };
    checkout.refunds.push(refund);
    this.#emit('refund.created', refund);
    this.#emit('charge.refunded', {
      id: chargeIdOf(checkout.session),
      object: 'charge',
      amount: total,
      amount_refunded: total - left + amount,
      payment_intent,
      refunded: amount === left,
    });
    return refund;
  }

  /** Even a refund that has succeeded can still fail. */
  finishRefund(refund: Refund, status: 'succeeded' | 'failed'): void {
    if (refund.status === 'failed') throw new Refusal('The refund has failed already.');
    refund.status = status;
    this.#emit(status === 'failed' ? 'refund.failed' : 'refund.updated', refund);
  }

  /** Opens an inquiry, which moves no money until `withdrawFunds`. */
  dispute(checkout: Checkout, amount = checkout.session.amount_total): Dispute {
    const { currency, payment_intent } = requirePaid(checkout);
    const dispute: Dispute = {
      id: newId('du'),
      object: 'dispute',
      amount,
      currency,
      payment_intent,
      status: 'warning_needs_response',
      balance_transactions: [],
    };
    checkout.disputes.push(dispute);
    this.#emit('charge.dispute.created', dispute);
    return dispute;
  }

  withdrawFunds(dispute: Dispute): void {
    if (dispute.status !== 'warning_needs_response') throw new Refusal('The dispute is past its inquiry.');
    dispute.status = 'needs_response';
    this.#moveFunds(dispute, -dispute.amount);
  }

  closeDispute(dispute: Dispute, outcome: 'won' | 'lost', reinstatedAmount = dispute.amount): void {
    if (!dispute.status.endsWith('needs_response')) throw new Refusal('The dispute is closed already.');
    dispute.status = dispute.status === 'needs_response' ? outcome : 'warning_closed';
    if (dispute.status === 'won') this.#moveFunds(dispute, reinstatedAmount);
    this.#emit('charge.dispute.closed', dispute);
  }

  /** Does what the passing of time does. */
  catchUp(): void {
    const now = nowInSeconds();
    for (const checkout of this.state.checkouts) {
      const { session, intent, clearsAt = Infinity } = checkout;
      if (session.status === 'open' && session.expires_at <= now) this.expire(checkout);
      if (intent?.status === 'processing' && clearsAt <= now) this.finishDelayed(checkout, 'succeeded');
    }
    this.state.events = this.state.events.filter(({ created }) => created > now - EVENT_MEMORY_SECONDS);
  }

  #complete(checkout: Checkout, status: 'succeeded' | 'processing'): void {
    const { session } = checkout;
    requireOpen(session);
    checkout.intent = { id: newId('pi'), object: 'payment_intent', status };
    session.status = 'complete';
    session.payment_intent = checkout.intent.id;
    if (status === 'succeeded') session.payment_status = 'paid';
    this.#emit('checkout.session.completed', session);
  }

  #moveFunds(dispute: Dispute, amount: number): void {
    const { currency } = dispute;
    dispute.balance_transactions.push({ id: newId('txn'), object: 'balance_transaction', amount, currency });
    this.#emit(amount < 0 ? 'charge.dispute.funds_withdrawn' : 'charge.dispute.funds_reinstated', dispute);
  }

  #emit(type: PaymentEvent['type'], object: PaymentEvent['data']['object']): void {
    const id = newId('evt');
    const data = { object: structuredClone(object) };
    this.state.events.push({ id, object: 'event', created: nowInSeconds(), livemode: false, type, data });
    this.state.undeliveredEventIds.push(id);
    this.#onChange();
  }
}

function requireOpen({ status }: Session): void {
  if (status !== 'open') throw new Refusal('The checkout is no longer open.');
}

function requirePaid({ session }: Checkout): Session {
  if (session.payment_status !== 'paid') throw new Refusal('The payment has not succeeded.');
  return session;
}
