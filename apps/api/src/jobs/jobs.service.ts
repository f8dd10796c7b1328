import { Injectable } from '@nestjs/common';
import { notFound, outputFileName, safeFileName, StemhouseError, withoutExtension } from '#domain';
import {
  cancelJob,
  Database,
  hasExpired,
  LinkSigner,
  queuePositionLookup,
  type SignedLink,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import { newestFirst, type Page, toPage } from '../http/pagination.ts';
import { jobLookup, type JobRecord, type TrackRecord } from './job-records.ts';
import {
  JOB_SOURCE,
  type JobDto,
  type JobsQuery,
  type JobSummaryDto,
  optionsOf,
  presentJobSummary,
} from './job.dto.ts';

@Injectable()
export class JobsService {
  private readonly findById: ReturnType<typeof jobLookup>;
  private readonly findPosition: ReturnType<typeof queuePositionLookup>;

  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    private readonly database: Database,
    private readonly links: LinkSigner,
  ) {
    this.findById = jobLookup(database);
    this.findPosition = queuePositionLookup(database, 'separation');
  }

  async find(userId: string, id: string): Promise<JobRecord> {
    const job = await this.findById(id);
    if (job?.userId !== userId) throw notFound('job');
    return job;
  }

  /** A job whose outputs can be fetched. */
  async findDelivered(userId: string, id: string): Promise<JobRecord> {
    const job = await this.find(userId, id);
    if (job.status !== 'completed') {
      throw new StemhouseError('invalid_state', `Only a completed job has outputs, and this one is ${job.status}.`);
    }
    if (hasExpired(job)) throw new StemhouseError('expired', "This job's outputs have passed their retention date.");
    return job;
  }

  async get(userId: string, id: string): Promise<JobDto> {
    return this.present(await this.find(userId, id));
  }

  async list(userId: string, query: JobsQuery): Promise<Page<JobSummaryDto>> {
    const jobs = await this.database.client.separationJob.findMany({
      ...newestFirst(query, { userId, status: query.status, assetId: query.asset_id, asset: { deletedAt: null } }),
      include: { asset: JOB_SOURCE },
    });
    return toPage(jobs, query, (job) => presentJobSummary(job, job.asset));
  }

  async cancel(userId: string, id: string): Promise<JobDto> {
    await this.find(userId, id);
    await withAccountLock(this.database, userId, (transaction) => cancelJob(transaction, id));
    const job = await this.get(userId, id);
    if (job.status !== 'cancelled') throw new StemhouseError('invalid_state', `This job has already ${job.status}.`);
    return job;
  }

  private async present(job: JobRecord): Promise<JobDto> {
    const stems: Record<string, string> = {};
    for (const track of hasExpired(job) ? [] : job.tracks) stems[track.name] = (await this.signStem(job, track)).url;
    const position = job.status === 'queued' ? (await this.findPosition(job.id))?.position : null;
    return { ...presentJobSummary(job, job.asset), queue_position: position ?? null, stems };
  }

  signStem(job: JobRecord, track: TrackRecord): Promise<SignedLink & { filename: string }> {
    return this.signDownload(track.objectKey, stemDownloadName(job, track.name));
  }

  async signDownload(key: string, filename: string): Promise<SignedLink & { filename: string }> {
    const target = { key, filename, disposition: 'attachment' } as const;
    return { ...(await this.links.signDownload(target, this.config.LINK_LIFETIME_SECONDS)), filename };
  }
}

/** A download lands among other files, so it carries the song's name unless the user named the stem. */
function stemDownloadName(job: JobRecord, stem: string): string {
  const options = optionsOf(job);
  const name = outputFileName(options, stem);
  return stem in (options.output_names ?? {}) ? name : downloadName(job, ` - ${name}`);
}

export function downloadName(job: JobRecord, suffix: string): string {
  return safeFileName(withoutExtension(job.asset.filename), suffix);
}
