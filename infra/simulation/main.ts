// `npm run simulate` prints the tables of docs/scaling.md. With --choose it searches for the defaults.
import { parseArgs } from 'node:util';
import { examplePlanner } from '../terraform/example-planner.ts';
import { ASSUMPTIONS, withSlowGpu } from './assumptions.ts';
import { choose } from './choose.ts';
import { EXPECTED_LOADS, measure, type Outcome, type ScalingSettings } from './experiments.ts';
import { type Policy, readPolicy } from './policy.ts';
import { heading, percent, row } from './tables.ts';

const LARGE_LOAD = 180_000;
const LARGE_FLEET = { max_workers: 300 };

const { values: flags } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, choose: { type: 'boolean' } },
});
const seed = Number(flags.seed);
if (!Number.isInteger(seed)) throw new Error('--seed takes a whole number.');

const plan = await examplePlanner();
const policyWith = (scaling: ScalingSettings = {}): Policy => readPolicy(plan({ scaling }));
const configured = policyWith();

const count = (number: number): string => Math.round(number).toLocaleString('en');
const duration = (seconds: number): string =>
  seconds === Infinity ? 'never' : seconds < 1_000 ? `${seconds.toFixed(0)} s` : `${(seconds / 3600).toFixed(1)} h`;

function outcomeRow(label: string, outcome: Outcome): void {
  const { days, spotHours, onDemandHours } = outcome;
  row(
    label,
    outcome.waitSeconds.map(duration).join(', '),
    percent(outcome.shareOnTime),
    `${(spotHours / days).toFixed(1)} + ${(onDemandHours / days).toFixed(1)}`,
    outcome.peakInstances,
    (outcome.coldStarts / days).toFixed(1),
    `$${outcome.gpuCostPerAudioMinute.toFixed(4)}`,
    `$${outcome.costPerAudioMinute.toFixed(4)}`,
    percent(outcome.shareLeft),
  );
}

function report(): void {
  console.log('Assumptions, none of them measured:', ASSUMPTIONS);
  const columns = [
    'Wait: p50, p95, p99',
    'On time',
    'GPU hours a day: spot + on-demand',
    'Most GPUs',
    'Cold starts a day',
    'GPU cost a minute',
    'All costs a minute',
    'Left of the price',
  ];
  heading('Jobs a day', ...columns);
  for (const load of [...EXPECTED_LOADS, LARGE_LOAD]) outcomeRow(count(load), measure(configured, load, seed));
  outcomeRow(
    `${count(LARGE_LOAD)}, \`max_workers = ${LARGE_FLEET.max_workers}\``,
    measure(policyWith(LARGE_FLEET), LARGE_LOAD, seed),
  );

  const [load = 0] = EXPECTED_LOADS;
  heading(`At ${load} jobs a day, with`, ...columns);
  outcomeRow('`min_workers = 1`', measure(policyWith({ min_workers: 1 }), load, seed));
  outcomeRow(
    'No on-demand pool',
    measure({ ...configured, pools: configured.pools.filter(({ isSpot }) => isSpot) }, load, seed),
  );
  outcomeRow('A GPU at a quarter of the speed', measure(configured, load, seed, withSlowGpu(ASSUMPTIONS)));
  outcomeRow('An image that takes 6 minutes to pull', measure(configured, load, seed, { imagePullSeconds: 360 }));
  outcomeRow(
    'No spot capacity at all',
    measure(configured, load, seed, { spotShortagesPerDay: 1e6, spotShortageMinutes: Infinity }),
  );

  heading('Jobs a day', 'On time', 'Most workers');
  for (let jobsPerDay = 5_000, share = 1; share >= 0.5 && jobsPerDay < LARGE_LOAD; jobsPerDay += 2_500) {
    const outcome = measure(configured, jobsPerDay, seed);
    share = outcome.shareOnTime;
    row(count(jobsPerDay), percent(share), outcome.peakWorkers);
  }
}

if (!flags.choose) report();
else if (!choose(plan, seed)) process.exitCode = 1;
