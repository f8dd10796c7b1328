// Worker time that earns nothing is limited for each user and UTC day. Work that was accepted is never cut short.
import { type ErrorCode, ERRORS, type Plan, StemhouseError, type TaskKind } from '#domain';
import type { PlatformConfig } from '../config/platform-config.ts';
import type { Queryable, Transaction } from '../database/database.ts';
import { type AttemptOutcome, Prisma } from '../database/generated/client.ts';

export interface Allowances {
  mediaSeconds: number;
  mediaLimitSeconds: number;
  checkSeconds: number;
  checkLimitSeconds: number;
  refundedSeconds: number;
  refundedLimitSeconds: number;
  resetsAt: Date;
}

type Used = Pick<Allowances, 'mediaSeconds' | 'checkSeconds' | 'refundedSeconds'>;

interface Holder {
  userId: string;
  plan: Plan;
}

/** Upload checks have an allowance of their own, so that a user who has used this one can still pay for a separation. */
const METERED_KINDS: readonly TaskKind[] = ['mix', 'pack_analysis', 'pack_export', 'export'];

/** A failure with one of these is not its user's to answer for. */
const OUR_FAULTS = (Object.keys(ERRORS) as ErrorCode[]).filter((code) => ERRORS[code][0] >= 500);

const DAY_MS = 86_400_000;

const nextReset = (): Date => new Date((Math.floor(Date.now() / DAY_MS) + 1) * DAY_MS);

const mediaLimitOf = (plan: Plan, config: PlatformConfig): number =>
  plan === 'paid' ? config.PAID_DAILY_MEDIA_SECONDS : config.FREE_DAILY_MEDIA_SECONDS;

const checkLimitOf = (plan: Plan, config: PlatformConfig): number =>
  plan === 'paid' ? config.PAID_DAILY_CHECK_SECONDS : config.FREE_DAILY_CHECK_SECONDS;

export const refundedLimitOf = (plan: Plan, config: PlatformConfig): number =>
  plan === 'paid' ? config.PAID_DAILY_REFUNDED_SECONDS : config.FREE_DAILY_REFUNDED_SECONDS;

const usedToday = (
  column: `${'media' | 'check' | 'refunded'}_seconds`,
  userId: string | Prisma.Sql,
): Prisma.Sql => Prisma.sql`
  COALESCE((SELECT ${Prisma.raw(column)} FROM daily_compute WHERE user_id = ${userId}::uuid AND day = current_date), 0)`;

export const refundedTodaySql = (userId: string | Prisma.Sql): Prisma.Sql => usedToday('refunded_seconds', userId);

export async function readRefundedToday(database: Queryable, userId: string): Promise<number> {
  return (await database.$queryRaw<[{ seconds: number }]>`SELECT ${refundedTodaySql(userId)} AS seconds`)[0].seconds;
}

/** Media time includes what running tasks have used so far. */
export async function readAllowances(
  database: Queryable,
  { userId, plan }: Holder,
  config: PlatformConfig,
): Promise<Allowances> {
  const [used] = await database.$queryRaw<[Used]>`
    SELECT ${refundedTodaySql(userId)} AS "refundedSeconds", ${usedToday('check_seconds', userId)} AS "checkSeconds",
           ${usedToday('media_seconds', userId)} + COALESCE((
             SELECT sum(GREATEST(0, extract(epoch FROM now() - started_at) - idle_seconds))
             FROM tasks JOIN task_attempts ON task_id = id AND number = attempt
             WHERE user_id = ${userId}::uuid AND state = 'leased' AND kind = ANY(${METERED_KINDS}::task_kind[])
           ), 0) AS "mediaSeconds"`;
  return {
    ...used,
    mediaLimitSeconds: mediaLimitOf(plan, config),
    checkLimitSeconds: checkLimitOf(plan, config),
    refundedLimitSeconds: refundedLimitOf(plan, config),
    resetsAt: nextReset(),
  };
}

function usedUp(code: 'media_allowance_used' | 'refund_allowance_used', cause: string): StemhouseError {
  const retryAfterSeconds = Math.ceil((nextReset().getTime() - Date.now()) / 1000);
  return new StemhouseError(code, `${cause} Try again after 00:00 UTC.`, { retryAfterSeconds });
}

