import { type Plan, StemhouseError } from '#domain';

export const MAX_WAITING_PER_USER = 32;
/** How far free plans may run ahead of their common share, so that a busy moment costs them no wait. */
const FREE_LEAD_MS = 12_000;
/** Of one user's share. */
const FREE_SHARE = 1 / 2;

interface Share<Resource> {
  /** When the time that the user has had will be forgiven. */
  clearAtMs: number;
  plan: Plan;
  isServed: boolean;
  waiting: ((resource: Resource) => void)[];
}

/**
 * Lends out scarce things, to each user one at a time. Whoever has had least time lately goes next, so a light user
 * waits for one turn at most, however many heavy ones there are. Past their share, a user is refused. Free
 * accounts can be had in any number, so together they have half such a share of each thing, for which they wait.
 */
export class Turns<Resource> {
  readonly #idle: Resource[];
  readonly #shares = new Map<string, Share<Resource>>();
  readonly #secondsPerMinute: number;
  readonly #count: number;
  readonly #now: () => number;
  #freeClearAtMs = 0;
  #freeTimer: NodeJS.Timeout | undefined;

  constructor(resources: Resource[], secondsPerMinute: number, now = () => performance.now()) {
    this.#idle = [...resources];
    this.#count = resources.length;
    this.#secondsPerMinute = secondsPerMinute;
    this.#now = now;
  }

  async take<Result>(userId: string, work: (resource: Resource) => Promise<Result>, plan: Plan): Promise<Result> {
    const share = this.#shares.get(userId) ?? { clearAtMs: 0, plan, isServed: false, waiting: [] };
    share.plan = plan;
    this.#assertWithin(share);
    if (share.waiting.length >= MAX_WAITING_PER_USER) throw overShare(1);
    this.#shares.set(userId, share);
    const resource = await new Promise<Resource>((resolve) => {
      share.waiting.push(resolve);
      this.#serve();
    });

    const startedAt = this.#now();
    try {
      this.#assertWithin(share);
      return await work(resource);
    } finally {
      const owedMs = ((this.#now() - startedAt) * 60) / this.#secondsPerMinute;
      share.clearAtMs = Math.max(share.clearAtMs, startedAt) + owedMs;
      if (plan === 'free')
        this.#freeClearAtMs = Math.max(this.#freeClearAtMs, startedAt) + owedMs / FREE_SHARE / this.#count;
      share.isServed = false;
      this.#idle.push(resource);
      this.#serve();
    }
  }

  #assertWithin({ clearAtMs }: Share<Resource>): void {
    const excessMs = clearAtMs - this.#now() - 60_000;
    if (excessMs > 0) throw overShare(Math.ceil(excessMs / 1000));
  }

  #serve(): void {
    const freeWaitMs = this.#freeClearAtMs - FREE_LEAD_MS - this.#now();
    clearTimeout(this.#freeTimer);
    if (freeWaitMs > 0) this.#freeTimer = setTimeout(() => this.#serve(), Math.ceil(freeWaitMs)).unref();
    let next: Share<Resource> | undefined;
    for (const [userId, share] of this.#shares) {
      if (share.isServed || (share.plan === 'free' && freeWaitMs > 0)) continue;
      if (share.waiting.length > 0) next = next && next.clearAtMs <= share.clearAtMs ? next : share;
      else if (share.clearAtMs <= this.#now()) this.#shares.delete(userId);
    }
    const resource = next && this.#idle.pop();
    if (!next || resource === undefined) return;
    next.isServed = true;
    next.waiting.shift()?.(resource);
    this.#serve();
  }
}

function overShare(retryAfterSeconds: number): StemhouseError {
  const message = 'Your sample packs and export plans have used their share of the service for now. Try again shortly.';
  return new StemhouseError('rate_limited', message, { retryAfterSeconds });
}
