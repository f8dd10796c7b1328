import { type Api, send, unwrap } from './api.ts';
import { ApiError, ProcessingError } from './errors.ts';
import { type RetryOptions, sleep, withRetries } from './retry.ts';
import type { Asset, Upload } from './types.ts';

/** Sends one part. `fetch` cannot report bytes as they leave, so a browser app may bring its own. */
export type PartSender = (
  url: string,
  bytes: Blob,
  options: { signal: AbortSignal; onProgress: (sentBytes: number) => void },
) => Promise<Response>;

export interface UploadOptions extends RetryOptions {
  /** By default the name of a `File`. */
  filename?: string | undefined;
  /** An earlier upload of the same file. Only its missing parts are sent. */
  resumeId?: string | undefined;
  /** Gives the id to keep for `resumeId`. */
  onStart?: ((uploadId: string) => void) | undefined;
  onProgress?: ((sentBytes: number, totalBytes: number) => void) | undefined;
  sendPart?: PartSender | undefined;
}

type Part = Upload['parts'][number];
type UploadedPart = Upload['uploaded_parts'][number];

const PARTS_AT_ONCE = 4;
const PROBE_POLL_MS = 1_000;

const sendWithFetch: PartSender = (url, bytes, { signal }) =>
  send(new Request(url, { method: 'PUT', body: bytes, signal }));

/** Uploads a file in parts, straight to storage, and resolves when the service has accepted it. */
export async function uploadFile(api: Api, file: Blob, options: UploadOptions = {}): Promise<Asset> {
  const { signal } = options;
  const upload = (await resume(api, file, options)) ?? (await initialize(api, file, options));
  options.onStart?.(upload.upload_id);
  const parts = [...upload.uploaded_parts, ...(await sendParts(api, file, upload, options))];

  const params = { path: { id: upload.upload_id } };
  const complete = (): Promise<Asset> =>
    unwrap(api.POST('/v1/uploads/{id}/complete', { params, body: { parts }, signal }));
  return waitForAsset(api, await withRetries(complete, options), options);
}

async function waitForAsset(api: Api, first: Asset, options: RetryOptions = {}): Promise<Asset> {
  const request = { params: { path: { id: first.asset_id } }, signal: options.signal };
  let asset = first;
  while (asset.status === 'probing') {
    await sleep(PROBE_POLL_MS, options.signal);
    asset = await withRetries(() => unwrap(api.GET('/v1/assets/{id}', request)), options);
  }
  if (asset.status === 'ready') return asset;
  throw new ProcessingError(asset.error_code ?? 'rejected', asset.error ?? 'The file was rejected.');
}

const nameOf = (file: Blob, { filename }: UploadOptions): string | undefined =>
  filename ?? (file as Partial<File>).name;

function initialize(api: Api, file: Blob, options: UploadOptions): Promise<Upload> {
  const body = {
    filename: nameOf(file, options) ?? 'audio',
    size_bytes: file.size,
    content_type: file.type || undefined,
  };
  return withRetries(() => unwrap(api.POST('/v1/uploads/initialize', { body, signal: options.signal })), options);
}

/** Undefined if there is nothing that this file could continue. */
async function resume(api: Api, file: Blob, options: UploadOptions): Promise<Upload | undefined> {
  if (options.resumeId === undefined) return undefined;
  const request = { params: { path: { id: options.resumeId } }, signal: options.signal };
  try {
    const upload = await withRetries(() => unwrap(api.GET('/v1/uploads/{id}', request)), options);
    // The size alone would not tell two WAV takes of one length apart.
    const sameFile = upload.size_bytes === file.size && upload.filename === (nameOf(file, options) ?? upload.filename);
    return upload.status !== 'aborted' && sameFile ? upload : undefined;
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return undefined;
    throw error;
  }
}

async function sendParts(api: Api, file: Blob, upload: Upload, options: UploadOptions): Promise<UploadedPart[]> {
  const { sendPart = sendWithFetch, onProgress } = options;
  const failed = new AbortController();
  const signal = options.signal ? AbortSignal.any([options.signal, failed.signal]) : failed.signal;

  const unsentBytes = new Map(upload.parts.map((part) => [part, part.size_bytes]));
  const report = (): void => onProgress?.(file.size - [...unsentBytes.values()].reduce((a, b) => a + b, 0), file.size);
  report();

  async function sendOne(part: Part): Promise<UploadedPart> {
    const { part_number, size_bytes } = part;
    const start = (part_number - 1) * upload.part_size_bytes;
    const progress = (sentBytes: number): void => {
      unsentBytes.set(part, size_bytes - sentBytes);
      report();
    };
    const put = (url: string): Promise<Response> =>
      sendPart(url, file.slice(start, start + size_bytes), { signal, onProgress: progress });

    let response = await put(part.url);
    // S3 answers an expired link with 403, and an expired role behind it with 400.
    if (response.status === 403 || response.status === 400) {
      await response.body?.cancel();
      const request = { params: { path: { id: upload.upload_id } }, body: { part_numbers: [part_number] }, signal };
      const [fresh = part] = (await unwrap(api.POST('/v1/uploads/{id}/sign', request))).parts;
      response = await put(fresh.url);
    }
    await response.body?.cancel();
    if (!response.ok) throw new ApiError(response);
    const etag = response.headers.get('etag');
    if (!etag) throw new Error("Storage sent no ETag. The bucket's CORS rules must expose that header.");
    progress(size_bytes);
    return { part_number, etag };
  }

  const waiting = upload.parts.values();
  const sent: UploadedPart[] = [];
  const lanes = Array.from({ length: PARTS_AT_ONCE }, async () => {
    for (const part of waiting) sent.push(await withRetries(() => sendOne(part), { ...options, signal }));
  });
  await Promise.all(lanes).finally(() => failed.abort());
  return sent;
}
