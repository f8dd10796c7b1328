import * as fc from 'fast-check';
import { ProjectFiles } from '../project-files.ts';
import { examplePlanner } from '../terraform/example-planner.ts';
import { ASSUMPTIONS } from './assumptions.ts';
import { summarise } from './experiments.ts';
import { orderAt, ORDERS } from './orders.ts';
import { readPolicy } from './policy.ts';
import { runSeconds, simulate } from './simulate.ts';
import { DAY_SECONDS, generateJobs } from './workload.ts';

const plan = await examplePlanner();
const policyWith = (scaling = {}) => readPolicy(plan({ scaling }));
const policy = policyWith();

const CALM = { ...ASSUMPTIONS, spotInterruptionsPerHour: 0, spotShortagesPerDay: 0 };
const NO_SPOT = { ...ASSUMPTIONS, spotShortagesPerDay: 1e6, spotShortageMinutes: Infinity };
const orderOf = (quality, stems, format = 'wav') =>
  ORDERS.find((order) => order.quality === quality && order.stems === stems && order.format === format);
const song = (arrival, order = orderOf('balanced', 4)) => ({ arrival, audioSeconds: 200, order });

it('makes the load that was asked for, with its daily peak', () => {
  const jobs = generateJobs(2_000, 20, 1, ASSUMPTIONS);
  const aroundNoon = jobs.filter(({ arrival }) => Math.abs((arrival % DAY_SECONDS) - DAY_SECONDS / 2) < 3600);
  expect(jobs.length / 40_000).toBeCloseTo(1, 1);
  expect((12 * aroundNoon.length) / jobs.length / ASSUMPTIONS.dailyPeak).toBeCloseTo(1, 1);
});

it("takes each order's work and price from the planner, and runs it at the pace of the GPU or of the ceiling", () => {
  expect(ORDERS.reduce((sum, { share }) => sum + share, 0)).toBeCloseTo(1, 9);
  expect([orderAt(0), orderAt(0.999_999)]).toEqual([ORDERS[0], ORDERS.at(-1)]);
  // SCNet's overlap is work that is not charged.
  expect(orderOf('balanced', 4)).toMatchObject({ models: ['scnet'], work: 2, passes: 1 });
  const best = orderOf('best', 2);
  expect(best).toMatchObject({ models: ['mel_band_roformer_kim'], passes: 2 });
  expect(200 / runSeconds(song(0, best), { gpuSpeed: 8 * 4.32, overheadSeconds: 0 })).toBeCloseTo(1.45, 2);
  const mp3 = orderOf('balanced', 4, 'mp3');
  expect(runSeconds(song(0, mp3), { ...ASSUMPTIONS, gpuSpeed: Infinity })).toBe(200 / mp3.ceiling);
});

it('gives the same result for the same seed, and another for another', () => {
  const run = (seed) => simulate(policy, generateJobs(200, 0.5, seed, ASSUMPTIONS), seed, ASSUMPTIONS);
  expect(run(1)).toEqual(run(1));
  expect(run(1)).not.toEqual(run(2));
});

it('finishes every job, submissions in order, within the fleet that it pays for, and returns to zero', () => {
  const scaling = fc.record({
    max_workers: fc.integer({ min: 1, max: 40 }),
    waiting_per_worker: fc.integer({ min: 1, max: 30 }),
    hold_minutes: fc.integer({ min: 1, max: 60 }),
  });
  const stormy = { ...ASSUMPTIONS, spotInterruptionsPerHour: 1, spotShortagesPerDay: 4 };
  const property = fc.property(scaling, fc.integer({ min: 200, max: 8_000 }), fc.nat(1000), (settings, load, seed) => {
    const run = simulate(policyWith(settings), generateJobs(load, 0.4, seed, stormy), seed, stormy);
    const isWhole = (job) => job.start >= job.arrival && job.end >= job.start + runSeconds(job, stormy) - 1e-6;
    expect(run.jobs.every(isWhole)).toBe(true);
    const firsts = run.jobs.filter(({ arrival }, index) => arrival !== run.jobs[index - 1]?.arrival);
    expect(firsts.every(({ start }, index) => index === 0 || start >= firsts[index - 1].start - 10)).toBe(true);
    const workHours = run.jobs.reduce((sum, job) => sum + runSeconds(job, stormy), 0) / 3600;
    expect(run.spotHours + run.onDemandHours).toBeGreaterThan(workHours);
    expect(run.peakWorkers).toBeLessThanOrEqual(2 * settings.max_workers);
    expect(run.instancesLeft).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 8 });
});

