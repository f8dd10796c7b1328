import type { Assumptions } from './assumptions.ts';
import { CloudWatch } from './cloudwatch.ts';
import type { Policy } from './policy.ts';
import { Pool, type Worker } from './pool.ts';
import { DAY_SECONDS, exponential, type Job, seededRandom } from './workload.ts';

export interface Run {
  /** Copies of those given, with their times. */
  jobs: Job[];
  spotHours: number;
  onDemandHours: number;
  peakInstances: number;
  peakWorkers: number;
  /** Times that an instance was started while there was none. */
  coldStarts: number;
  interruptedJobs: number;
  /** Of instances, when the run ended. */
  instancesLeft: number;
}

const TICK_SECONDS = 10;
/** After the last job, the run goes on for this long at most, so that the cost of scaling in is counted. */
const WIND_DOWN_SECONDS = 3 * 3600;
/** A policy that never finishes the work is given up on after this. */
const PATIENCE_SECONDS = 60 * DAY_SECONDS;

/** The GPU and the processor work side by side, so the slower sets the pace. The ceiling includes the overhead. */
export const runSeconds = ({ audioSeconds, order }: Job, { gpuSpeed, overheadSeconds }: Assumptions): number =>
  Math.max(overheadSeconds + (audioSeconds * order.work) / gpuSpeed, audioSeconds / order.ceiling);

/** Submissions take turns, as the service's users do, and an interrupted job returns to the front. */
export function simulate(policy: Policy, workload: Job[], seed: number, assumptions: Assumptions): Run {
  return new Simulation(policy, workload, seed, assumptions).run();
}

class Simulation {
  readonly #queueName: string;
  readonly #assumptions: Assumptions;
  readonly #pools: Pool[];
  readonly #cloudWatch: CloudWatch;
  readonly #result: Run;
  /** Two streams, so that every policy meets the same shortages. */
  readonly #shortageRandom: () => number;
  readonly #interruptionRandom: () => number;
  readonly #returned: { job: Job; readyAt: number }[] = [];
  /** The place in `jobs` of each submission's next file. It only grows, and `#started` of them have been taken. */
  readonly #turns: number[] = [];
  #arrived = 0;
  #announced = 0;
  #started = 0;
  #finished = 0;
  #shortageStart = 0;

  constructor(policy: Policy, workload: Job[], seed: number, assumptions: Assumptions) {
    this.#queueName = policy.queueName;
    this.#assumptions = assumptions;
    this.#pools = policy.pools.map((pool) => new Pool(pool, assumptions));
    this.#cloudWatch = new CloudWatch(assumptions.metricDelayMinutes);
    this.#shortageRandom = seededRandom(seed + 1_000);
    this.#interruptionRandom = seededRandom(seed + 2_000);
    this.#planShortage(0);
    const counts = {
      spotHours: 0,
      onDemandHours: 0,
      peakInstances: 0,
      peakWorkers: 0,
      coldStarts: 0,
      interruptedJobs: 0,
      instancesLeft: 0,
    };
    this.#result = { jobs: workload.map((job) => ({ ...job })), ...counts };
  }

