import * as fc from 'fast-check';
import { refusal } from '#testing/api-user';
import { writeSong } from '#testing/audio-fixtures';
import { describePaidPlan } from './billing-plans.suite.ts';
import { describeStripeShares } from './billing-shares.suite.ts';
import { holdNextAnswer, ledgerOf, OUTAGE, planOf, startShop, WEBHOOK } from './billing-support.ts';

let shop, account, payments, replicas;

beforeAll(async () => {
  shop = await startShop('media');
  ({ account, payments } = shop);
  replicas = [shop.deployment.anonymous.url, `http://127.0.0.1:${(await shop.deployment.startApi()).port}`];
});
afterEach(() => shop.reset());
afterAll(() => shop?.stop());

async function sendAtOnce(events) {
  const statuses = await Promise.all(events.map((event, index) => shop.send(event, replicas[index % 2])));
  expect(statuses).toEqual(events.map(() => 200));
}

describe('checkout', () => {
  it('lists the packs to anyone', async () => {
    expect((await shop.deployment.anonymous.get('/v1/billing/packs')).body).toEqual({
      checkout_mode: 'local',
      currency: 'usd',
      packs: [
        { id: 'small', name: 'Small', credits: 40, amount_cents: 500 },
        { id: 'odd-lot', name: 'Odd lot', credits: 7, amount_cents: 999 },
      ],
    });
  });

  it('brings the buyer back to where they were, and credits them with no webhook at all', async () => {
    const user = await shop.deployment.createUser({ plan: 'free', credits: 0 });
    const order = { pack_id: 'small', return_path: '/new?asset=7&checkout=old#options' };
    const { url, purchase_id } = (await user.post('/v1/billing/checkout-session', order)).body;
    const press = async (action) =>
      (await fetch(url, { method: 'POST', body: `action=${action}`, redirect: 'manual' })).headers.get('location');
    const back = (outcome) =>
      `${shop.deployment.environment.PUBLIC_URL}/new?asset=7&checkout=${outcome}&purchase_id=${purchase_id}#options`;

    expect(await press('cancel')).toBe(back('cancelled'));
    expect(await press('pay')).toBe(back('success'));
    const { body } = await user.get(`/v1/billing/purchases/${purchase_id}`);
    expect(body).toMatchObject({ status: 'paid', credits: 40, amount_cents: 500, paid_at: expect.any(String) });
    expect([await ledgerOf(user), await planOf(user)]).toEqual([['purchase 40'], 'paid']);
  });

  it('refuses an unknown pack, a price of the buyer’s own and a return to another site', async () => {
    const user = await shop.deployment.createUser();
    const paths = ['https://a.test/', '//a.test', '/\\a.test', '/\t/a.test', '@a.test', '.a.test', ''];
    const bodies = [{}, { pack_id: 'huge' }, { pack_id: 'small', amount_cents: 1 }];
    for (const body of [...bodies, ...paths.map((return_path) => ({ pack_id: 'small', return_path }))]) {
      expect(refusal(await user.post('/v1/billing/checkout-session', body))).toEqual([400, 'invalid_request']);
    }
  });

  it('pages through finished checkouts only, and shows them to their buyer only', async () => {
    const { user, id: first } = await shop.buy();
    const { id: second } = await shop.buy('odd-lot', user);
    await shop.startCheckout('small', user);
    const abandoned = await shop.startCheckout('small', user);
    account.expire(abandoned.checkout);
    await shop.deliver();
    expect((await abandoned.read()).status).toBe('expired');

    const page = (await user.get('/v1/billing/purchases?limit=1')).body;
    expect(page.items).toMatchObject([{ id: second }]);
    const rest = (await user.get(`/v1/billing/purchases?cursor=${page.next_cursor}`)).body;
    expect(rest).toMatchObject({ items: [{ id: first }], next_cursor: null });
    const stranger = await shop.deployment.createUser();
    expect(refusal(await stranger.get(`/v1/billing/purchases/${first}`))).toEqual([404, 'not_found']);
    expect((await stranger.get('/v1/billing/purchases')).body.items).toEqual([]);
  });

  it('honours the pack as it was offered, though it has since changed', async () => {
    const { user, id, checkout } = await shop.startCheckout();
    account.pay(checkout);
    const { purchases } = shop.servicesWith({ CREDIT_PACKS: 'small:1:9000', BILLING_CURRENCY: 'eur' });
    expect(await purchases.get(user.id, id)).toMatchObject({ credits: 40, amount_cents: 500, currency: 'usd' });
    expect(await user.balance()).toBe(40);
  });
});

describePaidPlan(() => shop);
describeStripeShares(() => shop);

