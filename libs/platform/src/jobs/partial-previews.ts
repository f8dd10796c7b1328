// While a job runs, its worker stores ever longer beginnings of the stems' previews. See architecture/jobs.md.
import type { Database, Transaction } from '../database/database.ts';
import { addToOutbox } from '../outbox/outbox.ts';
import { jobPrefix } from '../storage/object-keys.ts';
import type { EndedTask } from '../tasks/task-queue.ts';

/** The same beginning of every stem's preview, as objects that never change. */
export interface Snapshot {
  attempt: number;
  sizeBytes: number;
}

export interface PartialState {
  stems: string[];
  peaks: Uint8Array[];
  snapshots: Snapshot[];
}

/** A job that does not complete is refunded in full, so no more than this share of it is stored before it has. */
export const PARTIAL_SHARE = 0.5;
/** The longest life of a link to a snapshot, and so how long snapshots outlast a job that completes. */
export const PARTIAL_LINK_SECONDS = 120;

const PACKET_BYTES = 384;
const PACKET_FRAMES = 1_152;
const SAMPLE_RATE = 48_000;
/** The song starts this far into a decoded preview. */
const CODEC_DELAY_FRAMES = 1_105;

/** How much of the song is in the first bytes of a preview, rounded down to a millisecond. */
export function secondsInPreview(sizeBytes: number): number {
  const frames = Math.floor(sizeBytes / PACKET_BYTES) * PACKET_FRAMES - CODEC_DELAY_FRAMES;
  return Math.max(0, Math.floor((frames * 1000) / SAMPLE_RATE) / 1000);
}

/** The size of the whole packets within `sizeBytes` that hold no more than `seconds` of the song. */
export function previewBytesWithin(sizeBytes: number, seconds: number): number {
  const packets = Math.min(sizeBytes / PACKET_BYTES, (seconds * SAMPLE_RATE + CODEC_DELAY_FRAMES) / PACKET_FRAMES);
  return Math.floor(packets) * PACKET_BYTES;
}

/** Not under an attempt's prefix: what one attempt published stays playable while the next catches up. */
export const partialPrefix = (jobId: string): string => `${jobPrefix(jobId)}partial/`;

const snapshotPrefix = (jobId: string, { attempt, sizeBytes }: Snapshot): string =>
  `${partialPrefix(jobId)}${attempt}-${sizeBytes}/`;

export const snapshotKey = (jobId: string, snapshot: Snapshot, stem: string): string =>
  `${snapshotPrefix(jobId, snapshot)}${stem}.mp3`;

export async function readPartialState(database: Database, jobId: string): Promise<PartialState | undefined> {
  const [state] = await database.read<PartialState>`
    SELECT stems, peaks, snapshots FROM partial_previews WHERE job_id = ${jobId}::uuid`;
  return state;
}

/** False if the attempt no longer holds its task. The lock keeps the job from ending between check and write. */
export async function publishPartialState(
  database: Database,
  { id, attempt }: Pick<EndedTask, 'id' | 'attempt'>,
  { stems, peaks, snapshots }: PartialState,
): Promise<boolean> {
  const written = await database.read`
    INSERT INTO partial_previews (job_id, user_id, stems, peaks, snapshots)
    SELECT id, user_id, ${stems}::text[], ${peaks}::bytea[], ${JSON.stringify(snapshots)}::jsonb
    FROM tasks WHERE id = ${id}::uuid AND attempt = ${attempt} AND state = 'leased' FOR SHARE
    ON CONFLICT (job_id) DO UPDATE SET stems = excluded.stems, peaks = excluded.peaks, snapshots = excluded.snapshots
    RETURNING job_id`;
  return written.length === 1;
}

/** Postgres decides whether it was published: a write can succeed although the worker never hears of it. */
export async function discardUnpublishedSnapshot(database: Database, jobId: string, snapshot: Snapshot): Promise<void> {
  const prefix = snapshotPrefix(jobId, snapshot);
  const { snapshots = [] } = (await readPartialState(database, jobId)) ?? {};
  if (snapshots.some((published) => snapshotPrefix(jobId, published) === prefix)) return;
  await database.transaction((transaction) => addToOutbox(transaction, 'purge', { prefix }));
}

/** For a job that has completed. A listener's links keep working until they expire. */
export async function retirePartialPreview(transaction: Transaction, jobId: string): Promise<void> {
  const { count } = await transaction.partialPreview.deleteMany({ where: { jobId } });
  if (count > 0) await addToOutbox(transaction, 'purge', { prefix: partialPrefix(jobId) }, PARTIAL_LINK_SECONDS);
}

/** For a job that ends unpaid. Its objects go at once, which ends the links to them too. */
export async function withdrawPartialPreview(transaction: Transaction, jobId: string): Promise<void> {
  const data = { stems: [], peaks: [], snapshots: [] };
  const { count } = await transaction.partialPreview.updateMany({ where: { jobId }, data });
  if (count === 0) return;
  // The second time is for an upload that was on its way, should its worker not live to remove it.
  for (const delaySeconds of [0, PARTIAL_LINK_SECONDS]) {
    await addToOutbox(transaction, 'purge', { prefix: partialPrefix(jobId) }, delaySeconds);
  }
}
