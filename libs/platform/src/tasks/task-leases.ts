import { backoffSeconds, LANES_OF_QUEUE, QUEUE_OF_TASK, type QueueName } from '#domain';
import type { PlatformConfig } from '../config/platform-config.ts';
import type { Database, Transaction } from '../database/database.ts';
import { Prisma } from '../database/generated/client.ts';
import { withAccountLock } from '../ledger/ledger.ts';
import { addToOutbox } from '../outbox/outbox.ts';
import { attemptPrefix } from '../storage/object-keys.ts';
import { TASK_LIFECYCLES } from './task-lifecycles.ts';
import { countClaim, firstWaitingTurn, nextTaskId, nextTurn, type TaskChoice } from './task-order.ts';
import { dropCheckpoint, endAttempt, type EndedTask, KEEPS_OUTPUTS, type TaskFailure } from './task-queue.ts';

/** The right to work on a task. It holds while the task is leased and `attempt` is still its latest. */
export interface Lease extends EndedTask {
  paid: boolean;
  requestId: string;
  failures: number;
}

export type RetryPolicy = Pick<PlatformConfig, 'TASK_MAX_ATTEMPTS' | 'TASK_RETRY_SECONDS'>;

const LONGEST_RETRY_SECONDS = 600;
const LONGEST_OUTAGE_RETRY_SECONDS = 60;
/** Workers take no task while storage is down, so an outage costs a task few of these. A fault that only looks like one runs out. */
const MAX_OUTAGE_RETRIES = 30;

const LEASE_COLUMNS = Prisma.sql`
  id, kind, paid, attempt, failures, checkpoint,
  user_id AS "userId", request_id AS "requestId", storage_prefix AS "storagePrefix"`;

const WORKER_LOST: TaskFailure = { code: 'worker_lost', message: 'The worker stopped responding.' };

/** Leases the task whose turn it is, if any is ready. All lease times come from the database's clock. */
export function claimNextTask(
  database: Database,
  {
    queue,
    workerId,
    leaseSeconds,
    ...choice
  }: { queue: QueueName; workerId: string; leaseSeconds: number } & Partial<TaskChoice>,
): Promise<Lease | undefined> {
  return database.transaction(async (transaction) => {
    const [lease] = await transaction.$queryRaw<Lease[]>`
      UPDATE tasks
      SET state = 'leased', attempt = attempt + 1, lease_expires_at = now() + make_interval(secs => ${leaseSeconds})
      WHERE id = (SELECT ${nextTaskId({ lanes: LANES_OF_QUEUE[queue], ...choice })})
      RETURNING ${LEASE_COLUMNS}`;
    if (!lease) return undefined;
    await countClaim(transaction, lease);
    await transaction.taskAttempt.create({ data: { taskId: lease.id, number: lease.attempt, workerId } });
    await TASK_LIFECYCLES[lease.kind].started?.(transaction, lease.id);
    return lease;
  });
}

/** False once the lease is lost, to a cancellation or to expiry. */
export async function renewLease(database: Database, lease: Lease, leaseSeconds: number): Promise<boolean> {
  const renewed = await database.client.$executeRaw`
    UPDATE tasks SET lease_expires_at = now() + make_interval(secs => ${leaseSeconds})
    WHERE id = ${lease.id}::uuid AND attempt = ${lease.attempt} AND state = 'leased'`;
  return renewed === 1;
}

/** Runs `publish` and ends the task in one transaction, or does neither and returns false if the lease is lost. */
export function completeTask(
  database: Database,
  lease: Lease,
  publish: (transaction: Transaction) => Promise<unknown>,
): Promise<boolean> {
  return endLease(database, lease, async (transaction) => {
    await endAttempt(transaction, lease, 'completed');
    await publish(transaction);
  });
}

/** Retries later, or fails the task for good when a retry is pointless or the attempts are used up. */
export function failAttempt(
  database: Database,
  lease: Lease,
  failure: TaskFailure & { retryable: boolean },
  policy: RetryPolicy,
): Promise<boolean> {
  return endLease(database, lease, async (transaction) => {
    await endAttempt(transaction, lease, 'failed', failure);
    if (failure.retryable) await retryOrFail(transaction, lease, failure, policy);
    else await TASK_LIFECYCLES[lease.kind].failed(transaction, lease.id, failure);
  });
}

/** Returns the task to its place in the queue without counting a failure. */
export function handBackTask(database: Database, lease: Lease): Promise<boolean> {
  return endLease(database, lease, async (transaction) => {
    await endAttempt(transaction, lease, 'handed_back');
    await requeue(transaction, lease, lease.failures, 0);
  });
}

/** Puts the task off without counting a failure, because a service that it needs could not be reached. */
export function postponeTask(
  database: Database,
  lease: Lease,
  outage: TaskFailure,
  policy: RetryPolicy,
): Promise<boolean> {
  return endLease(database, lease, async (transaction) => {
    const where = { taskId: lease.id, outcome: 'handed_back', errorCode: outage.code } as const;
    const retries = 1 + (await transaction.taskAttempt.count({ where }));
    await endAttempt(transaction, lease, retries > MAX_OUTAGE_RETRIES ? 'failed' : 'handed_back', outage);
    if (retries > MAX_OUTAGE_RETRIES) return retryOrFail(transaction, lease, outage, policy);
    const delaySeconds = backoffSeconds(retries, policy.TASK_RETRY_SECONDS, LONGEST_OUTAGE_RETRY_SECONDS);
    return requeue(transaction, lease, lease.failures, delaySeconds);
  });
}