describe('receipts', () => {
  const receiptsOf = async (user) =>
    (await user.get('/v1/billing/purchases')).body.items.map((item) => item.receipt_url);

  it('come with the money, and not before', async () => {
    const { user, checkout } = await shop.startCheckout();
    account.payDelayed(checkout);
    await shop.deliver();
    expect(await receiptsOf(user)).toEqual([null]);
    account.finishDelayed(checkout, 'succeeded');
    await shop.deliver();
    const [receipt_url] = await receiptsOf(user);
    expect(await (await fetch(receipt_url)).text()).toContain('$5.00 paid');
    expect((await user.get('/v1/me/data')).body.purchases).toMatchObject([
      { receipt_url, movements: [{ amount_cents: 500 }] },
    ]);
  });

  it('are read again when old, and by the sweep for a purchase that has none', async () => {
    const { user, id, read } = await shop.buy();
    const [fresh] = await receiptsOf(user);
    const store = (data) => shop.deployment.database.client.purchase.update({ where: { id }, data });
    await store({ receiptUrl: `${fresh}-kept` });
    expect((await read()).receipt_url).toBe(`${fresh}-kept`);
    await store({ receiptReadAt: new Date(0) });
    expect((await read()).receipt_url).toBe(fresh);
    await store({ receiptUrl: null, receiptReadAt: null, nextCheckAt: new Date(0) });
    await shop.sweep();
    expect([await receiptsOf(user), await ledgerOf(user)]).toEqual([[fresh], ['purchase 40']]);
  });
});

describe('webhooks', () => {
  it('grants once for 20 copies at once on two replicas', async () => {
    const { user, checkout } = await shop.startCheckout();
    account.pay(checkout);
    const [event] = payments.takeEvents();
    await sendAtOnce(Array.from({ length: 20 }, (_, index) => ({ ...event, id: `evt_${index % 5}` })));
    expect([await ledgerOf(user), await planOf(user)]).toEqual([['purchase 40'], 'paid']);
  });

  it('refuses an event that is unsigned, wrongly signed or old', async () => {
    const { user, checkout } = await shop.startCheckout();
    account.pay(checkout);
    const [event] = payments.takeEvents();
    const timestamp = Math.floor(Date.now() / 1000);
    for (const headers of [{}, { 'stripe-signature': `t=${timestamp},v1=${'0'.repeat(64)}` }]) {
      for (const body of [event, undefined]) {
        expect(refusal(await shop.deployment.anonymous.post(WEBHOOK, body, headers))).toEqual([400, 'invalid_request']);
      }
    }
    expect(await payments.sendEvent(event, replicas[0] + WEBHOOK, { timestamp: timestamp - 301 })).toBe(400);
    expect(await user.balance()).toBe(0);
  });

  it('ignores another product’s session, even one that copies our metadata', async () => {
    const { user, checkout } = await shop.startCheckout();
    const { amount_total, currency, metadata, expires_at } = checkout.session;
    const foreign = account.open('Mug', { amount_total, currency, metadata, expires_at });
    account.pay(foreign);
    account.refund(foreign);
    await shop.deliver();
    expect(await ledgerOf(user)).toEqual([]);
  });

  it.each([
    ['succeeded', 'paid', ['purchase 40'], 'paid'],
    ['failed', 'failed', [], 'free'],
  ])('waits for a delayed payment that has then %s', async (outcome, status, ledger, plan) => {
    const { user, checkout, read } = await shop.startCheckout();
    account.payDelayed(checkout);
    const completed = payments.takeEvents();
    await shop.deliver(completed);
    expect([(await read()).status, await user.balance(), await planOf(user)]).toEqual(['processing', 0, 'free']);
    account.finishDelayed(checkout, outcome);
    await shop.deliver([...payments.takeEvents(), ...completed]);
    expect([(await read()).status, await ledgerOf(user), await planOf(user)]).toEqual([status, ledger, plan]);
  });

  it('books a refund whose news overtakes that of its payment', async () => {
    const { user, checkout } = await shop.startCheckout();
    account.pay(checkout);
    account.refund(checkout, { amount: 250 });
    await shop.deliver(payments.takeEvents().slice(-1));
    expect(await ledgerOf(user)).toEqual(['purchase 40', 'clawback -20']);
  });

  it('takes nothing for a warning, nothing twice for a dispute, and gives back what is won', async () => {
    const { user, checkout, read } = await shop.buy();
    account.refund(checkout, { amount: 125 });
    const dispute = account.dispute(checkout);
    await shop.deliver();
    expect(await user.balance()).toBe(30);
    account.withdrawFunds(dispute);
    await shop.deliver();
    expect(await read()).toMatchObject({ refunded_cents: 125, disputed_cents: 500, credits_clawed_back: 40 });
    account.closeDispute(dispute, 'won');
    await shop.deliver();
    expect(await ledgerOf(user)).toEqual(['purchase 40', 'clawback -10', 'clawback -30', 'clawback_reversal 30']);
  });

  it('blocks jobs after a clawback past the balance, until another purchase settles it', async () => {
    const { user, checkout } = await shop.buy();
    const { asset_id } = await user.upload(await writeSong(shop.deployment.path('song.wav'), { seconds: 1 }));
    await user.startJob({ asset_id });
    account.refund(checkout);
    await shop.deliver();
    expect(await user.balance()).toBe(-1);
    expect(refusal(await user.post('/v1/jobs', { asset_id }))).toEqual([402, 'insufficient_credits']);
    await shop.buy('odd-lot', user);
    expect((await user.post('/v1/jobs', { asset_id })).status).toBe(202);
  });

  it('does not let a slow reading undo a newer one', async () => {
    const { user, checkout, read } = await shop.startCheckout();
    async function overtake(path, change) {
      const { held, release } = holdNextAnswer(payments, 'GET', path);
      const slow = shop.send(payments.takeEvents()[0], replicas[1]);
      await held;
      change();
      await shop.deliver();
      release();
      expect(await slow).toBe(200);
    }
    account.payDelayed(checkout);
    await overtake('/v1/checkout/sessions', () => account.finishDelayed(checkout, 'succeeded'));
    expect((await user.get('/v1/billing/purchases')).body.items).toMatchObject([{ status: 'paid' }]);
    const refund = account.refund(checkout);
    await overtake('/v1/refunds', () => account.finishRefund(refund, 'failed'));
    expect([(await read()).refunded_cents, await ledgerOf(user)]).toEqual([0, ['purchase 40']]);
  });

  it('answers 503 while Stripe is down, and loses nothing', async () => {
    const { user, checkout, read } = await shop.startCheckout();
    account.pay(checkout);
    const [event] = payments.takeEvents();
    payments.intercept(() => OUTAGE);
    const answer = await user.post('/v1/billing/checkout-session', { pack_id: 'small' });
    expect([...refusal(answer), answer.headers.has('retry-after')]).toEqual([503, 'service_unavailable', true]);
    expect([await shop.send(event), (await read()).status]).toEqual([503, 'open']);
    payments.intercept(undefined);
    await shop.deliver([event]);
    expect(await ledgerOf(user)).toEqual(['purchase 40']);
  });
});

