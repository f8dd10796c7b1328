// Who is served next. Each lane has a paid line and a free line, and in each line users take turns.
import { type Lane, LANE_OF_TASK, QUEUE_OF_TASK, type TaskKind } from '#domain';
import { batchedLookup } from '../database/batched-lookup.ts';
import type { Database, Transaction } from '../database/database.ts';
import { Prisma } from '../database/generated/client.ts';

/** After this many paid tasks have gone ahead of it, the first of the free line is served. */
export const PAID_IN_A_ROW = 4;

/** Counting stops here, so that a long backlog does not slow down every status request. */
export const LAST_COUNTED_POSITION = 500;

const PAID = Prisma.sql`true`;
const FREE = Prisma.sql`false`;

// Written out rather than bound, so that a prepared statement's plan knows them.
function inLane(lane: Lane): Prisma.Sql {
  const kinds = (Object.keys(LANE_OF_TASK) as TaskKind[]).filter((kind) => LANE_OF_TASK[kind] === lane);
  return Prisma.raw(`queue = '${QUEUE_OF_TASK[kinds[0] ?? 'separation']}' AND kind IN ('${kinds.join("', '")}')`);
}

const waitingIn = (lane: Lane, paid: Prisma.Sql): Prisma.Sql =>
  Prisma.sql`state = 'waiting' AND paid = ${paid} AND ${inLane(lane)}`;

const paidInARow = (lane: Lane): Prisma.Sql => Prisma.sql`(SELECT paid_in_a_row FROM task_lanes WHERE name = ${lane})`;

/** The turn that is first in a line, or null if none waits. */
export const firstWaitingTurn = (kind: TaskKind, paid: Prisma.Sql): Prisma.Sql =>
  Prisma.sql`(SELECT turn FROM tasks WHERE ${waitingIn(LANE_OF_TASK[kind], paid)} ORDER BY turn LIMIT 1)`;

/**
 * The turn after the one being served, or after the user's own last turn, so one user's backlog takes one place in
 * each turn and everyone else goes between.
 */
export function nextTurn(kind: TaskKind, userId: string | Prisma.Sql, paid: Prisma.Sql): Prisma.Sql {
  const inLine = Prisma.sql`paid = ${paid} AND ${inLane(LANE_OF_TASK[kind])}`;
  // Waiting tasks are usually rare, so given a plain test of the state, Postgres would read the whole backlog for it.
  return Prisma.sql`
    1 + GREATEST(
      0,
      COALESCE((SELECT max(turn) FROM tasks WHERE state = 'leased' AND ${inLine}), ${firstWaitingTurn(kind, paid)}),
      (SELECT max(turn) FILTER (WHERE ${inLine}) FROM tasks
       WHERE user_id = ${userId}::uuid AND (user_id, state) < (${userId}::uuid, 'done'))
    )`;
}

export interface TaskChoice {
  /** The first lane that has a task ready gives it. */
  lanes: readonly Lane[];
  paidOnly?: boolean;
  /** Passes over users who have a task of the same kind running. */
  onePerUser?: boolean;
  /** Takes only separations of at most this much audio. */
  longestSeconds?: number;
}

function readyIn(lane: Lane, paid: Prisma.Sql, { onePerUser, longestSeconds }: TaskChoice): Prisma.Sql {
  const idleUser = Prisma.sql`AND user_id NOT IN (SELECT user_id FROM tasks WHERE state = 'leased' AND ${inLane(lane)})`;
  const short = Prisma.sql`AND ${longestSeconds}::float >= (
    SELECT COALESCE(selected_seconds, duration_seconds)
    FROM separation_jobs AS job JOIN media_assets AS asset ON asset.id = asset_id WHERE job.id = tasks.id)`;
  return Prisma.sql`${waitingIn(lane, paid)} AND available_at <= now()
    ${onePerUser ? idleUser : Prisma.empty} ${longestSeconds === undefined ? Prisma.empty : short}`;
}

/** The id of the task whose turn it is, locked. COALESCE stops at the first, so no other row is locked. */
export function nextTaskId(choice: TaskChoice): Prisma.Sql {
  const candidates = choice.lanes.flatMap((lane) => {
    const first = (paid: Prisma.Sql, condition: Prisma.Sql = Prisma.sql`true`): Prisma.Sql => Prisma.sql`(
      SELECT id FROM tasks WHERE ${readyIn(lane, paid, choice)} AND ${condition}
      ORDER BY turn, id LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED)`;
    if (choice.paidOnly) return [first(PAID)];
    return [first(FREE, Prisma.sql`${paidInARow(lane)} >= ${PAID_IN_A_ROW}`), first(PAID), first(FREE)];
  });
  return Prisma.sql`COALESCE(${Prisma.join(candidates)})`;
}

/** Counts a paid task that went ahead of a free one. Claims never wait for each other, so a busy count is left as it is. */
export async function countClaim(
  transaction: Transaction,
  { kind, paid }: { kind: TaskKind; paid: boolean },
): Promise<void> {
  const lane = LANE_OF_TASK[kind];
  await transaction.$executeRaw`
    UPDATE task_lanes SET paid_in_a_row = CASE
      WHEN ${paid} AND EXISTS (SELECT FROM tasks WHERE ${waitingIn(lane, FREE)})
      THEN LEAST(paid_in_a_row + 1, ${PAID_IN_A_ROW}) ELSE 0 END
    WHERE name = (SELECT name FROM task_lanes WHERE name = ${lane} FOR NO KEY UPDATE SKIP LOCKED)`;
}

/** Far cheaper than a claim that finds nothing. `forSeconds` leaves out tasks that an idle worker is about to take. */
export async function hasReadyTask(database: Database, choice: TaskChoice, forSeconds = 0): Promise<boolean> {
  const lines = choice.lanes.flatMap((lane) =>
    (choice.paidOnly ? [PAID] : [PAID, FREE]).map(
      (paid) => Prisma.sql`EXISTS (
        SELECT FROM tasks
        WHERE ${readyIn(lane, paid, choice)} AND available_at <= now() - make_interval(secs => ${forSeconds}))`,
    ),
  );
  const [row] = await database.read<{ found: boolean }>`SELECT ${Prisma.join(lines, ' OR ')} AS found`;
  return row?.found ?? false;
}

/** Looks up a waiting task's place, from 1, in the order in which the two lines will be served. */
export function queuePositionLookup(
  database: Database,
  lane: Lane,
): (id: string) => Promise<{ position: number } | undefined> {
  const line = (paid: Prisma.Sql): Prisma.Sql => Prisma.sql`
    SELECT id, row_number() OVER (ORDER BY turn, id) AS place FROM tasks WHERE ${waitingIn(lane, paid)}
    ORDER BY turn, id LIMIT ${LAST_COUNTED_POSITION}`;
  return batchedLookup(
    (ids) => database.read<{ id: string; position: number }>`
      SELECT * FROM (
        SELECT id, (row_number() OVER (ORDER BY rank))::int AS position FROM (
          SELECT id, place + ${paidInARow(lane)} AS rank FROM (${line(PAID)}) AS paid
          UNION ALL SELECT id, place * ${PAID_IN_A_ROW} + 0.5 FROM (${line(FREE)}) AS free
        ) AS ranked
      ) AS merged WHERE id = ANY(${ids}::uuid[]) AND position <= ${LAST_COUNTED_POSITION}`,
    ({ id }) => id,
  );
}
