import { batchedLookup, columnsOf, type Database, Prisma, type SeparationJob } from '#platform';
import type { JobSource } from './job.dto.ts';

export interface TrackRecord {
  name: string;
  objectKey: string;
  sizeBytes: number;
}

export type JobRecord = SeparationJob & { asset: JobSource; tracks: TrackRecord[] };

const JOB_COLUMNS = columnsOf('job', Prisma.SeparationJobScalarFieldEnum);

/** Looks up anyone's job by id, unless its file has been deleted. */
export function jobLookup(database: Database): (id: string) => Promise<JobRecord | undefined> {
  return batchedLookup(
    (ids) => database.read<JobRecord>`
      SELECT ${JOB_COLUMNS},
             json_build_object('filename', filename, 'durationSeconds', duration_seconds) AS asset,
             array_to_json(ARRAY(
               SELECT json_build_object('name', name, 'objectKey', object_key, 'sizeBytes', track.size_bytes)
               FROM output_tracks track WHERE job_id = job.id ORDER BY position
             )) AS tracks
      FROM separation_jobs job JOIN media_assets asset ON asset.id = job.asset_id
      WHERE job.id = ANY(${ids}::uuid[]) AND asset.deleted_at IS NULL`,
    ({ id }) => id,
  );
}

/** Up to `limit` for each asset, newest first. */
export function latestJobsOf(database: Database, assetIds: string[], limit: number): Promise<SeparationJob[]> {
  return database.read<SeparationJob>`
    SELECT ${JOB_COLUMNS} FROM unnest(${assetIds}::uuid[]) AS wanted (id),
      LATERAL (SELECT * FROM separation_jobs WHERE asset_id = wanted.id ORDER BY id DESC LIMIT ${limit}) AS job
    ORDER BY job.id DESC`;
}
