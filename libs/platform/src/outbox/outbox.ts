import { z } from 'zod';
import { backoffSeconds, QUEUE_NAMES } from '#domain';
import type { Database, Queryable, Transaction } from '../database/database.ts';
import { type OutboxTopic, Prisma } from '../database/generated/client.ts';

const PAYLOAD_SCHEMAS = {
  wake: z.object({ queue: z.enum(QUEUE_NAMES), taskId: z.uuid() }),
  // A prefix names one folder at least, so that no mistake can empty the bucket.
  purge: z.object({ prefix: z.string().regex(/^[a-z]+\/[^/]+\/([^/]+\/)*$/) }),
} satisfies Record<OutboxTopic, z.ZodType>;

export type OutboxPayload<Topic extends OutboxTopic> = z.infer<(typeof PAYLOAD_SCHEMAS)[Topic]>;

const FIRST_RETRY_SECONDS = 2;
const LONGEST_RETRY_SECONDS = 60;
/** How long rows stay hidden from other replicas while one delivers them. */
const DELIVERY_SECONDS = 30;
/** A condition that spares its statement the wait for the disk. If a crash undoes the statement, a row is delivered twice. */
const NOT_DURABLE = Prisma.sql`set_config('synchronous_commit', 'off', true) = 'off'`;

export async function addToOutbox<Topic extends OutboxTopic>(
  transaction: Transaction,
  topic: Topic,
  payload: OutboxPayload<Topic>,
  delaySeconds = 0,
): Promise<void> {
  await transaction.$executeRaw(outboxInsert(topic, [payload], delaySeconds));
}

export function outboxInsert<Topic extends OutboxTopic>(
  topic: Topic,
  payloads: OutboxPayload<Topic>[],
  delaySeconds = 0,
): Prisma.Sql {
  const json = JSON.stringify(payloads.map((payload) => PAYLOAD_SCHEMAS[topic].parse(payload)));
  // The column would round up, and a row due half a millisecond from now would miss the relay's nudge.
  return Prisma.sql`
    INSERT INTO outbox (topic, payload, available_at)
    SELECT ${topic}::outbox_topic, payload, date_trunc('milliseconds', now()) + make_interval(secs => ${delaySeconds})
    FROM jsonb_array_elements(${json}::jsonb) AS payload`;
}

interface OutboxRow {
  id: bigint;
  payload: unknown;
  attempts: number;
}

/**
 * Delivers one batch of due rows, at least once each, and returns its size. If `deliver` throws, the batch is put off
 * and the error passed on. No transaction is open while the outside service is called.
 */
export async function relayOutbox<Topic extends OutboxTopic>(
  database: Database,
  topic: Topic,
  batchSize: number,
  deliver: (payloads: OutboxPayload<Topic>[]) => Promise<void>,
): Promise<number> {
  const rows = await takeDueRows(database.client, topic, batchSize);
  if (rows.length === 0) return 0;
  const ids = rows.map(({ id }) => id);
  try {
    await deliver(rows.map(({ payload }) => PAYLOAD_SCHEMAS[topic].parse(payload) as OutboxPayload<Topic>));
  } catch (error) {
    const attempts = Math.min(...rows.map((row) => row.attempts));
    const delaySeconds = backoffSeconds(attempts, FIRST_RETRY_SECONDS, LONGEST_RETRY_SECONDS);
    await database.client.$executeRaw`
      UPDATE outbox SET available_at = now() + make_interval(secs => ${delaySeconds}) WHERE id = ANY(${ids}::bigint[])`;
    throw error;
  }
  await database.client.$executeRaw`DELETE FROM outbox WHERE id = ANY(${ids}::bigint[]) AND ${NOT_DURABLE}`;
  return rows.length;
}

function takeDueRows(database: Queryable, topic: OutboxTopic, limit: number): Promise<OutboxRow[]> {
  return database.$queryRaw<OutboxRow[]>`
    WITH due AS MATERIALIZED (
      SELECT id FROM outbox WHERE topic = ${topic}::outbox_topic AND available_at <= now()
      ORDER BY available_at LIMIT ${limit} FOR UPDATE SKIP LOCKED
    )
    UPDATE outbox SET attempts = attempts + 1, available_at = now() + make_interval(secs => ${DELIVERY_SECONDS})
    FROM due WHERE outbox.id = due.id AND ${NOT_DURABLE}
    RETURNING outbox.id, payload, attempts`;
}