/** Sends the task behind those whose turn is next. To its user it stays in progress. */
export function yieldTask(database: Database, lease: Lease, checkpoint: Prisma.InputJsonObject): Promise<boolean> {
  const { id, kind, userId } = lease;
  const paid = Prisma.sql`${lease.paid}::boolean`;
  return endLease(database, lease, async (transaction) => {
    await endAttempt(transaction, lease, 'yielded');
    await transaction.$executeRaw`
      UPDATE tasks SET checkpoint = ${JSON.stringify(checkpoint)}::jsonb,
                       turn = GREATEST(${nextTurn(kind, userId, paid)}, 1 + ${firstWaitingTurn(kind, paid)})
      WHERE id = ${id}::uuid`;
    await makeWaiting(transaction, lease, lease.failures, 0);
  });
}

/** Time that an attempt spends waiting, for an outage to end or for another job, does not count as compute. */
export async function recordIdleTime(database: Database, { id, attempt }: Lease, seconds: number): Promise<void> {
  await database.client.taskAttempt.updateMany({
    where: { taskId: id, number: attempt, outcome: null },
    data: { idleSeconds: { increment: seconds } },
  });
}

/** Takes tasks away from workers that stopped renewing. Returns how many. */
export async function expireLeases(database: Database, policy: RetryPolicy): Promise<number> {
  const leases = await database.client.$queryRaw<Lease[]>`
    SELECT ${LEASE_COLUMNS} FROM tasks WHERE state = 'leased' AND lease_expires_at < now()`;
  let expired = 0;
  for (const lease of leases) {
    const takeAway = async (transaction: Transaction): Promise<void> => {
      await endAttempt(transaction, lease, 'lease_expired', WORKER_LOST);
      await retryOrFail(transaction, lease, WORKER_LOST, policy);
    };
    if (await endLease(database, lease, takeAway, { onlyIfExpired: true })) expired++;
  }
  return expired;
}

/**
 * Removes what an attempt wrote, once its worker has stopped writing. Postgres decides whether the attempt completed:
 * a commit can succeed although the worker never hears of it.
 */
export async function discardUnpublishedOutputs(database: Database, lease: Lease): Promise<void> {
  const { id: taskId, attempt: number, storagePrefix } = lease;
  if (!storagePrefix) return;
  await database.transaction(async (transaction) => {
    const { outcome } = await transaction.taskAttempt.findUniqueOrThrow({
      where: { taskId_number: { taskId, number } },
    });
    if (outcome === null || KEEPS_OUTPUTS.includes(outcome)) return;
    await addToOutbox(transaction, 'purge', { prefix: attemptPrefix(storagePrefix, number) });
  });
}

/** The one gate for ending an attempt: of all who race for it, only the first gets to run `work`. */
function endLease(
  database: Database,
  lease: Lease,
  work: (transaction: Transaction) => Promise<void>,
  { onlyIfExpired = false } = {},
): Promise<boolean> {
  return withAccountLock(database, lease.userId, async (transaction) => {
    const ended = await transaction.$executeRaw`
      UPDATE tasks SET state = 'done', lease_expires_at = NULL
      WHERE id = ${lease.id}::uuid AND attempt = ${lease.attempt} AND state = 'leased'
        AND (lease_expires_at < now() OR NOT ${onlyIfExpired})`;
    if (ended === 0) return false;
    await work(transaction);
    await dropCheckpoint(transaction, lease);
    return true;
  });
}

async function retryOrFail(
  transaction: Transaction,
  lease: Lease,
  failure: TaskFailure,
  policy: RetryPolicy,
): Promise<void> {
  const failures = lease.failures + 1;
  if (failures >= policy.TASK_MAX_ATTEMPTS) {
    await TASK_LIFECYCLES[lease.kind].failed(transaction, lease.id, failure);
  } else {
    const delaySeconds = backoffSeconds(failures, policy.TASK_RETRY_SECONDS, LONGEST_RETRY_SECONDS);
    await requeue(transaction, lease, failures, delaySeconds);
  }
}

async function requeue(transaction: Transaction, lease: Lease, failures: number, delaySeconds: number): Promise<void> {
  await makeWaiting(transaction, lease, failures, delaySeconds);
  await TASK_LIFECYCLES[lease.kind].requeued?.(transaction, lease.id);
}

async function makeWaiting(
  transaction: Transaction,
  lease: Lease,
  failures: number,
  delaySeconds: number,
): Promise<void> {
  await transaction.$executeRaw`
    UPDATE tasks SET state = 'waiting', failures = ${failures}, available_at = due, woken_at = due
    FROM (SELECT date_trunc('milliseconds', now()) + make_interval(secs => ${delaySeconds}) AS due) AS timing
    WHERE id = ${lease.id}::uuid`;
  await addToOutbox(transaction, 'wake', { queue: QUEUE_OF_TASK[lease.kind], taskId: lease.id }, delaySeconds);
}
