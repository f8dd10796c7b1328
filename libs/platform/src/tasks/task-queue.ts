import { type ErrorCode, QUEUE_OF_TASK, type QueueName, type TaskKind } from '#domain';
import type { Database, Queryable, Transaction } from '../database/database.ts';
import { executeTogether } from '../database/execute-together.ts';
import { type AttemptOutcome, Prisma } from '../database/generated/client.ts';
import { rowsOf } from '../database/rows-of.ts';
import { addToOutbox, outboxInsert } from '../outbox/outbox.ts';
import { attemptPrefix } from '../storage/object-keys.ts';
import { countMediaCompute } from './allowances.ts';
import { nextTurn } from './task-order.ts';

export interface NewTask {
  /** The id of what it works on, such as a job or an asset. */
  id: string;
  kind: TaskKind;
  userId: string;
  requestId: string;
  /** Where the task's attempts write, if they do. */
  storagePrefix?: string;
}

export interface TaskFailure {
  code: ErrorCode;
  /** Shown to the user. */
  message: string;
  /** Shown to operators. */
  detail?: string;
}

export interface EndedTask {
  id: string;
  kind: TaskKind;
  userId: string;
  attempt: number;
  storagePrefix: string | null;
  /** From the last attempt that yielded its turn. */
  checkpoint: unknown;
}

/** Time for a worker that has lost its lease to notice and stop uploading, before its leftovers are removed. */
const LEFTOVER_GRACE_SECONDS = 120;

/** What attempts that end so have written is not left over. */
export const KEEPS_OUTPUTS: readonly AttemptOutcome[] = ['completed', 'yielded'];

/** Adds a task and its wake-up message. */
export function enqueueTask(transaction: Transaction, task: NewTask): Promise<void> {
  return executeTogether(transaction, taskInserts(task.kind, [task]));
}

/** At most one task for each user, since none sees the turns of the others. */
export function taskInserts(kind: TaskKind, tasks: Omit<NewTask, 'kind'>[]): Prisma.Sql[] {
  const queue = QUEUE_OF_TASK[kind];
  const turn = nextTurn(kind, Prisma.sql`"userId"`, Prisma.sql`"isPaid"`);
  const insert = Prisma.sql`
    INSERT INTO tasks (id, kind, queue, user_id, request_id, storage_prefix, paid, turn, available_at)
    SELECT id, ${kind}::task_kind, ${queue}::queue_name, "userId", "requestId", "storagePrefix", "isPaid", ${turn},
           date_trunc('milliseconds', now())
    FROM ${rowsOf(tasks, { id: 'uuid', userId: 'uuid', requestId: 'text', storagePrefix: 'text' })},
      LATERAL (SELECT bool_or(plan = 'paid') AS "isPaid" FROM users WHERE users.id = "userId") AS owner`;
  return [
    insert,
    outboxInsert(
      'wake',
      tasks.map(({ id }) => ({ queue, taskId: id })),
    ),
  ];
}

/** Ends a task that is waiting or running. A worker on it finds its lease gone. False if it had already ended. */
export async function cancelTask(transaction: Transaction, id: string): Promise<boolean> {
  const [task] = await transaction.$queryRaw<EndedTask[]>`
    UPDATE tasks SET state = 'done', lease_expires_at = NULL WHERE id = ${id}::uuid AND state <> 'done'
    RETURNING id, kind, attempt, checkpoint, user_id AS "userId", storage_prefix AS "storagePrefix"`;
  if (!task) return false;
  await endAttempt(transaction, task, 'cancelled');
  await dropCheckpoint(transaction, task);
  return true;
}

/** If the task has ended, removes what its earlier turns kept for it. */
export async function dropCheckpoint(
  transaction: Transaction,
  { id, checkpoint, storagePrefix }: EndedTask,
): Promise<void> {
  if (checkpoint === null || !storagePrefix) return;
  const turns = await transaction.$queryRaw<{ number: number }[]>`
    WITH ended AS (UPDATE tasks SET checkpoint = NULL WHERE id = ${id}::uuid AND state = 'done' RETURNING id)
    SELECT number FROM task_attempts JOIN ended ON id = task_id WHERE outcome = 'yielded'`;
  const purges = turns.map(({ number }) => ({ prefix: attemptPrefix(storagePrefix, number) }));
  if (purges.length > 0) await transaction.$executeRaw(outboxInsert('purge', purges));
}

