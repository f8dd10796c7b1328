import { type Api, send, toNetworkError, unwrap } from './api.ts';
import { ApiError } from './errors.ts';
import { type RetryOptions, sleep, withRetries } from './retry.ts';
import type { Job, JobRequest, Preview } from './types.ts';

export interface CreateJobOptions extends RetryOptions {
  /** By default a new one. Bring your own to be safe across restarts of your program too. */
  idempotencyKey?: string | undefined;
}

export interface WatchOptions extends RetryOptions {
  onUpdate?: ((job: Job) => void) | undefined;
}

export interface PreviewOptions extends RetryOptions {
  /** Also answer for a job that is queued or running, with the `ready_seconds` that can be played so far. */
  partial?: boolean | undefined;
}

const RECONNECT_MS = 1_000;

export const isFinished = ({ status }: Pick<Job, 'status'>): boolean => status !== 'queued' && status !== 'processing';

/** `crypto.randomUUID` is missing from pages that are not served over HTTPS. */
export function newIdempotencyKey(): string {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

export function createJob(api: Api, body: JobRequest, options: CreateJobOptions = {}): Promise<Job> {
  const params = { header: { 'Idempotency-Key': options.idempotencyKey ?? newIdempotencyKey() } };
  // The request itself is never aborted: the caller must learn of a job that was made, to be able to cancel it.
  return withRetries(() => unwrap(api.POST('/v1/jobs', { params, body })), options);
}

export function getJob(api: Api, id: string, options: RetryOptions = {}): Promise<Job> {
  const request = { params: { path: { id } }, signal: options.signal };
  return withRetries(() => unwrap(api.GET('/v1/jobs/{id}', request)), options);
}

export function cancelJob(api: Api, id: string, options: RetryOptions = {}): Promise<Job> {
  const request = { params: { path: { id } }, signal: options.signal };
  return withRetries(() => unwrap(api.POST('/v1/jobs/{id}/cancel', request)), options);
}

export function getPreview(api: Api, id: string, options: PreviewOptions = {}): Promise<Preview> {
  const request = { params: { path: { id }, query: { partial: options.partial } }, signal: options.signal };
  return withRetries(() => unwrap(api.GET('/v1/jobs/{id}/preview', request)), options);
}

/** Follows a job, across lost connections, until it has completed, failed or been cancelled. */
export async function watchJob(api: Api, id: string, options: WatchOptions = {}): Promise<Job> {
  const { signal, onUpdate } = options;
  const request = { params: { path: { id } }, parseAs: 'stream', signal } as const;
  for (;;) {
    const stream = await withRetries(() => unwrap(api.GET('/v1/jobs/{id}/events', request)), options);
    for await (const job of jobEvents(stream)) {
      onUpdate?.(job);
      if (isFinished(job)) return job;
    }
    await sleep(RECONNECT_MS, signal);
  }
}

/** Ends quietly when the connection breaks. */
async function* jobEvents(stream: ReadableStream<Uint8Array> | null): AsyncGenerator<Job> {
  if (!stream) return;
  const reader = stream.getReader();
  const decoder = new TextDecoder();
  let unfinishedLine = '';
  try {
    for (;;) {
      const chunk = await reader.read().catch(() => undefined);
      if (!chunk || chunk.done) return;
      const lines = (unfinishedLine + decoder.decode(chunk.value, { stream: true })).split('\n');
      unfinishedLine = lines.pop() ?? '';
      for (const line of lines) if (line.startsWith('data:')) yield JSON.parse(line.slice('data:'.length)) as Job;
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
}

/** Each try asks for a fresh link, since the last one may have expired meanwhile. */
export function downloadStem<Result>(
  api: Api,
  jobId: string,
  stem: string,
  consume: (response: Response) => Promise<Result>,
  options: RetryOptions = {},
): Promise<Result> {
  const { signal } = options;
  return withRetries(async () => {
    const listing = await unwrap(api.GET('/v1/jobs/{id}/downloads', { params: { path: { id: jobId } }, signal }));
    // An older service lists no extras.
    const tracks = listing.tracks.concat(Object.hasOwn(listing, 'extras') ? listing.extras : []);
    const track = tracks.find(({ name }) => name === stem);
    if (!track)
      throw new RangeError(`This job has no ${stem} stem, only: ${tracks.map(({ name }) => name).join(', ')}.`);
    const response = await send(new Request(track.url, { signal }));
    if (!response.ok) throw new ApiError(response);
    return consume(response).catch((error: unknown) => {
      throw toNetworkError(error, track.url);
    });
  }, options);
}
