import { randomUUID } from 'node:crypto';
import { withCallScope } from '#platform';
import { eventually } from '#testing/eventually';
import { holdNextAnswer, ledgerOf, OUTAGE, startShop } from './billing-support.ts';

let shop, account, payments;

beforeAll(async () => {
  shop = await startShop();
  ({ account, payments } = shop);
});
afterEach(() => shop.reset());
afterAll(() => shop?.stop());

const refund = (purchaseId, amountCents, idempotencyKey = randomUUID()) =>
  shop.refunds.refundPurchase({ purchaseId, amountCents, idempotencyKey });

const codeOf = (promise) =>
  promise.then(
    () => 'done',
    (error) => error.code,
  );

const amountsAtStripe = (checkout) => checkout.refunds.map(({ amount }) => amount);

/** Stripe's memory of keys and our reservations both run out. */
async function letADayPass() {
  payments.intercept(undefined);
  payments.forgetIdempotencyKeys();
  await shop.deployment.database.client.refundRequest.updateMany({
    where: { reservedUntil: { not: null } },
    data: { reservedUntil: new Date(0) },
  });
}

describe('refunding a purchase', () => {
  it('books a refund whose request ends while Stripe is making it', async () => {
    const { user, id } = await shop.buy();
    const request = new AbortController();
    payments.intercept(({ method }, answer) => (method === 'POST' && request.abort(), answer()));
    await withCallScope(
      () => request.signal,
      () => refund(id, 250),
    );
    expect([request.signal.aborted, await user.balance()]).toEqual([true, 20]);
  });

  it('takes back whole credits that add up to the grant', async () => {
    const { user, id, checkout } = await shop.buy('odd-lot');
    expect(await refund(id, 333)).toMatchObject({
      userId: user.id,
      refund: { id: checkout.refunds[0].id, amount_cents: 333, status: 'succeeded' },
      purchase: { id, refunded_cents: 333, refundable_cents: 666, credits_clawed_back: 2 },
    });
    await refund(id, 1);
    await refund(id, 332);
    expect((await refund(id)).refund.amount_cents).toBe(333);
    await shop.deliver();
    expect(await ledgerOf(user)).toEqual(['purchase 7', 'clawback -2', 'clawback -2', 'clawback -3']);
    expect(await codeOf(refund(id))).toBe('invalid_state');
  });

  it('refuses what cannot be refunded, counting refunds that no webhook has told of', async () => {
    const { id, checkout } = await shop.buy();
    account.refund(checkout, { amount: 400 });
    await expect(refund(id, 101)).rejects.toThrow('Only 100 cents');
    for (const amount of [0, -1, 0.5, NaN]) expect(await codeOf(refund(id, amount))).toBe('invalid_request');
    expect(await codeOf(refund(id, 2 ** 40))).toBe('invalid_state');
    expect(await codeOf(refund(randomUUID()))).toBe('not_found');
    await expect(refund((await shop.startCheckout()).id)).rejects.toThrow('this one is open');
    expect(amountsAtStripe(checkout)).toEqual([400]);
  });

  it('passes on Stripe’s refusal and keeps nothing reserved', async () => {
    const { id, checkout } = await shop.buy();
    const dispute = account.dispute(checkout, 100);
    account.withdrawFunds(dispute);
    await expect(refund(id)).rejects.toThrow(/Stripe refused.*disputed/);
    account.closeDispute(dispute, 'won');
    expect((await refund(id)).refund.amount_cents).toBe(500);
  });

  it.each([100, undefined])(
    'refunds once for one key, 10 times at once and a day later (amount %s)',
    async (amount) => {
      const { id, checkout } = await shop.buy();
      const key = randomUUID();
      const results = await Promise.all(Array.from({ length: 10 }, () => refund(id, amount, key)));
      await letADayPass();
      results.push(await refund(id, amount, key));
      expect(amountsAtStripe(checkout)).toEqual([amount ?? 500]);
      expect(new Set(results.map((result) => result.refund.id)).size).toBe(1);
    },
  );

  it('refuses a key used for another amount or purchase', async () => {
    const [first, second] = [await shop.buy(), await shop.buy()];
    const key = randomUUID();
    await refund(first.id, 100, key);
    for (const [id, amount] of [[first.id, 101], [first.id], [second.id, 100]]) {
      expect(await codeOf(refund(id, amount, key))).toBe('idempotency_conflict');
    }
    const raced = randomUUID();
    const codes = await Promise.all([first, second].map(({ id }) => codeOf(refund(id, 1, raced))));
    expect(codes.sort()).toEqual(['done', 'idempotency_conflict']);
  });

  it('never asks Stripe for more than was paid, with 10 keys at once', async () => {
    const { user, id, checkout } = await shop.buy();
    let asked = 0;
    payments.intercept(({ method }, answer) => ((asked += Number(method === 'POST')), answer()));
    const codes = await Promise.all(Array.from({ length: 10 }, () => codeOf(refund(id, 150))));
    expect(codes.sort()).toEqual([...Array(3).fill('done'), ...Array(7).fill('invalid_state')]);
    expect([asked, amountsAtStripe(checkout), await user.balance()]).toEqual([3, [150, 150, 150], 4]);
  });

  it('does not count a refund twice when its webhook beats Stripe’s answer', async () => {
    const { id, checkout } = await shop.buy();
    const { held, release } = holdNextAnswer(payments, 'POST', '/v1/refunds');
    const first = refund(id, 300);
    await held;
    await shop.deliver();
    await refund(id, 200);
    release();
    expect((await first).purchase.refunded_cents).toBe(500);
    expect(amountsAtStripe(checkout)).toEqual([300, 200]);
  });

  it.each([
    ['after Stripe made the refund', (answer) => answer()],
    ['before it reached Stripe', () => undefined],
  ])('refunds once when a request is lost %s and repeated a day later', async (_, reachStripe) => {
    const { user, id, checkout } = await shop.buy();
    const key = randomUUID();
    payments.intercept(({ method }, answer) => (method === 'POST' ? (reachStripe(answer), OUTAGE) : answer()));
    expect(await codeOf(refund(id, 250, key))).toBe('service_unavailable');
    await letADayPass();
    expect((await refund(id, 250, key)).refund.id).toBe(checkout.refunds[0].id);
    expect([amountsAtStripe(checkout), await user.balance()]).toEqual([[250], 20]);
  });

  it('lets the SDK retry over a broken connection without refunding twice', async () => {
    const { id, checkout } = await shop.buy();
    payments.intercept(({ method }, answer) => {
      const result = answer();
      if (method !== 'POST') return result;
      payments.intercept(undefined);
      throw new Error('The stand-in hangs up.');
    });
    await refund(id, 100);
    expect(amountsAtStripe(checkout)).toEqual([100]);
  });

  it('returns the credits of a refund that fails, and needs a new key to try again', async () => {
    const { user, id, checkout } = await shop.buy();
    const key = randomUUID();
    await refund(id, undefined, key);
    account.finishRefund(checkout.refunds[0], 'failed');
    expect(await refund(id, undefined, key)).toMatchObject({
      refund: { status: 'failed' },
      purchase: { refunded_cents: 0 },
    });
    await refund(id);
    expect(await ledgerOf(user)).toEqual(['purchase 40', 'clawback -40', 'clawback_reversal 40', 'clawback -40']);
  });

  it('sees every refund of a purchase that has more than a page of them', async () => {
    const { id, checkout } = await shop.buy();
    for (let count = 0; count < 130; count++) account.refund(checkout, { amount: 1, status: 'pending' });
    expect((await refund(id)).refund.amount_cents).toBe(370);
  });

  it('says so when the service has no Stripe key', async () => {
    const { id } = await shop.buy();
    const { refunds } = shop.servicesWith({ STRIPE_SECRET_KEY: '' });
    expect(await codeOf(refunds.refundPurchase({ purchaseId: id, idempotencyKey: 'k' }))).toBe(
      'payments_not_configured',
    );
  });
});

