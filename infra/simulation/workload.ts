import type { Assumptions } from './assumptions.ts';
import { type Order, orderAt } from './orders.ts';

export const DAY_SECONDS = 86_400;

export interface Job {
  arrival: number;
  audioSeconds: number;
  order: Order;
  /** Of its first attempt. */
  start?: number;
  end?: number;
}

/** Numbers from 0 up to 1: a counter through MurmurHash3's finaliser. */
export function seededRandom(seed: number): () => number {
  let counter = Math.imul(seed, 0x2545f491);
  return () => {
    let bits = (counter = (counter + 0x9e3779b9) | 0);
    bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  };
}

export const exponential = (random: () => number, mean: number): number => -Math.log(1 - random()) * mean;

const SONG_SPREAD = 0.35;
const MEAN_BATCH = 6;

/** Submissions come at random, at a rate that follows the time of day. Time starts at the quietest hour. */
export function generateJobs(jobsPerDay: number, days: number, seed: number, assumptions: Assumptions): Job[] {
  const { dailyPeak, batchShare, longFileShare, medianSongSeconds } = assumptions;
  const random = seededRandom(seed);
  const normal = (): number => Math.sqrt(exponential(random, 2)) * Math.cos(2 * Math.PI * random());
  const peakGapSeconds = (DAY_SECONDS * (1 + batchShare * (MEAN_BATCH - 1))) / (jobsPerDay * dailyPeak);
  const jobs: Job[] = [];
  for (let arrival = 0; (arrival += exponential(random, peakGapSeconds)) < days * DAY_SECONDS;) {
    const rate = 1 - (dailyPeak - 1) * Math.cos((2 * Math.PI * arrival) / DAY_SECONDS);
    if (random() * dailyPeak > rate) continue;
    // The files of a batch are all ordered alike.
    const order = orderAt(random());
    for (let files = random() < batchShare ? 2 + Math.floor(9 * random()) : 1; files > 0; files--) {
      const audioSeconds =
        random() < longFileShare ? 1200 + 2400 * random() : medianSongSeconds * Math.exp(SONG_SPREAD * normal());
      jobs.push({ arrival, audioSeconds, order });
    }
  }
  return jobs;
}