  run(): Run {
    const { jobs } = this.#result;
    let end = (jobs.at(-1)?.arrival ?? 0) + PATIENCE_SECONDS;
    for (let now = 0; now < end; now += TICK_SECONDS) {
      for (; (jobs[this.#arrived]?.arrival ?? Infinity) <= now; this.#arrived++) {
        if (jobs[this.#arrived - 1]?.arrival !== jobs[this.#arrived]?.arrival) this.#turns.push(this.#arrived);
      }
      this.#work(now);
      if (now % 60 === 0) this.#minute(now);
      for (const pool of this.#pools) pool.placeWorkers(now);
      if (this.#finished === jobs.length) end = Math.min(end, now + WIND_DOWN_SECONDS);
    }
    return this.#result;
  }

  /** Catches up with `now`. Within a tick, jobs start and end at their exact times. */
  #work(now: number): void {
    for (;;) {
      let first: Worker | undefined;
      for (const { instances } of this.#pools) {
        for (const { worker } of instances) {
          if (!worker || worker.freeAt > now) continue;
          if (worker.job) {
            worker.job.end = worker.freeAt;
            worker.job = undefined;
            this.#finished++;
          }
          if (!worker.isLeaving && (!first || worker.freeAt < first.freeAt)) first = worker;
        }
      }
      const next = first && this.#take(now);
      if (!first || !next) return;
      const start = Math.max(first.freeAt, next.readyAt);
      next.job.start ??= start;
      first.job = next.job;
      first.freeAt = start + runSeconds(next.job, this.#assumptions);
    }
  }

  #take(now: number): { job: Job; readyAt: number } | undefined {
    if ((this.#returned[0]?.readyAt ?? Infinity) <= now) return this.#returned.shift();
    const place = this.#turns[this.#started] ?? NaN;
    const [job, next] = [this.#result.jobs[place], this.#result.jobs[place + 1]];
    if (!job) return undefined;
    this.#started++;
    if (next?.arrival === job.arrival) this.#turns.push(place + 1);
    return { job, readyAt: job.arrival };
  }

  #minute(now: number): void {
    if (now >= this.#shortageStart + 60 * this.#assumptions.spotShortageMinutes) this.#planShortage(now);
    const isShort = now >= this.#shortageStart;
    for (const pool of this.#pools) {
      if (pool.policy.isSpot) this.#interrupt(pool, now, isShort);
      // Instances follow the count of the minute before: ECS acts on an alarm of its own.
      pool.scaleInstances(now, !(pool.policy.isSpot && isShort));
    }
    this.#measure();
    for (const pool of this.#pools) {
      for (const alarm of pool.policy.alarms) pool.setDesired(this.#cloudWatch.decide(alarm) ?? pool.desiredWorkers);
    }
  }

  #planShortage(now: number): void {
    this.#shortageStart = now + exponential(this.#shortageRandom, DAY_SECONDS / this.#assumptions.spotShortagesPerDay);
  }

  #interrupt(pool: Pool, now: number, isShort: boolean): void {
    const { spotInterruptionsPerHour, requeueSeconds } = this.#assumptions;
    pool.instances = pool.instances.filter(({ worker }) => {
      if (!isShort && this.#interruptionRandom() >= spotInterruptionsPerHour / 60) return true;
      if (worker?.job) {
        this.#returned.push({ job: worker.job, readyAt: now + requeueSeconds });
        this.#result.interruptedJobs++;
      }
      return false;
    });
  }

  #measure(): void {
    const result = this.#result;
    const waiting = this.#arrived - this.#started + this.#returned.length;
    const queue = {
      ApproximateNumberOfMessagesVisible: waiting,
      ApproximateNumberOfMessagesNotVisible: this.#arrived - this.#finished - waiting,
      NumberOfMessagesSent: this.#arrived - this.#announced,
    };
    this.#announced = this.#arrived;
    for (const [name, value] of Object.entries(queue)) this.#cloudWatch.record(`${this.#queueName} ${name}`, value);

    let [instanceCount, workerCount] = [0, 0];
    for (const pool of this.#pools) {
      const { groupName, isSpot } = pool.policy;
      this.#cloudWatch.record(`${groupName} GroupDesiredCapacity`, pool.askedInstances);
      this.#cloudWatch.record(`${groupName} GroupInServiceInstances`, pool.instances.length);
      result[isSpot ? 'spotHours' : 'onDemandHours'] += pool.instances.length / 60;
      instanceCount += pool.instances.length;
      workerCount += pool.workerCount;
    }
    if (instanceCount > 0 && result.instancesLeft === 0) result.coldStarts++;
    result.instancesLeft = instanceCount;
    result.peakInstances = Math.max(result.peakInstances, instanceCount);
    result.peakWorkers = Math.max(result.peakWorkers, workerCount);
  }
}
