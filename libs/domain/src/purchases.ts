/** In rising order of finality. */
export const PURCHASE_STATUSES = ['open', 'processing', 'expired', 'failed', 'paid'] as const;

export type PurchaseStatus = (typeof PURCHASE_STATUSES)[number];

export type MovementKind = 'payment' | 'refund' | 'refund_failure' | 'dispute' | 'dispute_reversal';

/** Money that came in (positive) or went out (negative) for a purchase. Once it has happened, it never changes. */
export interface Movement {
  kind: MovementKind;
  amountCents: number;
}

export interface PurchaseTotals {
  paidCents: number;
  refundedCents: number;
  disputedCents: number;
  /** What is left of the payment. Never below zero, though a dispute may take more than was paid. */
  keptCents: number;
}

/** A status only moves forward, so old news cannot undo new. */
export function laterStatus(first: PurchaseStatus, second: PurchaseStatus): PurchaseStatus {
  return PURCHASE_STATUSES.indexOf(first) >= PURCHASE_STATUSES.indexOf(second) ? first : second;
}

export function isAwaitingPayment(status: PurchaseStatus): boolean {
  return status === 'open' || status === 'processing';
}

export function totalsOf(movements: readonly Movement[]): PurchaseTotals {
  const sum = (...kinds: MovementKind[]): number =>
    movements.reduce((total, { kind, amountCents }) => total + (kinds.includes(kind) ? amountCents : 0), 0);
  const paidCents = sum('payment');
  const refundedCents = Math.max(0, -sum('refund', 'refund_failure'));
  const disputedCents = Math.max(0, -sum('dispute', 'dispute_reversal'));
  return { paidCents, refundedCents, disputedCents, keptCents: Math.max(0, paidCents - refundedCents - disputedCents) };
}

/**
 * How many of a purchase's credits went back with its money. The total is rounded, in the buyer's favour, and never
 * each refund, so any split of one amount takes the same credits and the whole amount takes them all.
 */
export function creditsClawedBack(credits: number, movements: readonly Movement[]): number {
  const { paidCents, keptCents } = totalsOf(movements);
  if (paidCents === 0) return 0;
  return Number((BigInt(credits) * BigInt(paidCents - keptCents)) / BigInt(paidCents));
}