describe('any history', () => {
  const step = fc.record({
    action: fc.constantFrom('refund', 'refund', 'fail refund', 'dispute', 'win', 'lose'),
    cents: fc.integer({ min: 1, max: 999 }),
    // Which of the events so far arrive now: some many times, some late, some never.
    arrivals: fc.array(fc.nat(), { maxLength: 4 }),
  });

  /** Plays a step at Stripe, if it is possible there, and returns the cents that left. */
  function play(checkout, { action, cents }) {
    const live = checkout.refunds.filter(({ status }) => status !== 'failed');
    const left = live.reduce((rest, { amount }) => rest - amount, 999);
    const open = checkout.disputes.find(({ status }) => status === 'needs_response');
    if (action === 'refund' && left > 0 && checkout.disputes.every(({ status }) => status === 'won')) {
      return account.refund(checkout, { amount: Math.min(cents, left) }).amount;
    }
    if (action === 'fail refund' && live.length > 0) {
      account.finishRefund(live[cents % live.length], 'failed');
      return -live[cents % live.length].amount;
    }
    if (action === 'dispute') {
      account.withdrawFunds(account.dispute(checkout, cents));
      return cents;
    }
    if (open && action === 'lose') account.closeDispute(open, 'lost');
    if (!open || action !== 'win') return 0;
    account.closeDispute(open, 'won', Math.min(cents, open.amount));
    return -Math.min(cents, open.amount);
  }

  it('ends with the credits that the kept money paid for, however events are ordered, repeated or lost', async () => {
    const property = fc.asyncProperty(fc.boolean(), fc.array(step, { maxLength: 7 }), async (delayed, steps) => {
      shop.reset();
      const { user, id, checkout, read } = await shop.startCheckout('odd-lot');
      if (delayed) account.payDelayed(checkout);
      if (delayed) account.finishDelayed(checkout, 'succeeded');
      else account.pay(checkout);

      const { events } = account.state;
      const deliveries = [];
      let gone = 0;
      for (const step of steps) {
        gone += play(checkout, step);
        deliveries.push(sendAtOnce(step.arrivals.map((index) => events[index % events.length])));
        // The next step happens while this step's events are still being handled.
        await deliveries.at(-2);
        await user.balance();
      }
      await Promise.all(deliveries);
      await shop.makeDue(id);
      await Promise.all([shop.sweep(), shop.sweep()]);

      expect(await user.balance()).toBe(7 - Math.floor((7 * Math.min(gone, 999)) / 999));
      expect(await planOf(user)).toBe(gone < 999 ? 'paid' : 'free');
      const { refunded_cents, disputed_cents } = await read();
      expect(refunded_cents + disputed_cents).toBe(gone);
      const { items } = (await user.get('/v1/me/credits/ledger?limit=100')).body;
      expect(items.filter(({ kind }) => kind === 'purchase')).toHaveLength(1);
      expect(items.filter(({ balance_after }) => balance_after < 0 || balance_after > 7)).toEqual([]);
    });
    await fc.assert(property, { seed: 20261220, numRuns: 30 });
  });
});
