/** Every error code a user can meet, with its HTTP status and meaning. The API reference is written from this table. */
export const ERRORS = {
  invalid_request: [400, 'A field is missing, malformed or unknown.'],
  url_not_allowed: [400, 'The URL is not a public HTTPS address, or leads to one that is not.'],
  source_not_supported: [400, 'The service does not download from streaming sites.'],
  unauthorized: [401, 'The credentials are missing, wrong, expired or revoked.'],
  sign_in_failed: [401, 'The sign-in could not be confirmed. Start it again.'],
  insufficient_credits: [402, 'The balance does not cover the price.'],
  spending_cap_reached: [402, 'The price would take this API key past its spending cap.'],
  forbidden: [403, 'These credentials may not use this route.'],
  account_suspended: [403, 'The operator has suspended this account.'],
  not_found: [404, 'No such thing, or it belongs to someone else.'],
  transfer_timeout: [408, 'The file stopped arriving, or took too long.'],
  idempotency_conflict: [409, 'This Idempotency-Key was used before with another request.'],
  edit_conflict: [409, 'Something else has changed the sample pack since that revision. Read it again.'],
  invalid_state: [409, 'The resource is not in a state that allows this.'],
  too_many_api_keys: [409, 'The account has as many API keys as it may. Revoke one.'],
  too_many_webhooks: [409, 'The account has as many webhooks as it may. Delete one.'],
  expired: [410, 'The files have passed their retention date or were deleted.'],
  file_too_large: [413, 'The file is over the size limit of the plan.'],
  // Not 429: clients sleep through that and ask again, and room may be weeks away.
  storage_quota_exceeded: [413, "The plan's storage has no room for this. Delete files, sample packs or exports."],
  request_too_large: [413, 'The request body is too large.'],
  unsupported_content_type: [415, 'The request body is not of a type that the route takes.'],
  upload_incomplete: [422, 'Parts are missing or differ from what storage holds. Send them and complete again.'],
  source_unavailable: [422, 'The file at `source_url` could not be fetched.'],
  empty_file: [422, 'The file, or its audio stream, is empty.'],
  unsupported_media: [422, 'The file is not audio or video in a supported format.'],
  no_audio_stream: [422, 'The file has no audio stream.'],
  unreadable_text: [422, 'A lyrics, CSV or index file cannot be understood. The message names the line.'],
  nothing_exported: [422, 'Every track of an export failed. Each names its own cause.'],
  too_long: [422, 'The decoded audio is over the length limit.'],
  decode_timeout: [422, 'The file took too long to decode.'],
  probe_failed: [422, 'A fault on our side kept the file from being checked. Upload it again.'],
  unsupported_option: [422, 'The options cannot be honoured together, or not for this file.'],
  stem_unavailable: [422, 'No installed model produces a requested stem.'],
  model_not_installed: [422, 'A model that was asked for is not installed.'],
  model_not_licensed: [422, 'The job needs a model that this service has no licence to sell.'],
  description_not_understood: [422, 'The description is empty, unclear or contradicts itself.'],
  too_many_jobs: [429, 'The plan allows no more unfinished jobs.'],
  too_many_uploads: [429, 'Too many uploads are open. Complete or abort some.'],
  media_allowance_used: [
    429,
    "The day's time for exports, mixes and sample packs, or for upload checks, is used up. It renews at 00:00 UTC.",
  ],
  refund_allowance_used: [429, 'Too much work was spent today on jobs that were refunded. It renews at 00:00 UTC.'],
  too_many_checkouts: [429, 'Too many checkouts are open. Finish one, or wait for one to expire.'],
  rate_limited: [429, 'Too many requests. Retry-After says when to continue.'],
  internal_error: [500, 'An unexpected fault on our side.'],
  ffmpeg_unavailable: [500, 'No usable ffmpeg was found.'],
  model_unavailable: [500, 'The model file is missing or does not match its hash.'],
  provider_unavailable: [500, 'The configured execution provider cannot be used.'],
  inference_crashed: [500, 'The inference process ended in the middle of a job.'],
  inference_stalled: [500, 'The inference process stopped making progress, and was ended.'],
  ffmpeg_stalled: [500, 'ffmpeg stopped making progress, and was ended.'],
  invalid_model_output: [500, 'The model produced values that are not finite.'],
  encode_failed: [500, 'An output file could not be written.'],
  worker_lost: [500, 'The worker stopped responding.'],
  payments_not_configured: [501, 'The operator has not set up payments.'],
  service_unavailable: [503, 'A service that Stemhouse depends on is not answering. Try again.'],
} as const satisfies Record<string, readonly [status: number, meaning: string]>;

export type ErrorCode = keyof typeof ERRORS;

/** Something that can be asked for in place of a description: another one, or a number of stems. */
export interface Suggestion {
  label: string;
  description?: string;
  stems?: 4 | 6;
}

interface StemhouseErrorOptions extends ErrorOptions {
  retryAfterSeconds?: number;
  /** The price that a balance did not cover. */
  requiredCredits?: number;
  suggestions?: Suggestion[];
}

/** An expected failure. Its message is one or two sentences, safe to show to the user who caused it. */
export class StemhouseError extends Error {
  override readonly name = 'StemhouseError';
  readonly code: ErrorCode;
  readonly retryAfterSeconds: number | undefined;
  readonly requiredCredits: number | undefined;
  readonly suggestions: Suggestion[] | undefined;

  constructor(code: ErrorCode, message: string, options: StemhouseErrorOptions = {}) {
    super(message, options);
    this.code = code;
    this.retryAfterSeconds = options.retryAfterSeconds;
    this.requiredCredits = options.requiredCredits;
    this.suggestions = options.suggestions;
  }

  get httpStatus(): number {
    return ERRORS[this.code][0];
  }
}

export function notFound(thing: string): StemhouseError {
  return new StemhouseError('not_found', `No such ${thing}.`);
}
