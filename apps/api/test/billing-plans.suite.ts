import { setPlanByHand, withAccountLock } from '#platform';
import { planOf } from './billing-support.ts';

export function describePaidPlan(currentShop) {
  describe('the paid plan', () => {
    let shop, account;
    beforeAll(() => ({ account } = shop = currentShop()));

    const planAfterEvents = async (user) => (await shop.deliver(), planOf(user));
    const setByHand = ({ id }, plan) =>
      withAccountLock(shop.deployment.database, id, (transaction) => setPlanByHand(transaction, id, plan));

    it('ends with the last cent of the last purchase, and returns if that refund fails', async () => {
      const { user, checkout } = await shop.buy();
      const second = await shop.buy('odd-lot', user);
      account.refund(checkout);
      account.refund(second.checkout, { amount: 998 });
      expect(await planAfterEvents(user)).toBe('paid');
      const last = account.refund(second.checkout);
      expect(await planAfterEvents(user)).toBe('free');
      account.finishRefund(last, 'failed');
      expect(await planAfterEvents(user)).toBe('paid');
    });

    it.each([
      ['lost', 'free'],
      ['won', 'paid'],
    ])('is off while a dispute holds the money, and once that is %s is %s', async (outcome, plan) => {
      const { user, checkout } = await shop.buy();
      const dispute = account.dispute(checkout);
      expect(await planAfterEvents(user)).toBe('paid');
      account.withdrawFunds(dispute);
      expect(await planAfterEvents(user)).toBe('free');
      account.closeDispute(dispute, outcome);
      expect(await planAfterEvents(user)).toBe(plan);
    });

    it('outlasts refunds if an operator gave it, until they hand it back', async () => {
      const { user, checkout } = await shop.buy();
      await setByHand(user, 'paid');
      account.refund(checkout);
      account.refund((await shop.buy('small', user)).checkout);
      expect(await planAfterEvents(user)).toBe('paid');
      await setByHand(user, null);
      expect(await planOf(user)).toBe('free');
    });

    it('outlasts a refund if the user had it before buying anything', async () => {
      const { user, checkout } = await shop.buy('small', await shop.deployment.createUser({ plan: 'paid' }));
      account.refund(checkout);
      expect(await planAfterEvents(user)).toBe('paid');
    });

    it('stays off if an operator took it, until a new purchase', async () => {
      const { user, checkout } = await shop.buy();
      await setByHand(user, 'free');
      account.finishRefund(account.refund(checkout), 'failed');
      expect(await planAfterEvents(user)).toBe('free');
      const second = await shop.buy('small', user);
      expect(await planOf(user)).toBe('paid');
      for (const paid of [checkout, second.checkout]) account.refund(paid);
      expect(await planAfterEvents(user)).toBe('free');
    });
  });
}
