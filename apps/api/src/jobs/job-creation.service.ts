import { isDeepStrictEqual } from 'node:util';
import { Injectable } from '@nestjs/common';
import { v7 as uuidV7 } from 'uuid';
import {
  assertOptionsFit,
  isFinished,
  notFound,
  passCount,
  type Plan,
  priceInCredits,
  type SeparationOptions,
  separationOptionsSchema,
  StemhouseError,
  stemNames,
  UNFINISHED_STATUSES,
} from '#domain';
import {
  Database,
  enqueueTask,
  hasExpired,
  jobPrefix,
  limitsOf,
  type Logger,
  type MediaAsset,
  postLedgerEntry,
  storableText,
  type Transaction,
  withAccountLock,
} from '#platform';
import { type ApiConfig, InjectConfig } from '../api-config.ts';
import type { Caller } from '../auth/caller.ts';
import { isUuid } from '../http/parameters.ts';
import { findOwnAsset } from '../library/library.service.ts';
import { InjectLogger } from '../platform.module.ts';
import type { CreateJobDto, JobDto, QuoteDto } from './job.dto.ts';
import { JOB_RELATIONS, type JobRecord, JobsService } from './jobs.service.ts';

export interface JobOrder {
  assetId: string;
  options: SeparationOptions;
  idempotencyKey?: string | undefined;
  retryOfId?: string;
}

const CAP_RETRY_SECONDS = 15;

const countCredits = (count: number): string => `${count} ${Math.abs(count) === 1 ? 'credit' : 'credits'}`;

export function orderOf({ asset_id, config }: CreateJobDto): JobOrder {
  if (!isUuid(asset_id)) throw notFound('asset');
  return { assetId: asset_id.toLowerCase(), options: storable(config) };
}

/** Options as they will read back from Postgres. They can hold users' text, such as file names. */
function storable(options: SeparationOptions): SeparationOptions {
  const json = JSON.stringify(options, (_key, value: unknown) =>
    typeof value === 'string' ? storableText(value) : value,
  );
  return JSON.parse(json) as SeparationOptions;
}

function assertStemsAvailable(options: SeparationOptions): void {
  const missing = stemNames(options).filter((stem) => stem === 'guitar' || stem === 'piano');
  if (missing.length === 0) return;
  throw new StemhouseError('stem_unavailable', `No installed model separates ${missing.join(' or ')}.`);
}

/** The only place where a job is made and paid for. */
@Injectable()
export class JobCreationService {
  constructor(
    @InjectConfig() private readonly config: ApiConfig,
    @InjectLogger() private readonly logger: Logger,
    private readonly database: Database,
    private readonly jobs: JobsService,
  ) {}

  async quote({ userId }: Caller, { assetId, options }: JobOrder): Promise<QuoteDto> {
    const { client } = this.database;
    const credits = this.price(await findOwnAsset(client, userId, assetId), options);
    const { balance } = await client.creditAccount.findUniqueOrThrow({ where: { userId } });
    return { credits, balance };
  }

  async create(caller: Caller, order: JobOrder): Promise<JobDto> {
    const job = await withAccountLock(
      this.database,
      caller.userId,
      async (transaction, balance) =>
        (await this.findEarlier(transaction, caller.userId, order)) ?? this.book(transaction, caller, order, balance),
    );
    this.logger.info({ request_id: caller.requestId, job_id: job.id, credits: job.credits }, 'Job accepted');
    return this.jobs.present(job);
  }

  async retry(caller: Caller, id: string, idempotencyKey: string | undefined): Promise<JobDto> {
    const job = await this.jobs.find(caller.userId, id);
    if (!isFinished(job.status)) {
      throw new StemhouseError('invalid_state', `This job is still ${job.status}. Wait for it, or cancel it first.`);
    }
    const options = separationOptionsSchema.parse(job.options);
    return this.create(caller, { assetId: job.assetId, options, idempotencyKey, retryOfId: id });
  }

  private async findEarlier(transaction: Transaction, userId: string, order: JobOrder): Promise<JobRecord | null> {
    const { idempotencyKey, assetId, options, retryOfId = null } = order;
    if (idempotencyKey === undefined) return null;
    const job = await transaction.separationJob.findUnique({
      where: { userId_idempotencyKey: { userId, idempotencyKey } },
      include: JOB_RELATIONS,
    });
    if (!job) return null;
    // Both sides go through today's schema, so that a default added by a later release changes nothing.
    const sameOptions = isDeepStrictEqual(separationOptionsSchema.parse(job.options), options);
    if (job.assetId === assetId && job.retryOfId === retryOfId && sameOptions) return job;
    throw new StemhouseError('idempotency_conflict', 'This Idempotency-Key was used before with a different request.');
  }

  private async book(transaction: Transaction, caller: Caller, order: JobOrder, balance: number): Promise<JobRecord> {
    const { userId, plan, requestId } = caller;
    const asset = await findOwnAsset(transaction, userId, order.assetId);
    const credits = this.price(asset, order.options);
    if (credits > balance) {
      const message = `This job costs ${countCredits(credits)} and your balance is ${balance}.`;
      throw new StemhouseError('insufficient_credits', message);
    }
    await this.assertUnderCap(transaction, userId, plan);

    const id = uuidV7();
    const job = await transaction.separationJob.create({ data: { ...order, id, userId, credits } });
    await postLedgerEntry(transaction, {
      userId,
      kind: 'job_debit',
      amount: -credits,
      cause: `job:${id}:debit`,
      description: 'Separation',
      jobId: id,
    });
    await enqueueTask(transaction, { id, kind: 'separation', userId, requestId, storagePrefix: jobPrefix(id) });
    return { ...job, asset, tracks: [] };
  }

  /** Also refuses every job that could not succeed, so that it is never charged. */
  private price(asset: MediaAsset, options: SeparationOptions): number {
    const { durationSeconds, sampleRate, channels } = asset;
    if (durationSeconds === null || sampleRate === null || channels === null) {
      const reason = asset.errorMessage ? `was rejected: ${asset.errorMessage}` : 'is still being probed.';
      throw new StemhouseError('invalid_state', `This file ${reason}`);
    }
    if (hasExpired(asset))
      throw new StemhouseError('expired', 'This file has passed its retention date. Upload it again.');
    assertOptionsFit(options, { sampleRate, channels });
    assertStemsAvailable(options);
    return priceInCredits(this.config.PRICE_TIERS, durationSeconds, passCount(options));
  }

  private async assertUnderCap(transaction: Transaction, userId: string, plan: Plan): Promise<void> {
    const { maxUnfinishedJobs } = limitsOf(plan, this.config);
    const unfinished = await transaction.separationJob.count({
      where: { userId, status: { in: [...UNFINISHED_STATUSES] } },
    });
    if (unfinished >= maxUnfinishedJobs) {
      const message = `The ${plan} plan allows ${maxUnfinishedJobs} unfinished jobs at once. Wait for one, or cancel one.`;
      throw new StemhouseError('too_many_jobs', message, { retryAfterSeconds: CAP_RETRY_SECONDS });
    }
  }
}
