// Callers hold the owner's account lock, or the row of the analysis's task, unless a function says otherwise.
import { v7 as uuidV7 } from 'uuid';
import { type DrumAnalysis, type DrumSettings, isFinished, type PackSummary, type StageTiming } from '#domain';
import type { Database, Transaction } from '../database/database.ts';
import { Prisma, type SamplePack, type SeparationJob } from '../database/generated/client.ts';
import { daysFromNow } from '../runtime/time.ts';
import { packTaskPrefix } from '../storage/object-keys.ts';
import { holdsTask } from '../tasks/task-progress.ts';
import { cancelTask, enqueueTask, type TaskFailure } from '../tasks/task-queue.ts';
import type { PackAudio, PackPreview } from './pack-records.ts';

const NOT_RUNNING = { stage: null, preview: Prisma.DbNull };

/** Queues an analysis with these settings, in place of any that is unfinished. */
export async function startAnalysis(
  transaction: Transaction,
  pack: SamplePack,
  settings: DrumSettings,
  requestId: string,
): Promise<void> {
  if (pack.taskId) await cancelTask(transaction, pack.taskId);
  const taskId = uuidV7();
  await transaction.samplePack.update({
    where: { id: pack.id },
    data: { taskId, settings, status: 'queued', progress: 0, errorCode: null, errorMessage: null, ...NOT_RUNNING },
  });
  const storagePrefix = packTaskPrefix(pack.id, taskId);
  await enqueueTask(transaction, { id: taskId, kind: 'pack_analysis', userId: pack.userId, requestId, storagePrefix });
}

/** Starts the analysis that waited for this job's drums, or ends its pack as the job ended. */
export async function continuePackAfterJob(transaction: Transaction, job: SeparationJob): Promise<void> {
  const pack = await transaction.samplePack.findFirst({ where: { jobId: job.id, taskId: null, status: 'queued' } });
  if (!pack) return;
  const { status, errorCode, errorMessage } = job;
  if (status === 'completed') {
    const { requestId } = await transaction.task.findUniqueOrThrow({ where: { id: job.id } });
    await startAnalysis(transaction, pack, pack.settings as DrumSettings, requestId);
  } else {
    await transaction.samplePack.update({ where: { id: pack.id }, data: { status, errorCode, errorMessage } });
  }
}

export async function markAnalysisProcessing(transaction: Transaction, taskId: string): Promise<void> {
  await transaction.samplePack.update({ where: { taskId }, data: { status: 'processing' } });
}

export async function markAnalysisQueued(transaction: Transaction, taskId: string): Promise<void> {
  await transaction.samplePack.update({ where: { taskId }, data: { status: 'queued', progress: 0, ...NOT_RUNNING } });
}

/** A pack that was analysed before goes back to that analysis, with its edits. */
async function abandonAnalysis(
  transaction: Transaction,
  where: Prisma.SamplePackWhereUniqueInput,
  ending: Pick<Prisma.SamplePackUpdateInput, 'status' | 'errorCode' | 'errorMessage'>,
): Promise<void> {
  const { id } = await transaction.samplePack.update({ where, data: { ...ending, ...NOT_RUNNING } });
  await transaction.$executeRaw`
    UPDATE sample_packs SET status = 'completed', progress = 100, settings = analysis.result -> 'settings'
    FROM pack_analyses analysis WHERE id = ${id}::uuid AND analysis.pack_id = id`;
}

export function failAnalysis(transaction: Transaction, taskId: string, { code, message }: TaskFailure): Promise<void> {
  return abandonAnalysis(transaction, { taskId }, { status: 'failed', errorCode: code, errorMessage: message });
}

export async function cancelAnalysis(transaction: Transaction, { id, taskId, status }: SamplePack): Promise<void> {
  if (isFinished(status)) return;
  if (taskId) await cancelTask(transaction, taskId);
  await abandonAnalysis(transaction, { id }, { status: 'cancelled' });
}

export interface AnalysisProgress {
  stage: string;
  /** From 0 to 100. */
  progress: number;
  /** Left as it was if undefined. */
  preview?: PackPreview | undefined;
}

/** Needs no lock. False if this attempt no longer holds the analysis, which is how a worker learns of a cancellation. */
export async function reportAnalysisProgress(
  database: Database,
  attempt: { id: string; attempt: number },
  { stage, progress, preview }: AnalysisProgress,
): Promise<boolean> {
  const updated = await database.client.$executeRaw`
    UPDATE sample_packs
    SET stage = ${stage}, progress = GREATEST(progress, ${progress}),
        preview = COALESCE(${preview ? JSON.stringify(preview) : null}::jsonb, preview)
    WHERE task_id = ${attempt.id}::uuid AND status = 'processing' AND ${holdsTask(attempt)}`;
  return updated === 1;
}

/** Adds entries to the log after the given revision, which the caller has found to be the pack's latest. */
export async function appendPackEdits(
  transaction: Transaction,
  { id, revision }: Pick<SamplePack, 'id' | 'revision'>,
  editsJson: string,
  summary: PackSummary,
): Promise<void> {
  const added = await transaction.$executeRaw`
    INSERT INTO pack_edits (pack_id, revision, entry)
    SELECT ${id}::uuid, ${revision} + place, entry
    FROM jsonb_array_elements(${editsJson}::jsonb) WITH ORDINALITY AS edits (entry, place)`;
  await transaction.samplePack.update({ where: { id }, data: { revision: revision + added, summary } });
}

export interface AnalysisOutcome {
  analysis: DrumAnalysis;
  /** The log that replaces the old one, and how many edits could not be carried over to it. */
  editsJson: string;
  droppedEdits: number;
  summary: PackSummary;
  timings: StageTiming[];
  /** Only from the pack's first analysis, which also starts its retention. */
  audio?: PackAudio | undefined;
}

export async function completeAnalysis(
  transaction: Transaction,
  taskId: string,
  { analysis, editsJson, summary, audio, ...facts }: AnalysisOutcome,
  retentionDays: number,
): Promise<void> {
  const pack = await transaction.samplePack.update({
    where: { taskId },
    data: {
      ...facts,
      ...NOT_RUNNING,
      ...(audio && { audio, expiresAt: daysFromNow(retentionDays) }),
      status: 'completed',
      progress: 100,
      revision: { increment: 1 },
    },
  });
  const where = { packId: pack.id };
  await transaction.packAnalysis.deleteMany({ where });
  await transaction.packAnalysis.createMany({ data: { ...where, result: analysis } });
  await transaction.packEdit.deleteMany({ where });
  await appendPackEdits(transaction, pack, editsJson, summary);
}