/** Closes the task's open attempt, if it has one. What an attempt wrote without completing is removed later. */
export async function endAttempt(
  transaction: Transaction,
  task: EndedTask,
  outcome: AttemptOutcome,
  failure?: TaskFailure,
): Promise<void> {
  const [ended] = await transaction.$queryRaw<{ seconds: number }[]>`
    UPDATE task_attempts
    SET ended_at = now(), outcome = ${outcome}::attempt_outcome, error_code = ${failure?.code ?? null},
        error_detail = ${failure?.detail ?? failure?.message ?? null},
        compute_seconds = GREATEST(0, extract(epoch FROM now() - started_at) - idle_seconds)
    WHERE task_id = ${task.id}::uuid AND number = ${task.attempt} AND outcome IS NULL
    RETURNING compute_seconds AS seconds`;
  if (!ended) return;
  await countMediaCompute(transaction, task, { outcome, errorCode: failure?.code, seconds: ended.seconds });
  if (!KEEPS_OUTPUTS.includes(outcome) && task.storagePrefix) {
    const prefix = attemptPrefix(task.storagePrefix, task.attempt);
    await addToOutbox(transaction, 'purge', { prefix }, LEFTOVER_GRACE_SECONDS);
  }
}

/**
 * Replaces lost messages: if more tasks are ready than SQS holds messages, the difference is sent again for tasks not
 * woken lately. Sending only the difference keeps the queue's depth, which scales the fleet, close to the truth.
 * For the same reason nothing is sent while the outbox is still retrying earlier messages.
 */
export function rewakeTasks(
  database: Database,
  queue: QueueName,
  messagesInQueue: number,
  quietSeconds: number,
): Promise<number> {
  return database.transaction(async (transaction) => {
    const tasks = await transaction.$queryRaw<{ id: string }[]>`
      WITH ready AS (
        SELECT id FROM tasks WHERE state = 'waiting' AND queue = ${queue}::queue_name AND available_at <= now()
      ), quiet AS MATERIALIZED (
        SELECT id FROM tasks
        WHERE state = 'waiting' AND queue = ${queue}::queue_name
          AND woken_at < now() - make_interval(secs => ${quietSeconds})
          AND NOT EXISTS (SELECT FROM outbox WHERE topic = 'wake' AND attempts > 0)
        ORDER BY turn, id
        LIMIT LEAST(500, GREATEST(0, (SELECT count(*) FROM ready) - ${messagesInQueue}))
        FOR NO KEY UPDATE SKIP LOCKED
      )
      UPDATE tasks SET woken_at = now() FROM quiet WHERE tasks.id = quiet.id RETURNING tasks.id`;
    for (const { id } of tasks) await addToOutbox(transaction, 'wake', { queue, taskId: id });
    return tasks.length;
  });
}

export interface QueueBacklog {
  queue: QueueName;
  waiting: number;
  running: number;
  oldestWaitSeconds: number;
}

export function queueBacklogs(database: Queryable): Promise<QueueBacklog[]> {
  return database.$queryRaw<QueueBacklog[]>`
    SELECT names.queue,
           count(*) FILTER (WHERE state = 'waiting')::int AS waiting,
           count(*) FILTER (WHERE state = 'leased')::int AS running,
           COALESCE(extract(epoch FROM now() - min(CASE WHEN checkpoint IS NULL THEN created_at ELSE available_at END)
             FILTER (WHERE state = 'waiting')), 0)::float
             AS "oldestWaitSeconds"
    FROM unnest(enum_range(NULL::queue_name)) AS names (queue)
    LEFT JOIN tasks ON tasks.queue = names.queue AND state IN ('waiting', 'leased')
    GROUP BY names.queue ORDER BY names.queue`;
}
