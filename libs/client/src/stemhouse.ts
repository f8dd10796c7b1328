import { type Api, type ApiOptions, createApi } from './api.ts';
import { type AudioData, toBlob } from './audio-data.ts';
import { type BatchOptions, type BatchOutcome, separateAll } from './batch.ts';
import {
  cancelJob,
  createJob,
  type CreateJobOptions,
  downloadStem,
  getJob,
  getPreview,
  type PreviewOptions,
  watchJob,
  type WatchOptions,
} from './jobs.ts';
import type { RetryOptions } from './retry.ts';
import { separate, type SeparateOptions } from './separate.ts';
import type { Asset, Job, JobRequest, Preview } from './types.ts';
import { uploadFile, type UploadOptions } from './upload.ts';

/** What the clients for browsers and for Node share. They differ in what they take as a file. */
export abstract class BaseClient<Source> {
  /** Every route, typed. Pass a call to `unwrap` to get its body or an `ApiError`. */
  readonly api: Api;

  constructor(options: ApiOptions) {
    this.api = createApi(options);
  }

  protected abstract open(file: Source): Blob | Promise<Blob>;

  /** Uploads a file, starts a job and resolves with it once it has completed. Aborting cancels and refunds the job. */
  async separate(file: Source, options?: SeparateOptions): Promise<Job> {
    return separate(this.api, await this.open(file), options);
  }

  /** Separates a few files at a time. A file that fails does not stop the others: look at each outcome's `error`. */
  separateAll<Item extends Source>(files: Iterable<Item>, options?: BatchOptions<Item>): Promise<BatchOutcome<Item>[]> {
    return separateAll((file, each) => this.separate(file, each), files, options);
  }

  /** Resolves when the service has accepted the file. Any number of jobs can then use it. */
  async upload(file: Source, options?: UploadOptions): Promise<Asset> {
    return uploadFile(this.api, await this.open(file), options);
  }

  /** Charges once however often the request has to be repeated. At the plan's cap it waits for a free place. */
  createJob(request: JobRequest, options?: CreateJobOptions): Promise<Job> {
    return createJob(this.api, request, options);
  }

  getJob(id: string, options?: RetryOptions): Promise<Job> {
    return getJob(this.api, id, options);
  }

  /** Resolves when the job has ended, however it ended. */
  watchJob(id: string, options?: WatchOptions): Promise<Job> {
    return watchJob(this.api, id, options);
  }

  /** Links to light MP3s of the stems, and their waveforms. With `partial`, also while the job runs. */
  getPreview(id: string, options?: PreviewOptions): Promise<Preview> {
    return getPreview(this.api, id, options);
  }

  cancelJob(id: string, options?: RetryOptions): Promise<Job> {
    return cancelJob(this.api, id, options);
  }

  /**
   * Hands a stem's response to `consume`, and a new one from the beginning if the transfer breaks off. In place of a
   * stem, name `vocals.mp4` for a job with `video`, or `stem.mp4` for one with `stem_file`.
   */
  download<Result>(
    jobId: string,
    stem: string,
    consume: (response: Response) => Promise<Result>,
    options?: RetryOptions,
  ): Promise<Result> {
    return downloadStem(this.api, jobId, stem, consume, options);
  }

  downloadBlob(jobId: string, stem: string, options?: RetryOptions): Promise<Blob> {
    return this.download(jobId, stem, (response) => response.blob(), options);
  }

  async downloadBytes(jobId: string, stem: string, options?: RetryOptions): Promise<Uint8Array> {
    return new Uint8Array(await this.download(jobId, stem, (response) => response.arrayBuffer(), options));
  }
}

/** A client for one Stemhouse service, wherever there is `fetch`. */
export class Stemhouse extends BaseClient<AudioData> {
  protected open(file: AudioData): Blob {
    return toBlob(file);
  }
}
