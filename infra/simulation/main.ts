// `npm run simulate` prints the tables of docs/scaling.md. With --choose it searches for the policy's defaults.
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { examplePlanner } from '../terraform/example-planner.ts';
import { ASSUMPTIONS } from './assumptions.ts';
import { measure, type Outcome, type ScalingSettings } from './experiments.ts';
import { type Policy, readPolicy } from './policy.ts';

const EXPECTED_LOADS = [450, 1_800];
const LARGE_LOAD = 180_000;
const LARGE_FLEET = { max_workers: 128 };
const TARGET_ON_TIME = 0.99;
/** The GPU's speed is a guess, so the policy must also cope with one that is far off. */
const SLOW_GPU = { gpuSpeed: ASSUMPTIONS.gpuSpeed / 4 };
const SLOW_TARGET_ON_TIME = 0.9;

const { values: flags } = parseArgs({
  options: { seed: { type: 'string', default: '1' }, choose: { type: 'boolean' } },
});
const seed = Number(flags.seed);
if (!Number.isInteger(seed)) throw new Error('--seed takes a whole number.');

const plan = await examplePlanner();
const policyWith = (scaling: ScalingSettings = {}): Policy => readPolicy(plan({ scaling }));
const configured = policyWith();

const row = (...cells: (string | number)[]): void => console.log(`| ${cells.join(' | ')} |`);
const percent = (share: number): string => `${(100 * share).toFixed(1)}%`;
const count = (number: number): string => Math.round(number).toLocaleString('en');
const duration = (seconds: number): string =>
  seconds < 1_000 ? `${seconds.toFixed(0)} s` : `${(seconds / 3600).toFixed(1)} h`;

function heading(...titles: string[]): void {
  console.log();
  row(...titles);
  console.log(`|${'---|'.repeat(titles.length)}`);
}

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
    percent(1 - outcome.costPerAudioMinute / ASSUMPTIONS.pricePerAudioMinute),
  );
}

function report(): void {
  console.log('Assumptions, none of them measured:', ASSUMPTIONS);
  const columns = [
    'Wait: p50, p95, p99',
    'Done in 5 min',
    'GPU hours a day: spot + on-demand',
    'Most GPUs',
    'Cold starts a day',
    'GPU cost a minute',
    'All costs a minute',
    'Left of $0.10',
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
  outcomeRow('A GPU at a quarter of the speed', measure(configured, load, seed, SLOW_GPU));
  outcomeRow('An image that takes 6 minutes to pull', measure(configured, load, seed, { imagePullSeconds: 360 }));
  outcomeRow(
    'No spot capacity at all',
    measure(configured, load, seed, { spotShortagesPerDay: 1e6, spotShortageMinutes: Infinity }),
  );

  heading('Jobs a day', 'Done in 5 min', 'Most workers');
  for (let jobsPerDay = 10_000, share = 1; share >= 0.5 && jobsPerDay < LARGE_LOAD; jobsPerDay += 2_500) {
    const outcome = measure(configured, jobsPerDay, seed);
    share = outcome.shareOnTime;
    row(count(jobsPerDay), percent(share), outcome.peakWorkers);
  }
}

/** The cheapest policy that scales to zero and meets the targets at both expected loads. */
function choose(): void {
  const candidates = [2, 4, 8, 16].flatMap((waiting_per_worker) =>
    [15, 30, 45, 60].flatMap((hold_minutes) =>
      [2, 5].map((fallback_after_minutes) => ({ waiting_per_worker, hold_minutes, fallback_after_minutes })),
    ),
  );
  heading(
    'waiting_per_worker',
    'hold_minutes',
    'fallback_after_minutes',
    'Done in 5 min',
    'With a slow GPU',
    'GPU cost a day',
  );
  const results = candidates.map((scaling) => {
    const policy = policyWith(scaling);
    const outcomes = EXPECTED_LOADS.map((load) => measure(policy, load, seed));
    const slowShares = EXPECTED_LOADS.map((load) => measure(policy, load, seed, SLOW_GPU).shareOnTime);
    const [shares, costs] = [
      outcomes.map(({ shareOnTime }) => shareOnTime),
      outcomes.map(({ gpuCostPerDay }) => gpuCostPerDay),
    ];
    row(
      ...Object.values(scaling),
      shares.map(percent).join(', '),
      slowShares.map(percent).join(', '),
      costs.map((cost) => `$${cost.toFixed(2)}`).join(', '),
    );
    const isGood = Math.min(...shares) >= TARGET_ON_TIME && Math.min(...slowShares) >= SLOW_TARGET_ON_TIME;
    return { scaling, isGood, cost: costs.reduce((sum, cost) => sum + cost) };
  });
  const [best] = results.filter(({ isGood }) => isGood).sort((first, second) => first.cost - second.cost);
  const isDefault = best !== undefined && isDeepStrictEqual(plan({ scaling: best.scaling }), plan());
  console.log('\nThe cheapest that meets the targets:', best?.scaling ?? 'none');
  console.log(`Terraform's defaults ${isDefault ? 'are' : 'are not'} these.`);
  if (!isDefault) process.exitCode = 1;
}

if (flags.choose) choose();
else report();
