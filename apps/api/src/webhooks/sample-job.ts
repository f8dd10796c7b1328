import { NIL } from 'uuid';
import { separationOptionsSchema } from '#domain';
import type { JobDto } from '../jobs/job.dto.ts';

/** The body of a test event: a job's shape, with ids of zeros and nothing to download. */
export function sampleJob(at: Date): JobDto {
  const time = at.toISOString();
  return {
    job_id: NIL,
    asset_id: NIL,
    filename: 'test.wav',
    status: 'completed',
    progress: 100,
    config: separationOptionsSchema.parse({ stems: 2 }),
    description: null,
    interpretation: null,
    stem_names: ['vocals', 'instrumental'],
    credits: 0,
    refunded: false,
    duration_seconds: 0,
    bpm: null,
    key: null,
    gain: null,
    model: null,
    provider: null,
    warnings: ['This is a test event, not a real job.'],
    error: null,
    error_code: null,
    retry_of: null,
    created_at: time,
    started_at: time,
    finished_at: time,
    expires_at: null,
    expired: false,
    queue_position: null,
    stems: {},
  };
}
