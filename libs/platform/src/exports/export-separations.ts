// Callers hold the owner's account lock, except to find a job.
import { v7 as uuidV7 } from 'uuid';
import {
  isWholeSong,
  keepsBackingVocals,
  selectAudio,
  type SeparationOptions,
  type SeparationPlan,
  UNFINISHED_STATUSES,
} from '#domain';
import { capRefusal, readCapLeft } from '../accounts/spending-caps.ts';
import type { Queryable, Transaction } from '../database/database.ts';
import type { Export, ExportTrack, Prisma, SeparationJob } from '../database/generated/client.ts';
import { bookJobs } from '../jobs/job-booking.ts';
import { lockAccount } from '../ledger/ledger.ts';
import { exportPrefix } from '../storage/object-keys.ts';
import { readRefundedToday, refundAllowanceRefusal } from '../tasks/allowances.ts';
import { enqueueTask } from '../tasks/task-queue.ts';

/** Fixed when the export is accepted, so that a job booked an hour later is the one that was quoted. */
export interface SeparationTerms {
  options: SeparationOptions;
  plan: SeparationPlan;
  maxUnfinishedJobs: number;
  /** Missing from exports that were accepted before there was such a limit. */
  maxRefundedSeconds?: number;
  /** The API key that ordered the export. */
  keyId?: string | undefined;
}

/** The stems that add up to a song without its vocals, if the job has them. */
export function instrumentalStems(stems: string[]): string[] | undefined {
  if (stems.includes('instrumental')) return ['instrumental'];
  // A job of several stems sums to its input, however they were split.
  return stems.includes('vocals') && stems.length > 1 ? stems.filter((stem) => stem !== 'vocals') : undefined;
}

/** For each of these assets that has one, a job that has already removed its vocals. Lossless ones come first. */
export async function findInstrumentalJobs(
  database: Queryable,
  assetIds: string[],
  audioTrack: number | undefined,
): Promise<Map<string, string>> {
  const jobs = await database.separationJob.findMany({
    where: { assetId: { in: assetIds }, status: 'completed', purgedAt: null, expiresAt: { gt: new Date() } },
    select: { id: true, assetId: true, options: true, plan: true, tracks: { select: { name: true } } },
    orderBy: { id: 'asc' },
  });
  const isLossless = ({ options }: (typeof jobs)[number]): number =>
    Number(['wav', 'flac'].includes((options as SeparationOptions).format));
  const usable = jobs.filter(
    ({ options, plan, tracks }) =>
      !(plan && keepsBackingVocals(plan as SeparationPlan)) &&
      isWholeSong(options as SeparationOptions, audioTrack) &&
      instrumentalStems(tracks.map(({ name }) => name)),
  );
  return new Map(usable.sort((one, other) => isLossless(one) - isLossless(other)).map((job) => [job.assetId, job.id]));
}

/** What becomes of a track that has no job yet. Undefined if it must wait for room under the cap. */
async function provideJob(
  transaction: Transaction,
  { userId, requestId, separation }: Export,
  { assetId, quotedCredits: credits }: ExportTrack,
): Promise<Prisma.ExportTrackUncheckedUpdateManyInput | undefined> {
  const { audio_track } = (separation as unknown as SeparationTerms).options;
  const finished = (await findInstrumentalJobs(transaction, [assetId], audio_track)).get(assetId);
  if (finished) return { jobId: finished, status: 'pending' };

  const {
    options,
    plan,
    maxUnfinishedJobs,
    maxRefundedSeconds = Infinity,
    keyId,
  } = separation as unknown as SeparationTerms;
  const unfinished = await transaction.separationJob.count({
    where: { userId, status: { in: [...UNFINISHED_STATUSES] } },
  });
  if (unfinished >= maxUnfinishedJobs) return undefined;
  const balance = await lockAccount(transaction, userId);
  if (credits > balance) {
    const errorMessage = `Removing its vocals costs ${credits}, and by its turn the balance was ${balance}.`;
    return { status: 'failed', errorCode: 'insufficient_credits', errorMessage };
  }
  const refusal =
    capRefusal(await readCapLeft(transaction, keyId), credits) ??
    refundAllowanceRefusal(await readRefundedToday(transaction, userId), maxRefundedSeconds);
  if (refusal) return { status: 'failed', errorCode: refusal.code, errorMessage: refusal.message };
  const jobId = uuidV7();
  const asset = await transaction.mediaAsset.findUniqueOrThrow({ where: { id: assetId } });
  const selectedSeconds = selectAudio(asset, options).durationSeconds;
  await bookJobs(transaction, [
    { id: jobId, userId, assetId, options, plan, credits, selectedSeconds, requestId, keyId },
  ]);
  return { jobId, ownsJob: true };
}

/** Books as many of an export's jobs as the cap allows, and queues its task once no track waits for one. */
export async function advanceExport(transaction: Transaction, record: Export): Promise<void> {
  const { id, userId, requestId } = record;
  const unbooked = { exportId: id, status: 'separating', jobId: null } as const;
  for (;;) {
    const track = await transaction.exportTrack.findFirst({ where: unbooked, orderBy: { position: 'asc' } });
    if (!track) break;
    const data = await provideJob(transaction, record, track);
    if (!data) return;
    await transaction.exportTrack.updateMany({ where: { ...unbooked, assetId: track.assetId }, data });
  }
  if (await transaction.exportTrack.count({ where: { exportId: id, status: 'separating' } })) return;
  await transaction.export.update({ where: { id }, data: { isSeparating: false } });
  await enqueueTask(transaction, { id, kind: 'export', userId, requestId, storagePrefix: exportPrefix(id) });
}

/** Any job's end makes room under the cap, so all of its owner's waiting exports get a turn. */
export async function continueExportsAfterJob(transaction: Transaction, job: SeparationJob): Promise<void> {
  const waiting = await transaction.export.findMany({
    where: { userId: job.userId, status: 'queued', isSeparating: true },
    orderBy: { id: 'asc' },
  });
  if (waiting.length === 0) return;
  const errorMessage = job.errorMessage ?? 'Its separation was cancelled.';
  await transaction.exportTrack.updateMany({
    where: { jobId: job.id, status: 'separating' },
    data:
      job.status === 'completed'
        ? { status: 'pending' }
        : { status: 'failed', errorCode: job.errorCode ?? 'invalid_state', errorMessage },
  });
  for (const record of waiting) await advanceExport(transaction, record);
}
