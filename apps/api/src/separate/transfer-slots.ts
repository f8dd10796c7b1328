import type { StemhouseError } from '#domain';
import type { Caller } from '../auth/caller.ts';
import { BusyError } from '../http/busy-error.ts';

export interface SlotHolder {
  /** Frees the slot when it aborts. */
  readonly signal: AbortSignal;
  /** Moved so far. */
  readonly sizeBytes: number;
  interrupt: (reason: StemhouseError) => void;
}

export type SlotOwner = Pick<Caller, 'userId' | 'plan'>;

const BUSY_RETRY_SECONDS = 5;

/** Of the slots. */
const FREE_PLANS_SHARE = 1 / 8;

const busy = (): StemhouseError =>
  new BusyError('Too many files are on their way at once. Nothing was charged. Try again.', BUSY_RETRY_SECONDS);

/**
 * Shares the transfers that one process can carry. Anyone may use an idle slot. When none is idle, a newcomer takes
 * one from a weaker claim: a free user's for a paying one, or that of a user on the same plan who holds two more.
 * Only a paying user's first transfer can have the last few slots, so a few of them cannot shut out the free plans.
 */
export class TransferSlots {
  readonly #owners = new Map<SlotHolder, SlotOwner>();

  constructor(private readonly capacity: number) {}

  hold(owner: SlotOwner, holder: SlotHolder): void {
    holder.signal.throwIfAborted();
    const paying = [...this.#owners.values()].filter(({ plan }) => plan === 'paid');
    const isPaidShareUsed =
      paying.length >= Math.ceil(this.capacity * (1 - FREE_PLANS_SHARE)) &&
      paying.some(({ userId }) => userId === owner.userId);
    if (isPaidShareUsed || this.#owners.size >= this.capacity) {
      const weakest = this.#weakestBelow(owner, isPaidShareUsed);
      if (!weakest) throw busy();
      this.#owners.delete(weakest);
      weakest.interrupt(busy());
    }
    this.#owners.set(holder, owner);
    holder.signal.addEventListener('abort', () => this.#owners.delete(holder));
  }

  /** Of the user who holds most, the transfer that loses least. */
  #weakestBelow(newcomer: SlotOwner, samePlanOnly: boolean): SlotHolder | undefined {
    const byUser = Map.groupBy(this.#owners.values(), ({ userId }) => userId);
    const heldBy = ({ userId }: SlotOwner): number => byUser.get(userId)?.length ?? 0;
    const rankOf = ({ plan }: SlotOwner): number => Number(plan === 'paid');
    const yields = (owner: SlotOwner): boolean =>
      owner.plan === newcomer.plan
        ? heldBy(owner) > heldBy(newcomer) + 1
        : !samePlanOnly && rankOf(owner) < rankOf(newcomer);
    const [weakest] = [...this.#owners]
      .filter(([, owner]) => yields(owner))
      .sort(
        ([one, oneOwner], [other, otherOwner]) =>
          rankOf(oneOwner) - rankOf(otherOwner) ||
          heldBy(otherOwner) - heldBy(oneOwner) ||
          one.sizeBytes - other.sizeBytes,
      );
    return weakest?.[0];
  }
}
