import { hash, randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Job } from '#client';
import { isFinished, type JobStatus } from '#domain';
import type { ApiUser } from '#testing/api-user';
import { unzip } from '#testing/zip';

const POLL_MS = 250;
/** Enough to outlast a turn, so that exports yield to each other. */
const EXPORT_TRACKS = 6;

/** The fields that are read here. Each kind of order has its own of them. */
interface Ordered {
  status: JobStatus;
  mix_id: string;
  export_id: string;
  pack_id: string;
  tracks: { status: string }[];
  download: { url: string };
  zip: { url: string };
}

export interface Purchase {
  /** The customer, at whichever replica. */
  anyReplica: () => ApiUser;
  /** Completed. */
  job: Job;
  beatAssetId: string;
  signal: AbortSignal;
}

/** Places an order and waits for it. Resolves to a digest of what was delivered, or undefined if it failed. */
export type MediaOrder = (purchase: Purchase) => Promise<string | undefined>;

/** Repeats a call for as long as a fault breaks it. */
async function persist<Result extends { status: number }>(
  signal: AbortSignal,
  call: () => Promise<Result>,
): Promise<Result> {
  for (;;) {
    const answer = await call().catch((error: unknown) => {
      // By name, because the test runner has a TypeError class of its own. This is how `fetch` fails.
      if ((error as Error).name !== 'TypeError') throw error;
    });
    if (answer && answer.status < 500) return answer;
    await sleep(POLL_MS, undefined, { signal });
  }
}

async function download(url: string, signal: AbortSignal): Promise<Uint8Array> {
  const { bytes } = await persist(signal, async () => {
    const response = await fetch(url);
    return { status: response.status, bytes: await response.bytes() };
  });
  return bytes;
}

function digestOfFiles(files: Record<string, Uint8Array>): string {
  return Object.entries(files)
    .map(([name, bytes]) => `${name}:${hash('sha256', bytes)}`)
    .join();
}

/** A job's stems as a customer downloads them. */
export async function digestOfStems({ stems }: Job, signal: AbortSignal): Promise<string> {
  const files = Object.entries(stems).map(async ([name, url]) => [name, await download(url, signal)] as const);
  return digestOfFiles(Object.fromEntries(await Promise.all(files)));
}

/** Resolves to the finished thing if it completed. */
async function order(
  { anyReplica, signal }: Purchase,
  [path, request]: [string, object],
  statusPath: (accepted: Ordered) => string,
): Promise<Ordered | undefined> {
  const headers = { 'idempotency-key': randomUUID() };
  const accepted = await persist(signal, () => anyReplica().post(path, request, headers));
  if (accepted.status !== 202) throw new Error(`${path} was refused: ${JSON.stringify(accepted.body)}`);
  for (;;) {
    const answer = await persist(signal, () => anyReplica().get(statusPath(accepted.body as Ordered)));
    const body = answer.body as Ordered;
    if (answer.status !== 200) throw new Error(`What ${path} accepted is lost: ${JSON.stringify(body)}`);
    if (isFinished(body.status)) return body.status === 'completed' ? body : undefined;
    await sleep(POLL_MS, undefined, { signal });
  }
}

export const MEDIA_ORDERS: Record<string, MediaOrder> = {
  async mix(purchase) {
    const request = { gains: { vocals: 0.25, instrumental: 1 } };
    const mix = await order(
      purchase,
      [`/v1/jobs/${purchase.job.job_id}/mixes`, request],
      ({ mix_id }) => `/v1/mixes/${mix_id}`,
    );
    return mix && hash('sha256', await download(mix.download.url, purchase.signal));
  },
  async export(purchase) {
    const tracks = Array.from({ length: EXPORT_TRACKS }, () => ({ asset_id: purchase.job.asset_id }));
    const request = { tracks, options: { format: 'flac', index: 'csv' } };
    const library = await order(purchase, ['/v1/exports', request], ({ export_id }) => `/v1/exports/${export_id}`);
    // On its last attempt an export goes on without a track that fails.
    const isWhole = library?.tracks.every(({ status }) => status === 'exported');
    return library && isWhole
      ? digestOfFiles(await unzip(await download(library.download.url, purchase.signal)))
      : undefined;
  },
  async pack(purchase) {
    const request = { asset_id: purchase.beatAssetId, separate: false };
    const pack = await order(purchase, ['/v1/sample-packs', request], ({ pack_id }) => `/v1/sample-packs/${pack_id}`);
    if (!pack) return undefined;
    const path = `/v1/sample-packs/${pack.pack_id}/exports`;
    const built = await order(purchase, [path, {}], ({ export_id }) => `/v1/sample-pack-exports/${export_id}`);
    if (!built) return undefined;
    const files = await unzip(await download(built.zip.url, purchase.signal));
    // The manifest says how long the analysis took.
    const manifest = JSON.stringify({ ...JSON.parse(String(files['manifest.json'])), timings: undefined });
    return digestOfFiles({ ...files, 'manifest.json': Buffer.from(manifest) });
  },
};