describe('revenue', () => {
  it('is payments less refunds and disputes', async () => {
    const from = new Date();
    const [first, second] = [await shop.buy(), await shop.buy('odd-lot')];
    await refund(first.id, 120);
    account.finishRefund(account.refund(first.checkout, { amount: 50 }), 'failed');
    account.withdrawFunds(account.dispute(second.checkout, 300));
    await shop.deliver();
    const { days } = await shop.purchases.netRevenueByDay(from, new Date(Date.now() + 1000));
    expect(days.reduce((sum, { netCents }) => sum + netCents, 0)).toBe(500 + 999 - 120 - 300);
  });

  it('is split at UTC midnight, and leaves out other currencies and modes', async () => {
    const { id: purchaseId } = await shop.startCheckout();
    const at = (time) => new Date(`2020-03-0${time}Z`);
    const rows = [
      ['payment', 500, '1T00:00:00.000'],
      ['refund', -100, '1T23:59:59.999'],
      ['dispute', -30, '2T00:00:00.000'],
      ['refund', -1, '3T00:00:00.000'],
    ];
    await shop.deployment.database.client.paymentMovement.createMany({
      data: rows.map(([kind, amountCents, time]) => ({
        purchaseId,
        kind,
        amountCents,
        stripeId: time,
        createdAt: at(time),
      })),
    });
    const revenueWith = (changes) => shop.servicesWith(changes).purchases.netRevenueByDay(at('1T00:00'), at('3T00:00'));
    expect(await revenueWith({})).toEqual({
      currency: 'usd',
      days: [
        { day: '2020-03-01', netCents: 400 },
        { day: '2020-03-02', netCents: -30 },
      ],
    });
    expect(await revenueWith({ BILLING_CURRENCY: 'eur' })).toEqual({ currency: 'eur', days: [] });
    expect((await revenueWith({ STRIPE_SECRET_KEY: '' })).days).toEqual([]);
  });
});

