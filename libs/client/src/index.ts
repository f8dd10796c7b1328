export { type Api, type ApiOptions, unwrap } from './api.ts';
export { ApiError, NetworkError, ProcessingError } from './errors.ts';
export { type CreateJobOptions, isFinished, newIdempotencyKey, type WatchOptions } from './jobs.ts';
export { type RetryOptions, withRetries } from './retry.ts';
export type { SeparateOptions, SeparationProgress } from './separate.ts';
export { Stemhouse } from './stemhouse.ts';
export type * from './types.ts';
export type { PartSender, UploadOptions } from './upload.ts';
