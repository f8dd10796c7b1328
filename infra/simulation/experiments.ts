import { ASSUMPTIONS, type Assumptions } from './assumptions.ts';
import type { Policy } from './policy.ts';
import { type Run, simulate } from './simulate.ts';
import { generateJobs } from './workload.ts';

/** Attributes of the environment's `scaling` variable. */
export type ScalingSettings = Record<string, number>;

export interface Outcome extends Omit<Run, 'jobs'> {
  days: number;
  /** Until a worker first starts on the job: the 50th, 95th and 99th percentile. */
  waitSeconds: number[];
  /** Done within five minutes, of all but those at `best`, which can take as long to run. */
  shareOnTime: number;
  gpuCostPerDay: number;
  gpuCostPerAudioMinute: number;
  costPerAudioMinute: number;
  /** Of what the jobs were charged. */
  shareLeft: number;
}

export const EXPECTED_LOADS = [450, 1_800];
const ON_TIME_SECONDS = 300;
const MONTH_DAYS = 30.4;

/** Light loads need many days to meet enough cold starts and shortages. */
const daysFor = (jobsPerDay: number): number => (jobsPerDay <= 2_000 ? 56 : 8);

export function measure(policy: Policy, jobsPerDay: number, seed: number, changes: Partial<Assumptions> = {}): Outcome {
  const assumptions = { ...ASSUMPTIONS, ...changes };
  const days = daysFor(jobsPerDay);
  return summarise(
    simulate(policy, generateJobs(jobsPerDay, days, seed, assumptions), seed, assumptions),
    days,
    assumptions,
  );
}

export function summarise({ jobs, ...run }: Run, days: number, assumptions: Assumptions): Outcome {
  const waits = Float64Array.from(jobs, ({ arrival, start = Infinity }) => start - arrival).sort();
  const audioMinutes = jobs.reduce((sum, { audioSeconds }) => sum + audioSeconds / 60, 0);
  const hurried = jobs.filter(({ order }) => order.quality !== 'best');
  const gpuCost = run.spotHours * assumptions.spotHourPrice + run.onDemandHours * assumptions.onDemandHourPrice;
  const fixedCost = (assumptions.fixedMonthPrice * days) / MONTH_DAYS;
  const cost = gpuCost + fixedCost + audioMinutes * assumptions.transferPricePerAudioMinute;
  const chargedMinutes = jobs.reduce((sum, { audioSeconds, order }) => sum + (order.passes * audioSeconds) / 60, 0);
  return {
    ...run,
    days,
    waitSeconds: [0.5, 0.95, 0.99].map((share) => waits[Math.ceil(share * waits.length) - 1] ?? 0),
    shareOnTime:
      hurried.filter(({ arrival, end = Infinity }) => end - arrival <= ON_TIME_SECONDS).length / hurried.length,
    gpuCostPerDay: gpuCost / days,
    gpuCostPerAudioMinute: gpuCost / audioMinutes,
    costPerAudioMinute: cost / audioMinutes,
    shareLeft: 1 - cost / (chargedMinutes * assumptions.pricePerAudioMinute),
  };
}
