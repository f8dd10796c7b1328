import { refusal } from '#testing/api-user';
import { OUTAGE } from './billing-support.ts';

const TOO_MANY = [429, 'too_many_checkouts'];

export function describeStripeShares(currentShop) {
  describe("users' shares of Stripe", () => {
    let shop, client, calls;
    // A window that lasts, however slowly the test runs.
    const openWindow = (share, drawn = 0) => {
      const window = { key: `stripe:${share}`, drawn, endsAt: new Date(Date.now() + 3_600_000) };
      return client.rateWindow.upsert({ where: { key: window.key }, create: window, update: window });
    };
    const order = (user) => user.post('/v1/billing/checkout-session', { pack_id: 'small' });

    beforeEach(() => {
      shop = currentShop();
      ({ client } = shop.deployment.database);
      calls = 0;
      shop.payments.intercept((_request, answer) => (calls++, answer()));
    });
    afterEach(() => client.rateWindow.deleteMany({ where: { key: { startsWith: 'stripe:' } } }));

    it('open ten checkouts of 25 at once, and another when one is paid or has aged', async () => {
      const user = await shop.deployment.createUser();
      const answers = Map.groupBy(
        await Promise.all(Array.from({ length: 25 }, () => order(user))),
        ({ status }) => status,
      );
      expect([answers.get(429).map(refusal), calls]).toEqual([Array(15).fill(TOO_MANY), 10]);
      expect(Number(answers.get(429)[0].headers.get('retry-after'))).toBeGreaterThan(3600);
      await shop.startCheckout();

      const [paid, aged] = answers.get(201).map(({ body }) => body);
      shop.account.pay(shop.account.find(paid.url.split('/').at(-1)));
      await shop.deliver();
      await client.purchase.update({
        where: { id: aged.purchase_id },
        data: { createdAt: new Date(Date.now() - 7_201_000) },
      });
      expect([(await order(user)).status, (await order(user)).status, (await order(user)).status]).toEqual([
        201, 201, 429,
      ]);
    });

    it('keep no place for a checkout that Stripe did not open, but count the attempt', async () => {
      const user = await shop.deployment.createUser();
      await openWindow(`checkout:${user.id}`, 28);
      shop.payments.intercept(() => (calls++, OUTAGE));
      expect([(await order(user)).status, (await order(user)).status, refusal(await order(user))]).toEqual([
        503,
        503,
        TOO_MANY,
      ]);
      expect([calls, await client.purchase.count({ where: { userId: user.id } })]).toEqual([2, 0]);
    });

    it.each([
      ['one user', ({ id }) => openWindow(`poll:${id}`, 28), 'paid'],
      ['everyone', () => openWindow('poll', 598), 'open'],
    ])(
      'answer polls from memory past the share of %s, while webhooks still settle',
      async (_who, useUp, neighbourSees) => {
        const [{ user, id, checkout, read }, neighbour] = [await shop.startCheckout(), await shop.startCheckout()];
        await useUp(user);
        calls = 0;
        for (let poll = 0; poll < 5; poll++) {
          await client.purchase.update({ where: { id }, data: { polledAt: null } });
          expect((await read()).status).toBe('open');
        }
        expect(calls).toBe(2);
        for (const paid of [checkout, neighbour.checkout]) shop.account.pay(paid);
        expect((await neighbour.read()).status).toBe(neighbourSees);
        await shop.deliver();
        expect((await read()).status).toBe('paid');
      },
    );

    it('pause the sweep, which goes on in the next minute', async () => {
      const { user, id, checkout } = await shop.startCheckout();
      shop.account.pay(checkout);
      await shop.makeDue(id);
      await openWindow('sweep', 600);
      calls = 0;
      expect([await shop.sweeper.checkDuePurchase('local'), calls]).toEqual([false, 0]);
      await openWindow('sweep');
      await shop.sweep();
      expect(await user.balance()).toBe(40);
    });
  });
}
