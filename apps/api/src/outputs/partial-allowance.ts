// A job that does not complete is refunded in full, so what is heard of it first is given away. These rules keep that
// from adding up to a song.
import { UNFINISHED_STATUSES } from '#domain';
import {
  type Database,
  PARTIAL_SHARE,
  type PartialState,
  type Queryable,
  secondsInPreview,
  type Snapshot,
  withAccountLock,
} from '#platform';
import type { JobRecord } from '../jobs/job-records.ts';

interface Standing extends PartialState {
  heardSeconds: number;
  /** Of the user's other jobs that are running or were refunded. */
  heardTodaySeconds: number;
  /** Of such jobs on other stretches of the same file. */
  heardOfFileSeconds: number;
}

export interface Hearing extends Omit<PartialState, 'snapshots'> {
  snapshot: Snapshot | undefined;
  limitSeconds: number;
}

async function readStanding(database: Queryable, jobId: string): Promise<Standing | undefined> {
  const [standing] = await database.$queryRaw<Standing[]>`
    SELECT COALESCE(stems, '{}') AS stems, COALESCE(peaks, '{}') AS peaks, COALESCE(snapshots, '[]') AS snapshots,
           COALESCE(heard_seconds, 0) AS "heardSeconds",
           (SELECT COALESCE(sum(heard_seconds), 0) FROM partial_previews
            WHERE user_id = job.user_id AND job_id <> job.id AND heard_at >= current_date) AS "heardTodaySeconds",
           (SELECT COALESCE(sum(seconds), 0) FROM (
              SELECT max(heard_seconds) AS seconds, COALESCE((options ->> 'start_seconds')::float, 0) AS start
              FROM separation_jobs JOIN partial_previews ON job_id = id WHERE asset_id = job.asset_id GROUP BY start
            ) AS stretches WHERE start <> COALESCE((job.options ->> 'start_seconds')::float, 0)) AS "heardOfFileSeconds"
    FROM separation_jobs job LEFT JOIN partial_previews ON job_id = job.id
    WHERE job.id = ${jobId}::uuid AND status = ANY(${UNFINISHED_STATUSES}::job_status[])`;
  return standing;
}

function hearingOf(standing: Standing, job: JobRecord, dailySeconds: number): Hearing {
  const { stems, peaks, snapshots, heardSeconds, heardTodaySeconds, heardOfFileSeconds } = standing;
  const jobSeconds = durationOf(job);
  const fileSeconds = Math.max(jobSeconds, job.asset.durationSeconds ?? 0);
  const allowedSeconds = Math.min(
    jobSeconds * PARTIAL_SHARE,
    fileSeconds * PARTIAL_SHARE - heardOfFileSeconds,
    dailySeconds - heardTodaySeconds,
  );
  const limitSeconds = Math.max(heardSeconds, allowedSeconds);
  const snapshot = snapshots.findLast(({ sizeBytes }) => secondsInPreview(sizeBytes) <= limitSeconds);
  return { stems, peaks, snapshot, limitSeconds };
}

export const durationOf = (job: JobRecord): number => job.selectedSeconds ?? job.asset.durationSeconds ?? 0;

export const readySecondsOf = ({ snapshot }: Hearing): number => secondsInPreview(snapshot?.sizeBytes ?? 0);

/** The longest snapshot that the job's user may hear, which then counts as heard. Undefined once the job has ended. */
export async function hearPartial(
  database: Database,
  job: JobRecord,
  dailySeconds: number,
): Promise<Hearing | undefined> {
  const standing = await readStanding(database.client, job.id);
  if (!standing) return undefined;
  const hearing = hearingOf(standing, job, dailySeconds);
  if (readySecondsOf(hearing) <= standing.heardSeconds) return hearing;

  // Only the first request for a longer snapshot takes the lock, so that jobs heard side by side share one allowance.
  return withAccountLock(database, job.userId, async (transaction) => {
    const locked = await readStanding(transaction, job.id);
    if (!locked) return undefined;
    const granted = hearingOf(locked, job, dailySeconds);
    await transaction.$executeRaw`
      UPDATE partial_previews SET heard_seconds = ${readySecondsOf(granted)}, heard_at = now()
      WHERE job_id = ${job.id}::uuid`;
    return granted;
  });
}