it('lets a single song in between the files of a batch', () => {
  const { jobs } = simulate(policyWith({ max_workers: 1 }), [song(600), song(600), song(600), song(601)], 1, CALM);
  expect(jobs.toSorted((first, second) => first.start - second.start)).toEqual([jobs[0], jobs[3], jobs[1], jobs[2]]);
});

it('wakes from zero for one job, after a cold start, and never uses on-demand while spot is granted', () => {
  const { jobs, onDemandHours, coldStarts, peakWorkers } = simulate(policy, [song(600)], 1, CALM);
  const coldStart = 60 * CALM.metricDelayMinutes + CALM.bootSeconds + CALM.imagePullSeconds + CALM.workerStartSeconds;
  expect(jobs[0].start - 600).toBe(coldStart + 60);
  expect({ onDemandHours, coldStarts, peakWorkers }).toEqual({ onDemandHours: 0, coldStarts: 1, peakWorkers: 1 });
});

it('keeps a worker whose message is in flight, although nothing waits', () => {
  const idle = { waiting: 0, sent: 0 };
  const decisions = (running) =>
    policy.pools.find(({ isSpot }) => isSpot).alarms.map(({ workersFor }) => workersFor({ ...idle, running }));
  expect(decisions(3).filter((workers) => workers !== undefined)).toEqual([3]);
  expect(decisions(0).filter((workers) => workers !== undefined)).toEqual([0]);
});

it('has one step for every backlog, up to the limit, in no more steps than AWS allows', () => {
  for (const max_workers of [1, 7, 10, 1000]) {
    const steps = plan({ scaling: { max_workers } }).resources.flatMap(
      ({ values }) => values.step_scaling_policy_configuration ?? [],
    );
    expect(Math.max(...steps.map(({ step_adjustment }) => step_adjustment.length))).toBeLessThanOrEqual(20);
    const { alarms } = policyWith({ max_workers }).pools.find(({ isSpot }) => isSpot);
    for (let running = 1; running < 300; running++) {
      const [workers] = alarms.flatMap(({ workersFor }) => workersFor({ running, waiting: 0, sent: 0 }) ?? []);
      expect(workers >= Math.min(running, max_workers) && workers <= max_workers).toBe(true);
    }
  }
});

it('does the work on on-demand when there is no spot', () => {
  const { jobs, spotHours, instancesLeft } = simulate(policy, [song(600), song(610)], 1, NO_SPOT);
  expect(jobs[1].end).toBeLessThan(600 + 20 * 60);
  expect({ spotHours, instancesLeft }).toEqual({ spotHours: 0, instancesLeft: 0 });
});

it('follows a change to the Terraform files', async () => {
  const changed = new ProjectFiles().changed(
    'infra/modules/services/separation.tf',
    'IF(waiting + sent > 0, 1, 0)',
    'IF(waiting + sent > 0, 3, 0)',
  );
  expect(
    simulate(readPolicy((await examplePlanner(changed))({ scaling: { waiting_per_worker: 8 } })), [song(600)], 1, CALM)
      .peakWorkers,
  ).toBe(3);
});

it('works out waits, the share on time and costs', () => {
  const jobs = [
    { arrival: 0, start: 10, end: 300, audioSeconds: 60, order: orderOf('fast', 4) },
    { arrival: 0, start: 10, end: 900, audioSeconds: 600, order: orderOf('best', 4) },
    { arrival: 0, start: 400, end: 500, audioSeconds: 540, order: orderOf('balanced', 4) },
  ];
  const prices = {
    ...ASSUMPTIONS,
    spotHourPrice: 0.25,
    onDemandHourPrice: 0.5,
    fixedMonthPrice: 30.4,
    transferPricePerAudioMinute: 0.05,
  };
  expect(summarise({ jobs, spotHours: 2, onDemandHours: 1 }, 1, prices)).toMatchObject({
    waitSeconds: [10, 400, 400],
    shareOnTime: 0.5,
    gpuCostPerAudioMinute: 0.05,
    costPerAudioMinute: 0.15,
    shareLeft: expect.closeTo(1 - 3 / (50 * 0.1), 9),
  });
});
