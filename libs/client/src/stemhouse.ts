import { type Api, type ApiOptions, createApi } from './api.ts';
import {
  cancelJob,
  createJob,
  type CreateJobOptions,
  downloadStem,
  getJob,
  watchJob,
  type WatchOptions,
} from './jobs.ts';
import type { RetryOptions } from './retry.ts';
import { separate, type SeparateOptions } from './separate.ts';
import type { Asset, Job, JobRequest } from './types.ts';
import { uploadFile, type UploadOptions } from './upload.ts';

/** A client for one Stemhouse service, in Node or a browser. */
export class Stemhouse {
  /** Every route, typed. Pass a call to `unwrap` to get its body or an `ApiError`. */
  readonly api: Api;

  constructor(options: ApiOptions) {
    this.api = createApi(options);
  }

  separate(file: Blob, options?: SeparateOptions): Promise<Job> {
    return separate(this.api, file, options);
  }

  upload(file: Blob, options?: UploadOptions): Promise<Asset> {
    return uploadFile(this.api, file, options);
  }

  createJob(request: JobRequest, options?: CreateJobOptions): Promise<Job> {
    return createJob(this.api, request, options);
  }

  getJob(id: string, options?: RetryOptions): Promise<Job> {
    return getJob(this.api, id, options);
  }

  watchJob(id: string, options?: WatchOptions): Promise<Job> {
    return watchJob(this.api, id, options);
  }

  cancelJob(id: string, options?: RetryOptions): Promise<Job> {
    return cancelJob(this.api, id, options);
  }

  download<Result>(
    jobId: string,
    stem: string,
    consume: (response: Response) => Promise<Result>,
    options?: RetryOptions,
  ): Promise<Result> {
    return downloadStem(this.api, jobId, stem, consume, options);
  }
}
