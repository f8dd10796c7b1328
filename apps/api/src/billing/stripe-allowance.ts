import { StemhouseError } from '#domain';
import type { Database } from '#platform';
import { drawAllowance } from '../rate-limit/allowance.ts';
import type { BillingConfig } from './billing-config.ts';

const WINDOW_SECONDS = 60;

/**
 * Stripe limits the whole account, so each kind of call that users can cause has a share. The shares are apart: polling
 * that has used up its own takes nothing from checkouts, webhooks or the sweep.
 */
export class StripeAllowance {
  constructor(
    private readonly config: BillingConfig,
    private readonly database: Database,
  ) {}

  /** Counts attempts, since one that Stripe refuses leaves no open checkout to count. */
  async takeCheckout(userId: string): Promise<void> {
    const limit = this.config.STRIPE_CALLS_PER_USER;
    const { allowed, retryAfterSeconds } = await this.draw(`checkout:${userId}`, limit);
    if (allowed) return;
    const message = `The limit is ${limit} attempts at a checkout in a minute. Try again in ${retryAfterSeconds} s.`;
    throw new StemhouseError('too_many_checkouts', message, { retryAfterSeconds });
  }

  async mayPoll(userId: string): Promise<boolean> {
    if (!(await this.draw(`poll:${userId}`, this.config.STRIPE_CALLS_PER_USER)).allowed) return false;
    return (await this.draw('poll', this.config.STRIPE_READS_PER_MINUTE)).allowed;
  }

  async maySweep(): Promise<boolean> {
    return (await this.draw('sweep', this.config.STRIPE_READS_PER_MINUTE)).allowed;
  }

  private draw(share: string, limit: number): ReturnType<typeof drawAllowance> {
    return drawAllowance(this.database, `stripe:${share}`, limit, WINDOW_SECONDS);
  }
}
