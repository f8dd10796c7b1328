import { execFileSync } from 'node:child_process';
import { mkdir } from 'node:fs/promises';
import { Deployment } from '#testing/deployment';
import { type FaultProxy, startFaultProxy } from '#testing/fault-proxy';
import type { Program } from '#testing/programs';

const API_COUNT = 2;
const WORKER_COUNT = 3;

/** Every wait is short, so that a fault has run its course within seconds. */
const SETTINGS = {
  WORKER_LEASE_SECONDS: '4',
  WORKER_TURN_SECONDS: '1',
  WORKER_MEDIA_CONCURRENCY: '1',
  STEMHOUSE_STALL_SECONDS: '8',
  REWAKE_SECONDS: '3',
  WEBHOOK_RETRY_SECONDS: Array(20).fill(1).join(),
  FREE_DAILY_MEDIA_SECONDS: '86400',
  FREE_DAILY_REFUNDED_SECONDS: '86400',
};

export const SCRATCH_DISK_BYTES = 48 * 1024 * 1024;

/** Two APIs and three workers, which reach S3 and SQS through proxies that can be cut. */
export class Fleet {
  readonly deployment: Deployment;
  readonly storageProxy: FaultProxy;
  readonly queueProxy: FaultProxy;
  readonly apis: Program[] = [];
  readonly workers: Program[] = [];
  /** Programs that ended although nothing should have ended them, each with its last lines. */
  readonly crashes: string[] = [];
  /** The workers' scratch folder, if this user was allowed to mount a small disk there. */
  scratchDisk: string | undefined;

  private constructor(deployment: Deployment, storageProxy: FaultProxy, queueProxy: FaultProxy) {
    this.deployment = deployment;
    this.storageProxy = storageProxy;
    this.queueProxy = queueProxy;
  }

  static async start(): Promise<Fleet> {
    const deployment = await Deployment.start({ workerQueues: null, environment: SETTINGS });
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

  apiUrl(index: number): string {
    return `http://127.0.0.1:${String(this.apis[index]?.port)}`;
  }

  /** A replacement listens where the one before it did. */
  async startApi(index: number): Promise<void> {
    const PORT = String(this.apis[index]?.port ?? 0);
    this.apis[index] = await this.deployment.startApi({ ...this.proxied(), PORT });
  }

  async startWorker(index: number): Promise<void> {
    const start = (): Promise<Program> =>
      this.deployment.startWorker({ ...this.proxied(), WORKER_QUEUES: 'separation,media' });
    // On a loaded machine, starting Node can take longer than the short stall limit.
    this.workers[index] = await start().catch((error: unknown) => {
      if (String(error).includes('inference_stalled')) return start();
      throw error;
    });
  }

  /** As ECS would. A worker is right to give up on a full disk, and on nothing else here. */
  async replaceEndedWorkers(): Promise<void> {
    for (const [index, { child, lines }] of this.workers.entries()) {
      if (child.exitCode === null && child.signalCode === null) continue;
      if (!lines.some((line) => /worker_gave_up.*(ENOSPC|disk is full)/.test(line)))
        this.crashes.push(lines.slice(-20).join('\n'));
      await this.startWorker(index);
    }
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
