import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import {
  assertStemFileFits,
  isFinished,
  type MixFormat,
  type MixGains,
  notFound,
  noVideo,
  STEM_FILE,
  StemhouseError,
} from '#domain';
import {
  addToOutbox,
  assertMediaAllowance,
  assertStorageRoom,
  Database,
  enqueueTask,
  hasExpired,
  type Mix,
  mixPrefix,
  type Transaction,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { optionsOf } from '../jobs/job.dto.ts';
import type { JobRecord } from '../jobs/job-records.ts';
import { downloadName, JobsService } from '../jobs/jobs.service.ts';
import { assetExpired } from '../library/asset-refusals.ts';
import { type CreateMixDto, type MixDto, presentDownload } from './output.dto.ts';

// Mixes are free, so what one job can occupy is bounded.
const MAX_UNFINISHED_MIXES = 3;
const MAX_KEPT_MIXES = 10;

@Injectable()
export class MixesService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly jobs: JobsService,
  ) {}

  async create({ userId, plan, requestId }: Caller, jobId: string, request: CreateMixDto): Promise<MixDto> {
    const job = await this.jobs.findDelivered(userId, jobId);
    const format = request.format ?? optionsOf(job).format;
    const gains = format === STEM_FILE ? stemFileGains(job, request.gains) : audibleGains(job, request.gains);

    const mix = await withAccountLock(this.database, userId, async (transaction) => {
      // The outputs may have been deleted while this request waited for the lock.
      if (await transaction.separationJob.count({ where: { id: jobId, purgedAt: { not: null } } }))
        throw notFound('job');
      const earlier = await transaction.mix.findMany({ where: { jobId }, orderBy: { id: 'desc' } });
      const same = earlier.find(
        (other) => other.status !== 'failed' && other.format === format && isDeepStrictEqual(other.gains, gains),
      );
      if (same) return same;
      if (format === 'mp4') await assertPictureIsKept(transaction, job.assetId);
      await assertMediaAllowance(transaction, { userId, plan }, this.config);
      await makeRoom(transaction, earlier);
      if (format.endsWith('mp4')) await assertStorageRoom(transaction, { userId, sizeBytes: 0 }, this.config);
      const id = uuidV7();
      await enqueueTask(transaction, { id, kind: 'mix', userId, requestId, storagePrefix: mixPrefix(jobId, id) });
      return transaction.mix.create({ data: { id, jobId, gains, format } });
    });
    return this.present(job, mix);
  }

  async get(userId: string, id: string): Promise<MixDto> {
    const mix = await this.database.client.mix.findFirst({ where: { id, job: { userId } } });
    if (!mix) throw notFound('mix');
    return this.present(await this.jobs.findDelivered(userId, mix.jobId), mix);
  }

  private async present(job: JobRecord, mix: Mix): Promise<MixDto> {
    const suffix = mix.format === STEM_FILE ? `.${STEM_FILE}` : ` - mix.${mix.format}`;
    const link = mix.objectKey && (await this.jobs.signDownload(mix.objectKey, downloadName(job, suffix)));
    return {
      mix_id: mix.id,
      job_id: job.id,
      status: mix.status,
      gains: mix.gains as MixGains,
      format: mix.format as MixFormat,
      download: link ? presentDownload(link, mix.sizeBytes ?? 0n) : null,
      error: mix.errorMessage,
      error_code: mix.errorCode,
    };
  }
}

async function assertPictureIsKept(transaction: Transaction, assetId: string): Promise<void> {
  const asset = await transaction.mediaAsset.findUniqueOrThrow({ where: { id: assetId } });
  if (asset.hasVideo === false) throw noVideo();
  if (hasExpired(asset)) throw assetExpired('The original video');
}

function stemFileGains(job: JobRecord, asked: MixGains | undefined): MixGains {
  assertStemFileFits(job.tracks.map(({ name }) => name));
  const gains = Object.fromEntries(job.tracks.map(({ name }) => [name, 1]));
  if (asked && !isDeepStrictEqual({ ...asked }, gains)) {
    throw new StemhouseError('unsupported_option', 'A stem file holds every stem at its own level. Leave out gains.');
  }
  return gains;
}

function audibleGains(job: JobRecord, gains: MixGains = {}): MixGains {
  const stems = job.tracks.map(({ name }) => name);
  const unknown = Object.keys(gains).find((name) => !stems.includes(name));
  if (unknown)
    throw new StemhouseError('stem_unavailable', `This job has no ${unknown} stem, only: ${stems.join(', ')}.`);
  const audible = Object.entries(gains).filter(([, gain]) => gain > 0);
  if (audible.length === 0) throw new StemhouseError('invalid_request', 'gains: at least one stem must be above 0.');
  return Object.fromEntries(audible);
}

async function makeRoom(transaction: Transaction, newestFirst: Mix[]): Promise<void> {
  const finished = newestFirst.filter(({ status }) => isFinished(status));
  if (newestFirst.length - finished.length >= MAX_UNFINISHED_MIXES) {
    const message = `${MAX_UNFINISHED_MIXES} mixes of this job are still rendering. Wait for one of them.`;
    throw new StemhouseError('too_many_jobs', message, { retryAfterSeconds: 5 });
  }
  for (const { id, jobId } of finished.slice(MAX_KEPT_MIXES - 1)) {
    await transaction.mix.delete({ where: { id } });
    await addToOutbox(transaction, 'purge', { prefix: mixPrefix(jobId, id) });
  }
}
