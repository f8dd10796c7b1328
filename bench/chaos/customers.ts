import { openAsBlob } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError, ProcessingError } from '#client';
import type { ApiUser } from '#testing/api-user';
import type { Fleet } from './fleet.ts';
import type { Random } from './random.ts';

export const STARTING_CREDITS = 10_000;
export const JOB_CONFIG = { stems: 2 } as const;

const CANCEL_ONE_IN = 12;
const UPLOAD_ONE_IN = 10;
const PATIENT = { maxRetries: 20 };

export interface Workload {
  fleet: Fleet;
  songPath: string;
  /** Every job that a customer was told had been accepted. */
  accepted: string[];
  isOver: () => boolean;
}

/** Runs one job after another through the SDK, on either replica, with now and then a new upload or a cancellation. */
export async function actAsCustomer(user: ApiUser, workload: Workload, random: Random): Promise<void> {
  const { fleet, songPath, accepted, isOver } = workload;
  const anyReplica = (): ApiUser['client'] =>
    user.with({ url: `http://127.0.0.1:${String(fleet.apis[random.below(fleet.apis.length)]?.port)}` }).client;
  let assetId: string | undefined;

  while (!isOver()) {
    if (assetId === undefined || random.below(UPLOAD_ONE_IN) === 0) {
      assetId = await uploadOrNothing(anyReplica(), songPath);
      if (assetId === undefined) continue;
    }
    const { job_id } = await anyReplica().createJob({ asset_id: assetId, config: JOB_CONFIG }, PATIENT);
    accepted.push(job_id);
    if (random.below(CANCEL_ONE_IN) === 0) {
      await sleep(random.below(4_000));
      await anyReplica()
        .cancelJob(job_id, PATIENT)
        .catch((error: unknown) => {
          if (!(error instanceof ApiError && error.code === 'invalid_state')) throw error;
        });
    }
    await anyReplica().watchJob(job_id, PATIENT);
  }
}

/** A probe can use up its attempts on faults. The file must never be blamed for that. */
async function uploadOrNothing(client: ApiUser['client'], songPath: string): Promise<string | undefined> {
  try {
    return (await client.upload(await openAsBlob(songPath), PATIENT)).asset_id;
  } catch (error) {
    if ((error instanceof ProcessingError || error instanceof ApiError) && error.code === 'probe_failed')
      return undefined;
    throw error;
  }
}
