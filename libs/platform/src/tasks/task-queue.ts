import { type ErrorCode, QUEUE_OF_TASK, type QueueName, type TaskKind } from '#domain';
import { batchedLookup } from '../database/batched-lookup.ts';
import type { Database, Queryable, Transaction } from '../database/database.ts';
import { executeTogether } from '../database/execute-together.ts';
import { type AttemptOutcome, Prisma } from '../database/generated/client.ts';
import { addToOutbox, outboxInsert } from '../outbox/outbox.ts';
import { attemptPrefix } from '../storage/object-keys.ts';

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
  attempt: number;
  storagePrefix: string | null;
}

/** Time for a worker that has lost its lease to notice and stop uploading, before its leftovers are removed. */
const LEFTOVER_GRACE_SECONDS = 120;

/**
 * Adds a task and its wake-up message. The task joins the turn after the one being served, or after the user's own
 * last turn, so one user's backlog takes one place in each turn and everyone else goes between.
 */
export function enqueueTask(transaction: Transaction, task: NewTask): Promise<void> {
  return executeTogether(transaction, taskInserts(task));
}

export function taskInserts(task: NewTask): Prisma.Sql[] {
  const queue = QUEUE_OF_TASK[task.kind];
  // Waiting tasks are usually rare, so given a plain test of the state, Postgres would read the whole backlog for it.
  const insert = Prisma.sql`
    INSERT INTO tasks (id, kind, queue, user_id, request_id, storage_prefix, turn, available_at)
    VALUES (
      ${task.id}::uuid, ${task.kind}::task_kind, ${queue}::queue_name, ${task.userId}::uuid, ${task.requestId},
      ${task.storagePrefix ?? null},
      1 + GREATEST(
        0,
        COALESCE(
          (SELECT max(turn) FROM tasks WHERE state = 'leased' AND queue = ${queue}::queue_name),
          (SELECT turn FROM tasks WHERE state = 'waiting' AND queue = ${queue}::queue_name ORDER BY turn LIMIT 1)
        ),
        (SELECT max(turn) FILTER (WHERE queue = ${queue}::queue_name) FROM tasks
         WHERE user_id = ${task.userId}::uuid AND (user_id, state) < (${task.userId}::uuid, 'done'))
      ),
      date_trunc('milliseconds', now())
    )`;
  return [insert, outboxInsert('wake', { queue, taskId: task.id })];
}

/** Ends a task that is waiting or running. A worker on it finds its lease gone. False if it had already ended. */
export async function cancelTask(transaction: Transaction, id: string): Promise<boolean> {
  const [task] = await transaction.$queryRaw<EndedTask[]>`
    UPDATE tasks SET state = 'done', lease_expires_at = NULL WHERE id = ${id}::uuid AND state <> 'done'
    RETURNING id, attempt, storage_prefix AS "storagePrefix"`;
  if (task) await endAttempt(transaction, task, 'cancelled');
  return task !== undefined;
}

/** Closes the task's open attempt, if it has one. What an attempt wrote without completing is removed later. */
export async function endAttempt(
  transaction: Transaction,
  task: EndedTask,
  outcome: AttemptOutcome,
  failure?: TaskFailure,
): Promise<void> {
  const ended = await transaction.$executeRaw`
    UPDATE task_attempts
    SET ended_at = now(), outcome = ${outcome}::attempt_outcome, error_code = ${failure?.code ?? null},
        error_detail = ${failure?.detail ?? failure?.message ?? null}
    WHERE task_id = ${task.id}::uuid AND number = ${task.attempt} AND outcome IS NULL`;
  if (ended > 0 && outcome !== 'completed' && task.storagePrefix) {
    const prefix = attemptPrefix(task.storagePrefix, task.attempt);
    await addToOutbox(transaction, 'purge', { prefix }, LEFTOVER_GRACE_SECONDS);
  }
}

/** Counting stops here, so that a long backlog does not slow down every status request. */
export const LAST_COUNTED_POSITION = 500;

/** Looks up a waiting task's place in the queue, from 1. */
export function queuePositionLookup(
  database: Database,
  queue: QueueName,
): (id: string) => Promise<{ position: number } | undefined> {
  return batchedLookup(
    (ids) => database.read<{ id: string; position: number }>`
      SELECT * FROM (
        SELECT id, (row_number() OVER (ORDER BY turn, id))::int AS position
        FROM tasks WHERE state = 'waiting' AND queue = ${queue}::queue_name
        ORDER BY turn, id LIMIT ${LAST_COUNTED_POSITION}
      ) AS line WHERE id = ANY(${ids}::uuid[])`,
    ({ id }) => id,
  );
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
           COALESCE(extract(epoch FROM now() - min(created_at) FILTER (WHERE state = 'waiting')), 0)::float
             AS "oldestWaitSeconds"
    FROM unnest(enum_range(NULL::queue_name)) AS names (queue)
    LEFT JOIN tasks ON tasks.queue = names.queue AND state IN ('waiting', 'leased')
    GROUP BY names.queue ORDER BY names.queue`;
}
