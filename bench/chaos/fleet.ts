import { execFileSync } from 'node:child_process';
import { mkdir } from 'node:fs/promises';
import { Deployment } from '#testing/deployment';
import { type FaultProxy, startFaultProxy } from '#testing/fault-proxy';
import type { Program } from '#testing/programs';

const API_COUNT = 2;
const WORKER_COUNT = 3;
const LEASE_SECONDS = 4;

export const SCRATCH_DISK_BYTES = 48 * 1024 * 1024;

/** Two APIs and three workers, which reach S3 and SQS through proxies that can be cut. */
export class Fleet {
  readonly deployment: Deployment;
  readonly storageProxy: FaultProxy;
  readonly queueProxy: FaultProxy;
  readonly apis: Program[] = [];
  readonly workers: Program[] = [];
  /** The workers' scratch folder, if this user was allowed to mount a small disk there. */
  scratchDisk: string | undefined;

  private constructor(deployment: Deployment, storageProxy: FaultProxy, queueProxy: FaultProxy) {
    this.deployment = deployment;
    this.storageProxy = storageProxy;
    this.queueProxy = queueProxy;
  }

  static async start(): Promise<Fleet> {
    const environment = { WORKER_LEASE_SECONDS: String(LEASE_SECONDS), REWAKE_SECONDS: '3' };
    const deployment = await Deployment.start({ workerQueues: null, environment });
    await deployment.programs[0]?.stop();
    const { objectStore, queues } = deployment.infrastructure;
    const fleet = new Fleet(deployment, await startFaultProxy(objectStore.port), await startFaultProxy(queues.port));
    await fleet.mountScratchDisk();
    await Promise.all([
      ...Array.from({ length: API_COUNT }, (_, index) => fleet.startApi(index)),
      ...Array.from({ length: WORKER_COUNT }, (_, index) => fleet.startWorker(index)),
    ]);
    return fleet;
  }

  /** A replacement listens where the one before it did. */
  async startApi(index: number): Promise<void> {
    const PORT = String(this.apis[index]?.port ?? 0);
    this.apis[index] = await this.deployment.startApi({ ...this.proxied(), PORT });
  }

  async startWorker(index: number): Promise<void> {
    this.workers[index] = await this.deployment.startWorker({ ...this.proxied(), WORKER_QUEUES: 'separation,media' });
  }

  async stop(): Promise<void> {
    await Promise.all(this.deployment.programs.map((program) => program.stop()));
    if (this.scratchDisk) execFileSync('umount', ['--lazy', this.scratchDisk]);
    this.storageProxy.stop();
    this.queueProxy.stop();
    await this.deployment.stop();
  }

  private proxied(): NodeJS.ProcessEnv {
    return { S3_ENDPOINT: this.storageProxy.url, SQS_ENDPOINT: this.queueProxy.url };
  }

  private async mountScratchDisk(): Promise<void> {
    const folder = this.deployment.path('scratch');
    await mkdir(folder, { recursive: true });
    try {
      execFileSync('mount', ['-t', 'tmpfs', '-o', `size=${SCRATCH_DISK_BYTES}`, 'tmpfs', folder], { stdio: 'ignore' });
      this.scratchDisk = folder;
    } catch {
      // Mounting needs root. The report says that this fault was left out.
    }
  }
}
