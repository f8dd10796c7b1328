import type { Answer } from '#testing/api-user';
import { describeRefusal } from './service.ts';

/** Counts what one kind of caller got done, and what it was refused. */
export class Tally {
  readonly done = new Map<string, number>();
  readonly refused = new Map<string, number>();
  /** Refusals that were a fault of the service, or did not say when to come back. */
  readonly faults = new Set<string>();

  add(what: string, amount = 1): void {
    this.done.set(what, this.count(what) + amount);
  }

  count(what: string): number {
    return this.done.get(what) ?? 0;
  }

  /** True if the request was accepted. */
  accepts(answer: Answer): boolean {
    if (answer.status < 400) return true;
    const refusal = describeRefusal(answer);
    this.refused.set(refusal, (this.refused.get(refusal) ?? 0) + 1);
    const isShare = [413, 429, 503].includes(answer.status);
    if (isShare ? !answer.headers.has('retry-after') : answer.status >= 500) this.faults.add(refusal);
    return false;
  }
}

export const listCounts = (counts: Map<string, number>): string =>
  [...counts].map(([what, count]) => `${count} ${what}`).join(', ') || 'nothing';
