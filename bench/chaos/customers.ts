import { openAsBlob } from 'node:fs';
import { basename } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError, ProcessingError, type RetryOptions } from '#client';
import type { ApiUser } from '#testing/api-user';
import type { Fleet } from './fleet.ts';
import { digestOfStems, MEDIA_ORDERS } from './media-orders.ts';
import type { Random } from './random.ts';

export const STARTING_CREDITS = 10_000;
export const JOB_CONFIG = { stems: 2 } as const;

const CANCEL_ONE_IN = 12;
const UPLOAD_ONE_IN = 10;

export interface Workload {
  fleet: Fleet;
  songPath: string;
  beatPath: string;
  /** Aborts when customers stop waiting for what they ordered. */
  signal: AbortSignal;
  /** Every job that a customer was told had been accepted. */
  accepted: string[];
  /** What customers downloaded: `job` or one of the media orders, with the job that it came with. */
  received: { kind: string; jobId: string; digest: string }[];
}

/** Works through the SDK and plain HTTP, on either replica. */
export class Customer {
  readonly #user: ApiUser;
  readonly #workload: Workload;
  readonly #random: Random;
  readonly #patience: RetryOptions;
  #assetId: string | undefined;
  #beatAssetId: string | undefined;

  constructor(user: ApiUser, workload: Workload, random: Random) {
    this.#user = user;
    this.#workload = workload;
    this.#random = random;
    const { signal } = workload;
    // Outlasts any outage, and is back soon after it.
    this.#patience = { signal, maxRetries: Infinity, wait: (ms) => sleep(Math.min(ms, 1_000), undefined, { signal }) };
  }

  /** Follows each job with the next kind of media order, with now and then a new upload or a cancellation. */
  async keepOrdering(firstKind: number, isOver: () => boolean): Promise<void> {
    const kinds = Object.keys(MEDIA_ORDERS);
    for (let next = firstKind; !isOver(); next++) {
      if (this.#random.below(UPLOAD_ONE_IN) === 0) this.#assetId = undefined;
      const at = next % kinds.length;
      await this.order(kinds.slice(at, at + 1), this.#random.below(CANCEL_ONE_IN) === 0);
    }
  }

  /** One job and, if it completes, these media orders. */
  async order(kinds: string[], cancels = false): Promise<void> {
    const { songPath, beatPath, accepted, received, signal } = this.#workload;
    const anyReplica = (): ApiUser => this.#anyReplica();
    this.#assetId ??= await this.#upload(songPath);
    const { job_id: jobId } = await anyReplica().client.createJob(
      { asset_id: this.#assetId, config: JOB_CONFIG },
      this.#patience,
    );
    accepted.push(jobId);
    if (cancels) {
      await sleep(this.#random.below(4_000));
      await anyReplica()
        .client.cancelJob(jobId, this.#patience)
        .catch((error: unknown) => {
          if (!(error instanceof ApiError && error.code === 'invalid_state')) throw error;
        });
    }
    const job = await anyReplica().client.watchJob(jobId, this.#patience);
    if (job.status !== 'completed') return;
    received.push({ kind: 'job', jobId, digest: await digestOfStems(job, signal) });
    this.#beatAssetId ??= await this.#upload(beatPath);
    for (const kind of kinds) {
      const digest = await MEDIA_ORDERS[kind]?.({ anyReplica, job, beatAssetId: this.#beatAssetId, signal });
      if (digest !== undefined) received.push({ kind, jobId, digest });
    }
  }

  #anyReplica(): ApiUser {
    return this.#user.with({ url: this.#workload.fleet.apiUrl(this.#random.below(this.#workload.fleet.apis.length)) });
  }

  /** A probe can use up its attempts on faults. The file must never be blamed for that. */
  async #upload(path: string): Promise<string> {
    for (;;) {
      try {
        const options = { ...this.#patience, filename: basename(path) };
        return (await this.#anyReplica().client.upload(await openAsBlob(path), options)).asset_id;
      } catch (error) {
        const isRefusal = error instanceof ProcessingError || error instanceof ApiError;
        if (!isRefusal || error.code !== 'probe_failed') throw error;
      }
    }
  }
}
