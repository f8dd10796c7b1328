import { globSync, readFileSync } from 'node:fs';
import { appendFile, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Prisma } from '#platform';
import { eventually } from '#testing/eventually';
import type { FaultProxy } from '#testing/fault-proxy';
import { inferencePidOf } from '#testing/processes';
import type { Program } from '#testing/programs';
import { type Fleet, SCRATCH_DISK_BYTES } from './fleet.ts';
import type { Random } from './random.ts';

/** Breaks something, and resolves once it is mended. */
export type Fault = (fleet: Fleet, random: Random) => Promise<unknown>;

const OUTAGE_MS = 2_500;

interface BusyWorker {
  index: number;
  worker: Program;
  attempt: { taskId: string; number: number };
}

/** A fault that hits an idle worker proves little, so it waits for one that has just taken a job. */
function busyWorker({ deployment, workers }: Fleet): Promise<BusyWorker> {
  return eventually(async () => {
    const { taskId, number, workerId } = await deployment.database.client.taskAttempt.findFirstOrThrow({
      where: { outcome: null, task: { kind: 'separation', state: 'leased' } },
      orderBy: { startedAt: 'desc' },
    });
    const index = workers.findIndex(({ child }) => workerId.includes(`-${String(child.pid)}-`));
    const worker = workers[index];
    if (!worker) throw new Error('No worker is busy.');
    return { index, worker, attempt: { taskId, number } };
  });
}

function replaceBusyWorker(signal: NodeJS.Signals): Fault {
  return async (fleet) => {
    const { index, worker } = await busyWorker(fleet);
    await worker.stop(signal);
    await fleet.startWorker(index);
  };
}

async function cutOff(proxy: FaultProxy, milliseconds = OUTAGE_MS): Promise<void> {
  proxy.setDown(true);
  await sleep(milliseconds);
  proxy.setDown(false);
}

/** Takes waiting messages off the queue, and puts back this many copies of each. */
function replaceMessages(copies: number): Fault {
  return ({ deployment }) =>
    eventually(async () => {
      const queue = deployment.queues.named('separation');
      const messages = await queue.receive({ limit: 10, waitSeconds: 1, visibilitySeconds: 30 });
      if (messages.length === 0) throw new Error('No message is waiting.');
      await queue.send(messages.flatMap(({ body }) => Array<string>(copies).fill(body)));
      await Promise.all(messages.map((message) => queue.delete(message)));
    });
}

function signalInference(fleet: Fleet, signal: NodeJS.Signals): Promise<{ worker: Program; pid: number }> {
  return eventually(async () => {
    const { worker } = await busyWorker(fleet);
    const pid = inferencePidOf(worker.child.pid);
    if (pid === undefined) throw new Error('The worker has no inference process yet.');
    process.kill(pid, signal);
    return { worker, pid };
  });
}

export const LONG_OUTAGE = 'long S3 outage';

/** Longer than all of a task's attempts and the waits between them. */
export function longOutage(seconds: number): Fault {
  return async (fleet) => {
    await busyWorker(fleet);
    await cutOff(fleet.storageProxy, seconds * 1000);
  };
}

export const FULL_DISK = 'full scratch disk';

export const FAULTS: Record<string, Fault> = {
  async 'API killed'(fleet, random) {
    const index = random.below(fleet.apis.length);
    await fleet.apis[index]?.stop('SIGKILL');
    await fleet.startApi(index);
  },
  'worker killed': replaceBusyWorker('SIGKILL'),
  'worker sent SIGTERM': replaceBusyWorker('SIGTERM'),
  'inference process killed': (fleet) => signalInference(fleet, 'SIGKILL'),
  async 'inference process frozen'(fleet) {
    const { worker, pid } = await signalInference(fleet, 'SIGSTOP');
    await eventually(() => {
      if (inferencePidOf(worker.child.pid) === pid) throw new Error('The frozen inference process is never ended.');
    });
  },
  async 'worker paused past its lease'(fleet) {
    const { worker, attempt } = await busyWorker(fleet);
    worker.child.kill('SIGSTOP');
    const where = { ...attempt, outcome: { not: null } };
    await eventually(() => fleet.deployment.database.client.taskAttempt.findFirstOrThrow({ where }));
    await sleep(OUTAGE_MS);
    worker.child.kill('SIGCONT');
  },
  async 'Postgres crashed and restarted'({ deployment }) {
    const [pidFile = ''] = globSync(deployment.path('postgres/*/postmaster.pid'));
    // SIGQUIT skips the shutdown checkpoint, so the next start has to recover from the log.
    process.kill(Number.parseInt(readFileSync(pidFile, 'utf8')), 'SIGQUIT');
    await sleep(OUTAGE_MS);
    await eventually(() => deployment.database.ping());
  },
  'S3 outage': ({ storageProxy }) => cutOff(storageProxy),
  'SQS outage': ({ queueProxy }) => cutOff(queueProxy),
  'messages duplicated': replaceMessages(3),
  'messages dropped': replaceMessages(0),
  async [FULL_DISK]({ deployment, scratchDisk = '' }) {
    const filler = join(scratchDisk, 'filler');
    const where = {
      endedAt: { gt: new Date() },
      outcome: 'failed',
      OR: [{ errorCode: 'encode_failed' }, { errorDetail: { contains: 'ENOSPC' } }],
    } satisfies Prisma.TaskAttemptWhereInput;
    // Jobs that end give space back, so the disk is kept full until an attempt has run into it.
    await eventually(async () => {
      await appendFile(filler, Buffer.alloc(SCRATCH_DISK_BYTES)).catch(() => undefined);
      await deployment.database.client.taskAttempt.findFirstOrThrow({ where });
    });
    await rm(filler);
  },
};
