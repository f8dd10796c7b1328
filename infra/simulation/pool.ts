import type { Assumptions } from './assumptions.ts';
import type { PoolPolicy } from './policy.ts';
import type { Job } from './workload.ts';

export interface Worker {
  /** When it has started, or finished its job. */
  freeAt: number;
  job?: Job;
  /** It takes no further job. */
  isLeaving?: boolean;
}

export interface Instance {
  launchedAt: number;
  hasImage: boolean;
  worker?: Worker;
}

/** From zero, ECS starts two instances however many tasks wait. */
const FIRST_INSTANCES = 2;

/** One ECS service, with the capacity provider and Auto Scaling group under it. */
export class Pool {
  readonly policy: PoolPolicy;
  readonly #assumptions: Assumptions;
  instances: Instance[] = [];
  desiredWorkers: number;
  askedInstances = 0;
  #surplusMinutes = 0;
  #lastWithoutSurplus = 0;

  constructor(policy: PoolPolicy, assumptions: Assumptions) {
    this.policy = policy;
    this.#assumptions = assumptions;
    this.desiredWorkers = policy.minWorkers;
  }

  get workerCount(): number {
    return this.instances.reduce((count, { worker }) => count + Number(worker !== undefined), 0);
  }

  setDesired(workers: number): void {
    this.desiredWorkers = Math.min(this.policy.maxWorkers, Math.max(this.policy.minWorkers, workers));
  }

  /** Managed scaling, once a minute. It never removes an instance that has a task. */
  scaleInstances(now: number, isGranted: boolean): void {
    const needed = Math.max(this.desiredWorkers, this.workerCount);
    const isWarm = this.instances.every(({ launchedAt }) => now - launchedAt >= this.policy.warmupSeconds);
    if (needed > this.askedInstances && isWarm) {
      this.askedInstances = Math.min(this.policy.maxInstances, this.askedInstances === 0 ? FIRST_INSTANCES : needed);
    }
    this.#surplusMinutes = needed < this.askedInstances ? this.#surplusMinutes + 1 : 0;
    if (this.#surplusMinutes >= this.#assumptions.instanceIdleMinutes) this.askedInstances = needed;

    let surplus = this.instances.length - this.askedInstances;
    if (surplus > 0) this.instances = this.instances.filter(({ worker }) => worker !== undefined || surplus-- <= 0);
    while (isGranted && this.instances.length < this.askedInstances)
      this.instances.push({ launchedAt: now, hasImage: false });
  }

  /** The service scheduler. A worker with a job is protected. */
  placeWorkers(now: number): void {
    const { bootSeconds, imagePullSeconds, workerStartSeconds, protectionMinutes } = this.#assumptions;
    let missing = this.desiredWorkers - this.workerCount;
    if (missing >= 0) this.#lastWithoutSurplus = now;
    const isOverdue = now - this.#lastWithoutSurplus > 60 * protectionMinutes;
    for (const instance of this.instances) {
      if (instance.worker) instance.worker.isLeaving = isOverdue && missing < 0;
      if (instance.worker?.isLeaving && instance.worker.job) missing++;
      else if (missing > 0 && !instance.worker && now - instance.launchedAt >= bootSeconds) {
        instance.worker = { freeAt: now + workerStartSeconds + (instance.hasImage ? 0 : imagePullSeconds) };
        instance.hasImage = true;
        missing--;
      } else if (missing < 0 && instance.worker && !instance.worker.job) {
        instance.worker = undefined;
        missing++;
      }
    }
  }
}