describe('the sweep', () => {
  it('asks Stripe once for each due purchase, however many replicas run it', async () => {
    const orders = await Promise.all([1, 2, 3].map(() => shop.startCheckout()));
    for (const { checkout } of orders) account.pay(checkout);
    const asked = [];
    payments.intercept(({ path }, answer) => (asked.push(path), answer()));
    await shop.makeDue(...orders.map(({ id }) => id));
    await Promise.all([shop.sweep(), shop.sweep(), shop.sweep()]);
    await shop.makeDue(...orders.map(({ id }) => id));
    await shop.sweep();
    for (const { user, checkout } of orders) {
      expect(await user.balance()).toBe(40);
      expect(asked.filter((path) => path.endsWith(checkout.session.id))).toHaveLength(1);
    }
  });

  it('carries on past a session that Stripe does not know', async () => {
    const [lost, paid] = [await shop.startCheckout(), await shop.startCheckout()];
    account.state.checkouts.splice(account.state.checkouts.indexOf(lost.checkout), 1);
    account.pay(paid.checkout);
    await shop.makeDue(lost.id, paid.id);
    await shop.sweep();
    expect(await paid.user.balance()).toBe(40);
  });

  async function disputeWhileAway(days) {
    const { user, checkout } = await shop.buy();
    const readUntil = new Date(Date.now() - days * 86_400_000);
    await shop.deployment.database.client.stripeEventScan.updateMany({ data: { readUntil } });
    account.withdrawFunds(account.dispute(checkout));
    await shop.makeDue();
    return user;
  }

  it('keeps its place among the events through an outage', async () => {
    const user = await disputeWhileAway(1);
    for (const event of account.state.events) event.created -= 3600;
    payments.intercept(() => OUTAGE);
    await expect(shop.sweep()).rejects.toThrow('not answering');
    payments.intercept(undefined);
    await shop.makeDue();
    await shop.sweep();
    expect(await user.balance()).toBe(0);
  });

  it('checks every paid purchase after a pause longer than Stripe keeps events', async () => {
    const user = await disputeWhileAway(40);
    account.state.events.length = 0;
    await shop.sweep();
    expect(await user.balance()).toBe(0);
  });

  it('runs by itself in the API', async () => {
    const [unheard, refunded] = [await shop.startCheckout(), await shop.buy()];
    account.pay(unheard.checkout);
    account.refund(refunded.checkout);
    await shop.makeDue(unheard.id);
    await shop.deployment.startApi({ BILLING_SWEEP_SECONDS: '1' });
    await eventually(async () =>
      expect([await unheard.user.balance(), await refunded.user.balance()]).toEqual([40, 0]),
    );
  });
});
