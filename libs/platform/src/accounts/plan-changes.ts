// Callers hold the user's account lock.
import { type Plan, totalsOf } from '#domain';
import type { Transaction } from '../database/database.ts';

/** An operator's choice, which no refund or dispute undoes. Null hands the plan back to the user's purchases. */
export async function setPlanByHand(transaction: Transaction, userId: string, plan: Plan | null): Promise<void> {
  const data = { plan: plan ?? (await purchasedPlan(transaction, userId)), planSetByHand: plan !== null };
  await transaction.user.update({ where: { id: userId }, data });
}

/** For a purchase that has just been paid. Whoever pays gets the paid plan, even after an operator chose the free one. */
export async function startPaidPlan(transaction: Transaction, userId: string): Promise<void> {
  const { plan, planSetByHand } = await transaction.user.findUniqueOrThrow({ where: { id: userId } });
  const isFirst = (await transaction.purchase.count({ where: { userId, status: 'paid' } })) === 1;
  // A paid plan that is older than any purchase was a gift, however it was recorded.
  const isGift = plan === 'paid' && (planSetByHand || isFirst);
  await transaction.user.update({ where: { id: userId }, data: { plan: 'paid', planSetByHand: isGift } });
}

/** For money that has left or come back. */
export async function reviewPlan(transaction: Transaction, userId: string): Promise<void> {
  const plan = await purchasedPlan(transaction, userId);
  await transaction.user.updateMany({ where: { id: userId, planSetByHand: false }, data: { plan } });
}

async function purchasedPlan(transaction: Transaction, userId: string): Promise<Plan> {
  const purchases = await transaction.purchase.findMany({
    where: { userId, status: 'paid' },
    select: { movements: { select: { kind: true, amountCents: true } } },
  });
  return purchases.some(({ movements }) => totalsOf(movements).keptCents > 0) ? 'paid' : 'free';
}
