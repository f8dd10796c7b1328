export { type Api, type ApiOptions, unwrap } from './api.ts';
export type { AudioData } from './audio-data.ts';
export type { BatchOptions, BatchOutcome } from './batch.ts';
export { ApiError, NetworkError, ProcessingError, WebhookError } from './errors.ts';
export {
  type CreateJobOptions,
  isFinished,
  newIdempotencyKey,
  type PreviewOptions,
  type WatchOptions,
} from './jobs.ts';
export { type RetryOptions, type Waiter, withRetries } from './retry.ts';
export type { SeparateOptions, SeparationProgress } from './separate.ts';
export { Stemhouse } from './stemhouse.ts';
export type * from './types.ts';
export type { PartSender, UploadOptions } from './upload.ts';
export { verifyWebhook, type WebhookDelivery } from './webhooks.ts';