const describeTime = (seconds: number): string =>
  seconds < 120 ? `${seconds} s` : `${Math.floor(seconds / 60)} minutes`;

export async function assertMediaAllowance(database: Queryable, holder: Holder, config: PlatformConfig): Promise<void> {
  const { mediaSeconds, mediaLimitSeconds } = await readAllowances(database, holder, config);
  if (mediaSeconds < mediaLimitSeconds) return;
  const limit = describeTime(mediaLimitSeconds);
  const cause = `The ${holder.plan} plan allows ${limit} of work a day on exports, mixes and sample packs, and that is used up.`;
  throw usedUp('media_allowance_used', cause);
}

export async function assertCheckAllowance(database: Queryable, holder: Holder, config: PlatformConfig): Promise<void> {
  const { checkSeconds, checkLimitSeconds } = await readAllowances(database, holder, config);
  if (checkSeconds < checkLimitSeconds) return;
  const cause = `The ${holder.plan} plan allows ${describeTime(checkLimitSeconds)} of work a day on checking uploads, and that is used up.`;
  throw usedUp('media_allowance_used', cause);
}

/** The refusal of a new job, if one is due. */
export function refundAllowanceRefusal(refundedSeconds: number, limitSeconds: number): StemhouseError | undefined {
  if (refundedSeconds < limitSeconds) return undefined;
  const cause = `Jobs that were then refunded have used today's ${describeTime(limitSeconds)} of work. No credits were lost.`;
  return usedUp('refund_allowance_used', cause);
}

export function assertRefundAllowance(refundedSeconds: number, plan: Plan, config: PlatformConfig): void {
  const refusal = refundAllowanceRefusal(refundedSeconds, refundedLimitOf(plan, config));
  if (refusal) throw refusal;
}

/** A user has one row, which starts again from zero on a new day. The caller holds the account lock. */
async function addDailyCompute(
  transaction: Transaction,
  userId: string,
  { mediaSeconds = 0, checkSeconds = 0, refundedSeconds = 0 }: Partial<Used>,
): Promise<void> {
  if (mediaSeconds + checkSeconds + refundedSeconds === 0) return;
  await transaction.$executeRaw`
    INSERT INTO daily_compute AS used (user_id, day, media_seconds, check_seconds, refunded_seconds)
    VALUES (${userId}::uuid, current_date, ${mediaSeconds}, ${checkSeconds}, ${refundedSeconds})
    ON CONFLICT (user_id) DO UPDATE SET
      day = excluded.day,
      media_seconds = excluded.media_seconds + used.media_seconds * (used.day = excluded.day)::int,
      check_seconds = excluded.check_seconds + used.check_seconds * (used.day = excluded.day)::int,
      refunded_seconds = excluded.refunded_seconds + used.refunded_seconds * (used.day = excluded.day)::int`;
}

/** For an attempt that has ended. Work that we gave back, lost with its worker or spoilt is not counted. */
export async function countMediaCompute(
  transaction: Transaction,
  { kind, userId }: { kind: TaskKind; userId: string },
  { outcome, errorCode, seconds }: { outcome: AttemptOutcome; errorCode: ErrorCode | undefined; seconds: number },
): Promise<void> {
  if (outcome === 'handed_back' || outcome === 'lease_expired' || (errorCode && OUR_FAULTS.includes(errorCode))) return;
  if (kind === 'probe') await addDailyCompute(transaction, userId, { checkSeconds: seconds });
  if (METERED_KINDS.includes(kind)) await addDailyCompute(transaction, userId, { mediaSeconds: seconds });
}

/** For a job that has ended unpaid. Counts only the attempts that its user cancelled, or that their file or options failed. */
export async function countRefundedCompute(
  transaction: Transaction,
  job: { id: string; userId: string },
): Promise<void> {
  const { _sum: sum } = await transaction.taskAttempt.aggregate({
    where: { taskId: job.id, OR: [{ outcome: 'cancelled' }, { outcome: 'failed', errorCode: { notIn: OUR_FAULTS } }] },
    _sum: { computeSeconds: true },
  });
  await addDailyCompute(transaction, job.userId, { refundedSeconds: sum.computeSeconds ?? 0 });
}
