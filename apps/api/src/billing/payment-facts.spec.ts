import { totalsOf } from '#domain';
import { paymentFactsOf } from './payment-facts.ts';

// Cases that Stripe can produce and the stand-in does not.
const paid = {
  id: 'cs_1',
  status: 'complete',
  payment_status: 'paid',
  amount_total: 500,
  payment_intent: { id: 'pi_1' },
};

function disputedCents(currency, amounts) {
  const balance_transactions = amounts.map((amount, index) => ({ id: `txn_${index}`, amount, currency }));
  return totalsOf(paymentFactsOf(paid, [], [{ amount: 500, currency: 'usd', balance_transactions }]).movements)
    .disputedCents;
}

it('counts a dispute in the purchase’s currency when the account is paid out in another', () => {
  expect([disputedCents('eur', [-460]), disputedCents('eur', [-460, 455])]).toEqual([500, 0]);
});

it('passes over a balance transaction that is only a fee', () => {
  expect(disputedCents('usd', [-500, 0])).toBe(500);
});

it.each([
  ['pending', 100],
  ['requires_action', 100],
  ['canceled', 0],
])('counts a %s refund as %i cents', (status, cents) => {
  expect(totalsOf(paymentFactsOf(paid, [{ id: 're_1', amount: 100, status }], []).movements).refundedCents).toBe(cents);
});

it('grants nothing for a session that needed no payment', () => {
  const free = { ...paid, payment_status: 'no_payment_required', payment_intent: null };
  expect(paymentFactsOf(free, [], [])).toMatchObject({ status: 'failed', movements: [] });
});
