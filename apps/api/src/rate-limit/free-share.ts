import { StemhouseError } from '#domain';

/** Each free account's own, which never waits: enough for a page that polls, and for two minutes' worth at once. */
const OWN_POINTS_PER_SECOND = 1;
const OWN_LEAD_MS = 120_000;
const COMMON_LEAD_MS = 1_000;
/** How long after a paying user's request the share is in force. */
const PAID_PRESENCE_MS = 30_000;
const FULL_LINE_RETRY_SECONDS = 5;
export const MAX_WAITING_REQUESTS = 100;

interface Waiter {
  points: number;
  resolve: () => void;
}

/**
 * Free accounts can be had in any number, so a limit for each bounds nothing. While paying users are being served,
 * what free ones ask beyond a small allowance of their own waits for a common share, in turns. It waits rather than
 * being refused, because a refusal costs time too, and a caller who ignores it is back at once.
 */
export class FreeShare {
  readonly #pointsPerSecond: number;
  /** By user: when their own allowance will be whole again. */
  readonly #ownClearAt = new Map<string, number>();
  /** By user, in the order of their turns. */
  readonly #lines = new Map<string, Set<Waiter>>();
  #commonClearAt = 0;
  #inForceUntil = 0;
  #timer: NodeJS.Timeout | undefined;

  constructor(pointsPerSecond: number) {
    this.#pointsPerSecond = pointsPerSecond;
  }

  notePayingUser(): void {
    this.#inForceUntil = performance.now() + PAID_PRESENCE_MS;
  }

  /** Resolves when the request may go on. `ended` is asked only for one that has to wait. */
  async admit(userId: string, points: number, ended: () => AbortSignal): Promise<void> {
    const now = performance.now();
    const ownClearAt = Math.max(now, this.#ownClearAt.get(userId) ?? 0) + (points * 1000) / OWN_POINTS_PER_SECOND;
    if (ownClearAt <= now + OWN_LEAD_MS) this.#ownClearAt.set(userId, ownClearAt);
    else if (now < this.#inForceUntil) await this.#wait(userId, points, ended());
  }

  forgetIdleUsers(): void {
    for (const [userId, clearAt] of this.#ownClearAt) if (clearAt <= performance.now()) this.#ownClearAt.delete(userId);
  }

  /** Lets every waiting request go on, so that none holds up a stopping process. */
  release(): void {
    this.#inForceUntil = 0;
    this.#serve();
  }

  async #wait(userId: string, points: number, ended: AbortSignal): Promise<void> {
    ended.throwIfAborted();
    const line = this.#lines.get(userId) ?? new Set();
    if (line.size >= MAX_WAITING_REQUESTS) {
      const message = `The free plan allows ${MAX_WAITING_REQUESTS} requests to wait at once. Send fewer at a time.`;
      throw new StemhouseError('rate_limited', message, { retryAfterSeconds: FULL_LINE_RETRY_SECONDS });
    }
    await new Promise<void>((resolve) => {
      const waiter = { points, resolve };
      this.#lines.set(userId, line.add(waiter));
      ended.addEventListener('abort', () => line.delete(waiter) && resolve());
      this.#serve();
    });
    ended.throwIfAborted();
  }

  #serve(): void {
    clearTimeout(this.#timer);
    // A line that is put back comes round again in this loop.
    for (const [userId, line] of this.#lines) {
      const now = performance.now();
      const waitMs = Math.min(this.#commonClearAt - COMMON_LEAD_MS, this.#inForceUntil) - now;
      if (waitMs > 0) {
        this.#timer = setTimeout(() => this.#serve(), Math.ceil(waitMs));
        return;
      }
      this.#lines.delete(userId);
      const [waiter] = line;
      if (!waiter) continue;
      line.delete(waiter);
      if (line.size > 0) this.#lines.set(userId, line);
      if (now < this.#inForceUntil) {
        this.#commonClearAt = Math.max(now, this.#commonClearAt) + (waiter.points * 1000) / this.#pointsPerSecond;
      }
      waiter.resolve();
    }
  }
}
