// `npm run simulate -- --choose`: the instance types, the policy and the prices that the assumptions call for.
import { isDeepStrictEqual } from 'node:util';
import type { Plan } from '../terraform/plan.ts';
import type { ValueMap } from '../terraform/syntax.ts';
import { ASSUMPTIONS, type Assumptions, INSTANCE_TYPES, withSlowGpu } from './assumptions.ts';
import { EXPECTED_LOADS, measure, type Outcome, type ScalingSettings } from './experiments.ts';
import { type Order, ORDERS } from './orders.ts';
import { readPolicy } from './policy.ts';
import { runSeconds } from './simulate.ts';
import { heading, percent, row } from './tables.ts';

type Planner = (changes?: ValueMap) => Plan;

const TARGET_ON_TIME = 0.99;
/** The GPU's speed is a guess, so the choice must also cope with one that is far off. */
const SLOW_TARGET_ON_TIME = 0.9;
/** What each order must leave of its price, even on demand, on a slow GPU and from the cheapest pack. */
const TARGET_MARGIN = 0.5;

/** With one type alone, spot would run short far more often than is assumed. */
const FEWEST_TYPES = 2;

const POLICIES: ScalingSettings[] = [1, 2, 4, 8].flatMap((waiting_per_worker) =>
  [30, 45, 60].flatMap((hold_minutes) =>
    [2, 5].map((fallback_after_minutes) => ({ waiting_per_worker, hold_minutes, fallback_after_minutes })),
  ),
);

interface Trial {
  type: string;
  scaling: ScalingSettings;
  /** At each expected load, then at each with a slow GPU, as far as the first that misses its target. */
  outcomes: Outcome[];
  isGood: boolean;
}

function tryPolicy(plan: Planner, scaling: ScalingSettings, type: keyof typeof INSTANCE_TYPES, seed: number): Trial {
  const policy = readPolicy(plan({ scaling }));
  const assumptions = { ...ASSUMPTIONS, ...INSTANCE_TYPES[type] };
  const outcomes: Outcome[] = [];
  const meets = (target: number, conditions: Assumptions): boolean =>
    EXPECTED_LOADS.every((load) => {
      const outcome = measure(policy, load, seed, conditions);
      outcomes.push(outcome);
      // One seed's share is not good to more than the tenth of a percent that is printed.
      return Number(outcome.shareOnTime.toFixed(3)) >= target;
    });
  const isGood = meets(TARGET_ON_TIME, assumptions) && meets(SLOW_TARGET_ON_TIME, withSlowGpu(assumptions));
  return { type, scaling, outcomes, isGood };
}

const costOf = (trials: Trial[]): number =>
  trials
    .flatMap(({ outcomes }) => outcomes.slice(0, EXPECTED_LOADS.length))
    .reduce((sum, { gpuCostPerDay }) => sum + gpuCostPerDay, 0);

function chooseFleet(plan: Planner, seed: number): boolean {
  const types = Object.keys(INSTANCE_TYPES) as (keyof typeof INSTANCE_TYPES)[];
  console.log(`On time and GPU cost a day at ${String(EXPECTED_LOADS[0])} jobs a day. A star meets every target.`);
  heading('waiting_per_worker', 'hold_minutes', 'fallback_after_minutes', ...types);
  // Spot may grant any type in the list, so each must meet the targets under the one policy.
  const fleets = POLICIES.map((scaling) => {
    const trials = types.map((type) => tryPolicy(plan, scaling, type, seed));
    const cells = trials.flatMap(({ outcomes, isGood }) =>
      outcomes
        .slice(0, 1)
        .map(
          ({ shareOnTime, gpuCostPerDay }) =>
            `${percent(shareOnTime)}, $${gpuCostPerDay.toFixed(0)}${isGood ? ' *' : ''}`,
        ),
    );
    row(...Object.values(scaling), ...cells);
    const good = trials.filter(({ isGood }) => isGood).sort((first, second) => costOf([first]) - costOf([second]));
    return {
      settings: { scaling, gpu_instance_types: good.map(({ type }) => type) },
      cost: costOf(good.slice(0, FEWEST_TYPES)),
    };
  });
  const [best] = fleets
    .filter(({ settings }) => settings.gpu_instance_types.length >= FEWEST_TYPES)
    .sort((first, second) => first.cost - second.cost);
  const isDefault = best !== undefined && isDeepStrictEqual(plan(best.settings), plan());
  console.log('\nThe cheapest that meets the targets:', best?.settings ?? 'none');
  console.log(`Terraform's defaults ${isDefault ? 'are' : 'are not'} these.`);
  return isDefault;
}

/** Of a minute of an ordinary song, for the time that a worker is busy with it, and for its stems. */
function costPerMinute(order: Order, assumptions: Assumptions, hourPrice: number): number {
  const audioSeconds = assumptions.medianSongSeconds;
  const busyShare = runSeconds({ arrival: 0, audioSeconds, order }, assumptions) / audioSeconds;
  return (busyShare * hourPrice) / 60 + assumptions.transferPricePerAudioMinute;
}

function checkPrices(): boolean {
  const { spotHourPrice, onDemandHourPrice, lowestPricePerAudioMinute, medianSongSeconds } = ASSUMPTIONS;
  heading('Order', 'Models', 'GPU work', 'A song takes', 'Cost a minute', 'At worst', 'Least multiple', 'Charged');
  const verdicts = ORDERS.filter(({ format }) => format === 'wav').map((order) => {
    const worst = costPerMinute(order, withSlowGpu(ASSUMPTIONS), onDemandHourPrice);
    const leastMultiple = Math.ceil(worst / (1 - TARGET_MARGIN) / lowestPricePerAudioMinute);
    row(
      `\`${order.quality}\`, ${order.stems} stems`,
      order.models.join(', '),
      order.work.toFixed(1),
      `${runSeconds({ arrival: 0, audioSeconds: medianSongSeconds, order }, ASSUMPTIONS).toFixed(0)} s`,
      `$${costPerMinute(order, ASSUMPTIONS, spotHourPrice).toFixed(4)}`,
      `$${worst.toFixed(4)}`,
      leastMultiple,
      order.passes,
    );
    return order.passes >= leastMultiple;
  });
  const isEnough = verdicts.every(Boolean);
  console.log(`\n${isEnough ? 'Every' : 'Not every'} order is charged at least its least multiple.`);
  return isEnough;
}

/** Whether the project's defaults are what the simulation chooses. */
export function choose(plan: Planner, seed: number): boolean {
  return [chooseFleet(plan, seed), checkPrices()].every(Boolean);
}
